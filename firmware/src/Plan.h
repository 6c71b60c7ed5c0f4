// What the stepped sine will do. Hundredths are kept as whole numbers, so what is printed is exact.
#pragma once
#include "Words.h"

namespace bodeterm {

struct Plan {
  int32_t lowCentiHz;
  int32_t highCentiHz;
  uint16_t count;
  bool linear;
  bool down;
  int32_t amplitude;
  int32_t waitCentiS;  // the amplitude ramps up over the first half of this
  uint16_t cycles;
};

extern Plan plan;

const Limits CYCLE_LIMITS = {2, 1000};
// In hundredths of a hertz. A cycle has at least 5 ticks.
Limits bandLimits();

// The course's plan, scaled to the rig's tick and range.
Plan defaultPlan();

// Takes the numbers or the choice that follow `name`. False if that is no word of a plan.
bool readSetting(const char *name, Words &words, Plan &changed);

int32_t plannedCentiHz(uint16_t index);
void printPlan();

}  // namespace bodeterm
