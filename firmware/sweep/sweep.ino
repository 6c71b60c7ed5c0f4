// bodeterm's sweep: drives both motors with one sinusoid after another, and prints a row every 2 ms.
// Lift the wheels off the ground. Type g to start and s to stop. Pins and constants are in config.h.
#include "commands.h"
#include "robot.h"
#include "rows.h"

enum Outcome : uint8_t { DONE, STOPPED, BATTERY_LOW };

const uint8_t WARM_UP_LINES = 9;
// The battery is averaged over about this many ticks, so that one current spike does not end a sweep.
const uint8_t BATTERY_TICKS = 32;

uint32_t dueUs;
uint32_t lateCycles;
// BATTERY_TICKS times the average reading.
uint16_t batterySum;

// Each wheel is reported once a sweep.
bool warnedOf[WHEEL_COUNT];

uint16_t batteryRaw() { return (batterySum + BATTERY_TICKS / 2) / BATTERY_TICKS; }

void sampleBattery() { batterySum += readBattery() - batteryRaw(); }

bool batteryIsLow() { return batteryRaw() < (uint16_t)(LOWEST_VOLTS / VOLTS_PER_COUNT + 1); }

void printVoltage() {
  Serial.print(F("Current voltage "));
  Serial.print(batteryRaw() * VOLTS_PER_COUNT, 2);
  Serial.print(' ');
  Serial.println(batteryRaw());
}

void printPrompt() { Serial.println(F("Type g to start, s to stop, :? for the commands.")); }

// Waits for the next tick of the clock. Returns how many have passed, or 0 if s was typed.
uint16_t awaitTick() {
  int32_t lateUs;
  do {
    while (Serial.available()) {
      if (Serial.read() == 's') return 0;
    }
    lateUs = micros() - dueUs;
  } while (lateUs < 0);
  uint16_t ticks = 1;
  if (lateUs > LATE_US) {
    lateCycles++;
    ticks += lateUs / TICK_US;
  }
  dueUs += (uint32_t)ticks * TICK_US;
  return ticks;
}

Outcome rest() {
  dueUs = micros();
  batterySum = readBattery() * BATTERY_TICKS;
  for (uint16_t tick = 0; tick < REST_TICKS; tick++) {
    if (!awaitTick()) return STOPPED;
    sampleBattery();
  }
  return batteryIsLow() ? BATTERY_LOW : DONE;
}

Outcome driveSinusoid(uint16_t centiHz) {
  // The phase is a whole turn in 2^32, so it wraps exactly and never loses precision as a float time would.
  const uint32_t phaseStep = ((uint64_t)centiHz << 32) / (100UL * TICKS_PER_SECOND);
  const uint32_t waitTicks = (uint32_t)plan.waitCentiS * TICKS_PER_SECOND / 100;
  const uint32_t endTick = waitTicks + (100UL * TICKS_PER_SECOND * plan.cycles + centiHz / 2) / centiHz;
  const float rampPerTick = 2.0 / waitTicks;
  const auto commandAt = [&](uint32_t phase, uint32_t tick) -> int16_t {
    const float ramp = 2 * tick < waitTicks ? tick * rampPerTick : 1;
    return lround(ramp * plan.amplitude * sin((int32_t)phase * (float)(PI / 2147483648.0)));
  };

  uint32_t phase = 0;
  int16_t command = 0;
  bool printsRows = false;
  lateCycles = 0;
  dueUs = micros() + TICK_US;
  for (uint32_t tick = 0; tick < endTick;) {
    const uint16_t ticks = awaitTick();
    if (!ticks) return STOPPED;
    if (ticks > 1) {
      tick += ticks - 1;
      phase += (ticks - 1) * phaseStep;
      command = commandAt(phase, tick);
    }
    const uint32_t nowUs = micros();
    int32_t counts[WHEEL_COUNT];
    readEncoders(counts);
    driveMotors(command);

    if (tick < WARM_UP_LINES) {
      Serial.print(F("0 "));
      Serial.println(micros() - nowUs);
    }
    if (!printsRows && tick >= waitTicks) {
      Serial.println(F("Data"));
      printsRows = true;
    }
    if (printsRows) printRow(nowUs, counts, command);
    sampleBattery();
    if (batteryIsLow()) return BATTERY_LOW;
    // The next command is worked out now, so that it goes out the moment that its tick comes.
    phase += phaseStep;
    command = commandAt(phase, ++tick);
  }
  return DONE;
}

// A turning wheel changes both lines equally often. With one missing, its count only flickers.
void warnOfStillLines(uint16_t centiHz) {
  const uint32_t cycles = plan.cycles + (uint32_t)plan.waitCentiS * centiHz / 10000;
  // A wheel that only trembles across one edge changes that line twice a cycle.
  const uint32_t fewestEdges = 4 * cycles + 8;
  for (uint8_t i = 0; i < WHEEL_COUNT; i++) {
    const Edges edges = takeEdges(i);
    // A loose pin, or an infrared receiver on it, may still change now and then.
    const bool aIsStill = edges.b >= fewestEdges && edges.a < edges.b / 8;
    const bool bIsStill = edges.a >= fewestEdges && edges.b < edges.a / 8;
    if (warnedOf[i] || !(aIsStill || bIsStill)) continue;
    warnedOf[i] = true;
    Serial.print(F("Warning: the "));
    Serial.print(WHEELS[i].name);
    Serial.print(bIsStill ? F(" encoder's B") : F(" encoder's A"));
    Serial.print(F(" line never moves. That wheel's counts mean nothing. "));
    Serial.println(bIsStill ? F("A stock Tumbller needs its B lines added: see config.h.") : F("Check its wire."));
  }
}

Outcome runTrial(uint16_t number, uint16_t count, uint16_t centiHz) {
  const Outcome rested = rest();
  if (rested != DONE) return rested;
  Serial.print(F("Trial "));
  Serial.print(number);
  Serial.print(F(" of "));
  Serial.println(count);
  Serial.print(F("Max command: "));
  printHundredths(100 * plan.amplitude);
  Serial.print(F("\r\nFrequency: "));
  printHundredths(centiHz);
  Serial.println();
  printVoltage();

  for (uint8_t i = 0; i < WHEEL_COUNT; i++) takeEdges(i);
  enableMotors(true);
  const Outcome outcome = driveSinusoid(centiHz);
  enableMotors(false);
  Serial.print(F("Motor stopped.\r\nLate cycles: "));
  Serial.println(lateCycles);
  warnOfStillLines(centiHz);
  return outcome;
}

uint16_t plannedCentiHz(uint16_t index) {
  const float share = plan.count < 2 ? 0 : (float)(plan.down ? plan.count - 1 - index : index) / (plan.count - 1);
  const float low = plan.lowCentiHz;
  const float high = plan.highCentiHz;
  return lround(plan.linear ? low + (high - low) * share : low * pow(high / low, share));
}

void runSweep(uint16_t oneCentiHz) {
  Serial.println(F("Go!"));
  for (bool &warned : warnedOf) warned = false;
  const uint16_t count = oneCentiHz ? 1 : plan.count;
  Outcome outcome = DONE;
  for (uint16_t index = 0; index < count && outcome == DONE; index++) {
    outcome = runTrial(index + 1, count, oneCentiHz ? oneCentiHz : plannedCentiHz(index));
  }
  if (outcome == BATTERY_LOW) {
    printVoltage();
    Serial.print(F("Refused: the battery is under "));
    Serial.print(LOWEST_VOLTS, 1);
    Serial.println(F(" V. Switch it on, or recharge it."));
  }
  Serial.println(outcome == DONE ? F("Sweep done.") : F("Sweep stopped."));
  printPrompt();
}

void setup() {
  beginRobot();
  Serial.begin(BAUD_RATE);
  delay(BANNER_DELAY_MS);
  Serial.println(F("bodeterm sweep 1"));
  printPlan();
  printPrompt();
}

void loop() {
  if (!Serial.available()) return;
  const Request request = takeKey(Serial.read());
  if (request.start) runSweep(request.oneCentiHz);
}
