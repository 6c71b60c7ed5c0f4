#include "Experiment.h"

#include "Plan.h"
#include "Rig.h"

namespace bodeterm {

Experiment experiment;

namespace {

const char *const NAMES[] = {"jump", "multi", "tone", "try", "loop"};
const int32_t MOST_COUNTS = 1000000;
const int32_t FASTEST_RATE = 100000;

void readSwing(Words &words) {
  const int32_t level = experiment.level = words.whole("LEVEL", {rig.low + 1, rig.high - 1});
  experiment.peak = words.whole("PEAK", {1, clampTo(rig.high - level, 1, level - rig.low)});
  if (experiment.kind != Kind::Tone) return;
  experiment.centiHz = words.hundredths("HZ", bandLimits());
  experiment.cycles = words.whole("CYCLES", CYCLE_LIMITS);
}

void readClosedLoop(Words &words) {
  experiment.output = words.whole("OUT", {1, rig.outputCount}) - 1;
  experiment.move = words.whole("MOVE", {-MOST_COUNTS, MOST_COUNTS});
  experiment.within = words.whole("WITHIN", {0, MOST_COUNTS});
  if (experiment.kind == Kind::Try) experiment.ticks = words.whole("TICKS", {1, 5000});
  else {
    experiment.rate = words.whole("RATE", {-FASTEST_RATE, FASTEST_RATE});
    experiment.peak = words.whole("PEAK", {1, rig.high});
    experiment.pace = words.whole("PACE", {1, 15});
  }
  experiment.kp = words.decimal("KP");
  experiment.ki = words.decimal("KI");
  experiment.kd = words.decimal("KD");
  experiment.filter = words.decimal("FILTER");
  const float filter = experiment.filter.value();
  if (filter <= 0 || filter > 1) words.refuse("FILTER", F(" needs a number above 0, and at most 1.\r\n"));
  experiment.friction = words.decimal("FRICTION");
}

void printNumber(Decimal number) {
  Serial.print(' ');
  number.trimmed().print();
}

void printWhole(int32_t number) { printNumber({number, 0}); }

void printSwing() {
  printWhole(experiment.level);
  printWhole(experiment.peak);
  if (experiment.kind != Kind::Tone) return;
  printNumber({experiment.centiHz, 2});
  printWhole(experiment.cycles);
}

void printClosedLoop() {
  printWhole(experiment.output + 1);
  printWhole(experiment.move);
  printWhole(experiment.within);
  if (experiment.kind == Kind::Try) printWhole(experiment.ticks);
  else {
    printWhole(experiment.rate);
    printWhole(experiment.peak);
    printWhole(experiment.pace);
  }
  const Decimal law[] = {experiment.kp, experiment.ki, experiment.kd, experiment.filter, experiment.friction};
  for (const Decimal &number : law) printNumber(number);
}

void setSwing(Kind kind, int32_t level, int32_t peak) {
  experiment = {};
  experiment.kind = kind;
  experiment.level = level;
  experiment.peak = peak;
}

int32_t percentOfHigh(int32_t percent) { return percent * rig.high / 100; }

}  // namespace

bool findKind(const char *name, Kind &kind) {
  for (uint8_t index = 0; index < sizeof NAMES / sizeof *NAMES; index++) {
    kind = (Kind)index;
    if (!strcmp(name, NAMES[index])) return true;
  }
  return false;
}

void readExperiment(Kind kind, Words &words) {
  setSwing(kind, 0, 0);
  experiment.isClosedLoop() ? readClosedLoop(words) : readSwing(words);
}

void printExperiment() {
  Serial.print(F("Experiment: "));
  Serial.print(NAMES[(uint8_t)experiment.kind]);
  experiment.isClosedLoop() ? printClosedLoop() : printSwing();
  Serial.println();
}

// On a two-sided input the multisine never reverses, so that friction drops out.
void setQuick(uint16_t index) {
  const Kind kind = index == 0 ? Kind::Jump : Kind::Multi;
  if (rig.low == 0) setSwing(kind, percentOfHigh(50), percentOfHigh(index == 0 ? 40 : 45));
  else if (index == 0) setSwing(kind, 0, 80 * largestSwing() / 100);
  else setSwing(kind, percentOfHigh(58), percentOfHigh(42));
}

void setSine(int32_t centiHz) {
  setSwing(Kind::Sine, middleInput(), plan.amplitude);
  experiment.centiHz = centiHz;
  experiment.cycles = plan.cycles;
}

}  // namespace bodeterm
