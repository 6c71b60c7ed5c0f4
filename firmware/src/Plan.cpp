#include "Plan.h"

#include "Rig.h"

namespace bodeterm {

Plan plan;

namespace {

Limits amplitudeLimits() { return {largestSwing() < 255 ? 1 : 10, largestSwing()}; }

// At least 100 ticks.
Limits waitLimits() { return {(int32_t)(rig.tickUs + 99) / 100, clampTo(3 * rig.tickUs, 6000, 9999999)}; }

}  // namespace

Limits bandLimits() { return {clampTo(10000 / rig.tickUs, 1, 5), (int32_t)(20000000 / rig.tickUs)}; }

Plan defaultPlan() {
  const Limits band = bandLimits();
  const int32_t low = clampTo(200000 / rig.tickUs, band.low, band.high);
  const int32_t high = clampTo(15 * low, low, band.high);
  // No more than can differ at two decimals.
  const uint16_t count = clampTo(high - low + 1, 1, clampTo(3 * low + 2, 1, 24));
  const int32_t amplitude = clampTo(largestSwing() * 100 / 255, 1, largestSwing());
  // Twenty cycles of a slow rig would take hours.
  const uint16_t cycles = rig.tickUs > 20000 ? 5 : 20;
  return {low, high, count, false, false, amplitude, (int32_t)rig.tickUs / 20, cycles};
}

bool readSetting(const char *name, Words &words, Plan &changed) {
  if (!strcmp(name, "band")) {
    changed.lowCentiHz = words.hundredths(name, bandLimits());
    changed.highCentiHz = words.hundredths(name, bandLimits());
  } else if (!strcmp(name, "count")) changed.count = words.whole(name, {1, 500});
  else if (!strcmp(name, "pace")) changed.linear = words.choice(name, "ratio", "linear");
  else if (!strcmp(name, "order")) changed.down = words.choice(name, "up", "down");
  else if (!strcmp(name, "amplitude")) changed.amplitude = words.whole(name, amplitudeLimits());
  else if (!strcmp(name, "wait")) changed.waitCentiS = words.hundredths(name, waitLimits());
  else if (!strcmp(name, "cycle")) changed.cycles = words.whole(name, CYCLE_LIMITS);
  else return false;
  return true;
}

int32_t plannedCentiHz(uint16_t index) {
  const float share = plan.count < 2 ? 0 : (float)(plan.down ? plan.count - 1 - index : index) / (plan.count - 1);
  const float low = plan.lowCentiHz;
  const float high = plan.highCentiHz;
  return lround(plan.linear ? low + (high - low) * share : low * pow(high / low, share));
}

void printPlan() {
  Serial.print(F("Plan: band "));
  printHundredths(plan.lowCentiHz);
  Serial.print(' ');
  printHundredths(plan.highCentiHz);
  Serial.print(F(" count "));
  Serial.print(plan.count);
  Serial.print(plan.linear ? F(" pace linear") : F(" pace ratio"));
  Serial.print(plan.down ? F(" order down amplitude ") : F(" order up amplitude "));
  Serial.print(plan.amplitude);
  Serial.print(F(" wait "));
  printHundredths(plan.waitCentiS);
  Serial.print(F(" cycle "));
  Serial.println(plan.cycles);
}

}  // namespace bodeterm
