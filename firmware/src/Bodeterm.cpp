#include "Bodeterm.h"

#include "Commands.h"
#include "Host.h"
#include "Plan.h"
#include "Rig.h"

namespace bodeterm {

namespace {

// The plan is scaled to the rig, so it follows any change.
void onRigChange() {
  if (!rigFault()) plan = defaultPlan();
}

void addOutput(const Output &output) {
  if (rig.outputCount < MOST_OUTPUTS) rig.outputs[rig.outputCount] = output;
  // One too many is remembered, so that it can be refused.
  if (rig.outputCount <= MOST_OUTPUTS) rig.outputCount++;
  onRigChange();
}

}  // namespace

void setInput(const char *name, long low, long high, const char *unit) {
  rig.inputName = name;
  rig.inputUnit = unit;
  rig.low = low;
  rig.high = high;
  onRigChange();
}

void addEncoder(const char *name, float countsPerTurn) { addOutput({name, true, countsPerTurn, "counts"}); }

void addSensor(const char *name, float countSize, const char *unit) { addOutput({name, false, countSize, unit}); }

void setBattery(int (*read)(), float voltsPerCount, float lowestVolts) {
  rig.readBattery = read;
  rig.voltsPerCount = voltsPerCount;
  rig.lowestVolts = lowestVolts;
  onRigChange();
}

void onEnable(void (*enable)(bool)) { rig.enable = enable; }

void afterTrial(void (*check)(const TrialSummary &)) { rig.afterTrial = check; }

void begin(const char *name, unsigned long tickUs, void (*writeInput)(long), void (*readOutputs)(long[]),
           unsigned long baudRate) {
  rig.name = name;
  rig.tickUs = tickUs;
  rig.writeInput = writeInput;
  rig.readOutputs = readOutputs;
  rig.isBegun = true;
  switchOff();
  onRigChange();
  Serial.begin(baudRate);
}

void poll() {
  // Opens the port, so that the missing call can be reported.
  if (!rig.isBegun) begin(nullptr, 0, nullptr, nullptr);
  const Presence presence = lookForHost();
  if (presence == Presence::Arrived) greet();
  if (presence != Presence::Arriving) takeKeys();
}

}  // namespace bodeterm
