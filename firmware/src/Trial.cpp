#include "Trial.h"

#include "BatteryGauge.h"
#include "Drive.h"
#include "Rows.h"
#include "Ticks.h"

namespace bodeterm {

namespace {

// Before each trial, so that the battery is read with no load.
const uint8_t REST_TICKS = 125;
// A closed loop begins once its output has been still for this long, or after the longest wait.
const uint8_t STILL_TICKS = 50;
const uint16_t LONGEST_WAIT_TICKS = 1000;
// The course's stream has these before a sinusoid's rows. They give the time that reading and writing took.
const uint8_t WARM_UP_LINES = 9;

struct SwingCounter {
  uint32_t swings = 0;
  int32_t last = 0;
  bool isRising = false;

  void take(int32_t input) {
    if (input < last && isRising) swings++;
    if (input != last) isRising = input > last;
    last = input;
  }
};

Outcome rest(BatteryGauge &battery) {
  if (!beginWatchingHost()) return Outcome::HostLost;
  ticks.restart();
  for (uint8_t tick = 0; tick < REST_TICKS; tick++) {
    const Outcome outcome = ticks.await();
    if (outcome != Outcome::Fine) return outcome;
    battery.sample();
  }
  return battery.isLow() ? Outcome::BatteryLow : Outcome::Fine;
}

Outcome awaitStillness(uint8_t output) {
  long counts[MOST_OUTPUTS] = {};
  rig.readOutputs(counts);
  int32_t stillAt = counts[output];
  ticks.restart();
  for (uint16_t tick = 0, stillTicks = 0; tick < LONGEST_WAIT_TICKS && stillTicks < STILL_TICKS; tick++) {
    const Outcome outcome = ticks.await();
    if (outcome != Outcome::Fine) return outcome;
    rig.readOutputs(counts);
    stillTicks = isUnchanged(counts[output], stillAt) ? stillTicks + 1 : 0;
    if (stillTicks == 0) stillAt = counts[output];
  }
  return Outcome::Fine;
}

Outcome runDrive(BatteryGauge &battery, SwingCounter &counter) {
  Drive drive;
  long counts[MOST_OUTPUTS] = {};
  bool printsRows = false;
  ticks.restart();
  for (uint32_t tick = 0; tick < drive.endTick; tick++) {
    drive.prepare(tick);
    Outcome outcome = ticks.await();
    if (outcome != Outcome::Fine) return outcome;
    if (ticks.missed) {
      tick += ticks.missed;
      if (tick >= drive.endTick) break;
      drive.prepare(tick);
    }
    const uint32_t nowUs = micros();
    rig.readOutputs(counts);
    const int32_t input = drive.inputFor(counts);
    rig.writeInput(input);

    bool isSent = true;
    if (tick >= drive.leadTicks) {
      isSent = (printsRows || send("Data\r\n", 6)) && sendRow(nowUs, counts, rig.outputCount, input);
      printsRows = true;
    } else if (experiment.kind == Kind::Sine && tick < WARM_UP_LINES) isSent = sendRow(0, counts, 0, micros() - nowUs);
    if (!isSent) return Outcome::HostLost;
    counter.take(input);
    outcome = drive.check();
    if (outcome != Outcome::Fine) return outcome;
    battery.sample();
    if (battery.isLow()) return Outcome::BatteryLow;
  }
  return Outcome::Fine;
}

void printHead(uint16_t number, uint16_t count) {
  Serial.print(F("Trial "));
  Serial.print(number);
  Serial.print(F(" of "));
  Serial.println(count);
  if (experiment.kind != Kind::Sine) printExperiment();
  Serial.print(F("Max command: "));
  const int32_t largest = rig.high > -rig.low ? rig.high : -rig.low;
  printHundredths(100 * (experiment.isClosedLoop() ? largest : sizeOf(experiment.level) + experiment.peak));
  if (experiment.centiHz) {
    Serial.print(F("\r\nFrequency: "));
    printHundredths(experiment.centiHz);
  }
  Serial.println();
}

const __FlashStringHelper *reasonFor(Outcome outcome) {
  if (outcome == Outcome::StopTyped) return F("s was typed");
  if (outcome == Outcome::BatteryLow) return F("the battery is low");
  if (outcome == Outcome::RanAway) return F("the output ran away");
  if (outcome == Outcome::NoMovement) return F("the output does not move");
  return F("the computer stopped reading");
}

void printEnd(Kind kind, Outcome outcome) {
  Serial.print(F("Motor stopped.\r\nLate cycles: "));
  Serial.println(ticks.lateCycles);
  // The stepped sine keeps the course's stream wherever the cause is plain without this line.
  if (outcome == Outcome::Fine || (kind == Kind::Sine && outcome != Outcome::HostLost)) return;
  Serial.print(F("Cut off: "));
  Serial.print(reasonFor(outcome));
  Serial.println('.');
}

}  // namespace

bool runTrial(uint16_t number, uint16_t count) {
  BatteryGauge battery;
  Outcome outcome = rest(battery);
  if (outcome == Outcome::Fine) {
    printHead(number, count);
    battery.printVoltage();
    SwingCounter counter;
    if (rig.enable) rig.enable(true);
    if (experiment.isClosedLoop()) outcome = awaitStillness(experiment.output);
    if (outcome == Outcome::Fine) outcome = runDrive(battery, counter);
    switchOff();
    printEnd(experiment.kind, outcome);
    if (rig.afterTrial) rig.afterTrial({number, counter.swings});
  }
  if (outcome == Outcome::BatteryLow) battery.printRefusal();
  return outcome == Outcome::Fine;
}

}  // namespace bodeterm
