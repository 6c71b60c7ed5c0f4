// Runs bodeterm's experiments on a rig of your own. Describe the rig in setup(), call begin(), and call poll()
// in loop(). Names and units are kept by pointer, so give literals. They may hold no comma and no semicolon.
#pragma once
#include <Arduino.h>

namespace bodeterm {

// The whole numbers that the input may be. 0 must mean off. `low` is 0 for an input that cannot reverse.
void setInput(const char *name, long low, long high, const char *unit = "");

// One to four outputs, in the order in which `readOutputs` fills them in.
void addEncoder(const char *name, float countsPerTurn);
void addSensor(const char *name, float countSize = 1, const char *unit = "counts");

// Sets the input to 0 and opens Serial. Both functions are called once a tick, and must not print.
void begin(const char *name, unsigned long tickUs, void (*writeInput)(long value), void (*readOutputs)(long counts[]),
           unsigned long baudRate = 1000000);

// Takes commands. While an experiment runs it does not return, but it calls yield().
void poll();

// Only for a core whose Serial can block for ever with no warning, as Arduino's Mbed cores do when a program holds
// the port open and does not read. Call it now and then from another thread. It switches the input off in that case.
void watch();

// The rest are optional, and come before begin().

// Nothing starts or goes on under `lowestVolts`. `read` is called once a tick.
void setBattery(int (*read)(), float voltsPerCount, float lowestVolts);

// Called with true just before each trial, and with false at the start and after each trial.
void onEnable(void (*enable)(bool enabled));

struct TrialSummary {
  uint16_t number;  // from 1, within its sweep
  uint32_t swings;  // how often the input went up and came down again
};

// Called after each trial, with the input off. The app shows a line that it prints if that begins "Warning: ".
void afterTrial(void (*check)(const TrialSummary &trial));

}  // namespace bodeterm
