// What one trial does, and its form as command words.
#pragma once
#include "Words.h"

namespace bodeterm {

// A Sine is one trial of the plan.
enum class Kind : uint8_t { Jump, Multi, Tone, Try, Loop, Sine };

struct Experiment {
  Kind kind;
  int32_t level;
  int32_t peak;
  int32_t centiHz;  // 0 unless it is a sinusoid
  uint16_t cycles;
  uint8_t output;  // from 0
  int32_t move;
  int32_t within;
  uint16_t ticks;
  int32_t rate;  // counts in 100 ticks
  uint8_t pace;
  Decimal kp, ki, kd, filter, friction;

  bool isClosedLoop() const { return kind == Kind::Try || kind == Kind::Loop; }
};

// The one that runs, or is about to.
extern Experiment experiment;

// False if `name` is no experiment's.
bool findKind(const char *name, Kind &kind);
void readExperiment(Kind kind, Words &words);
void printExperiment();

const uint8_t QUICK_TRIALS = 2;
void setQuick(uint16_t index);
void setSine(int32_t centiHz);

}  // namespace bodeterm
