// The clock of a trial.
#pragma once
#include <Arduino.h>

#include "Outcome.h"

namespace bodeterm {

struct Ticks {
  uint32_t dueUs;
  // How many ticks went by unused before the one that has just come.
  uint32_t missed;
  // Those that began over a tenth of a tick late.
  uint32_t lateCycles;

  // The first tick comes one tick from now.
  void restart();
  // Watches for s and for the host meanwhile.
  Outcome await();
};

extern Ticks ticks;

}  // namespace bodeterm
