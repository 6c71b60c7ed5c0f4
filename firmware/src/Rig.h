// What the sketch has said of its rig.
#pragma once
#include "Bodeterm.h"

namespace bodeterm {

const uint8_t MOST_OUTPUTS = 4;

struct Output {
  const char *name;
  bool isEncoder;
  float scale;  // counts a turn, or the size of a count
  const char *unit;
};

struct Rig {
  bool isBegun;
  const char *name;
  uint32_t tickUs;
  void (*writeInput)(long);
  void (*readOutputs)(long[]);
  const char *inputName;
  const char *inputUnit;
  int32_t low;
  int32_t high;
  Output outputs[MOST_OUTPUTS];
  uint8_t outputCount;
  int (*readBattery)();
  float voltsPerCount;
  float lowestVolts;
  void (*enable)(bool);
  void (*afterTrial)(const TrialSummary &);
};

extern Rig rig;

// What is wrong with the description, or null. Nothing runs on a rig with a fault.
const __FlashStringHelper *rigFault();

void printRig();

// Sets the input to 0, and disables its driver.
void switchOff();

// The stepped sine swings about 0, or about the middle of a one-sided input.
int32_t middleInput();
int32_t largestSwing();

inline int32_t clampTo(int32_t value, int32_t low, int32_t high) {
  return value < low ? low : value > high ? high : value;
}

inline int32_t sizeOf(int32_t value) { return value < 0 ? -value : value; }

}  // namespace bodeterm
