// Works out the experiment's input, tick by tick.
#pragma once
#include "Experiment.h"
#include "Law.h"
#include "Outcome.h"

namespace bodeterm {

class Drive {
 public:
  Drive();

  // The first `leadTicks` print no rows.
  const uint32_t leadTicks;
  const uint32_t endTick;

  // Does all that needs no reading, so that the input can go out the moment that its tick comes.
  void prepare(uint32_t tick);
  int32_t inputFor(const long counts[]);
  // Whether a closed loop may go on after the last input.
  Outcome check();

 private:
  float sineAt(uint32_t tick) const;

  // A whole turn is 2^32, so the phase wraps exactly and never loses precision as a float time would.
  const uint32_t phaseStep;
  const uint32_t rampTicks;
  // All of an open loop's input, or what is added to a closed loop's.
  int32_t prepared = 0;

  Controller controller;
  bool hasStart = false;
  uint32_t start = 0;
  int32_t moved = 0;
  int32_t runOn = 0;  // how far a loop's target has run
  int32_t command = 0;
  int32_t stuckAt = 0;
  uint8_t stuckTicks = 0;
};

// Give or take a count, for a sensor that trembles.
inline bool isUnchanged(int32_t count, int32_t before) { return (uint32_t)count - (uint32_t)before + 1 <= 2; }

}  // namespace bodeterm
