#include "Drive.h"

#include "Multisine.h"
#include "Plan.h"
#include "Rig.h"

namespace bodeterm {

namespace {

const int8_t JUMP_PERCENTS[] = {0, 35, 100, 0, -60, 70, -100, -30, 50, -75, 0};
const uint16_t JUMP_LEVEL_TICKS = 200;
const uint16_t LEAD_TICKS = 350;
const uint16_t RAMP_TICKS = 100;
const uint16_t MULTI_ROWS = 7000;
const uint16_t LOOP_LEAD_TICKS = 500;
const uint16_t LOOP_ROWS = 3000;
const uint8_t STUCK_TICKS = 250;

// Hundredths of a hertz times microseconds.
const uint64_t ONE_CYCLE = 100000000;

uint32_t leadTicksOf(Kind kind) {
  if (kind == Kind::Sine) return (uint64_t)plan.waitCentiS * 10000 / rig.tickUs;
  if (kind == Kind::Loop) return LOOP_LEAD_TICKS;
  return kind == Kind::Multi || kind == Kind::Tone ? LEAD_TICKS : 0;
}

uint32_t rowCount() {
  if (experiment.kind == Kind::Jump) return sizeof JUMP_PERCENTS * JUMP_LEVEL_TICKS;
  if (experiment.kind == Kind::Multi) return MULTI_ROWS;
  if (experiment.kind == Kind::Try) return experiment.ticks;
  if (experiment.kind == Kind::Loop) return LOOP_ROWS;
  const uint32_t perTick = experiment.centiHz * rig.tickUs;
  return (ONE_CYCLE * experiment.cycles + perTick / 2) / perTick;
}

Law lawOf(const Experiment &from) {
  return {from.kp.value(), from.ki.value(), from.kd.value(), from.filter.value(), from.friction.value()};
}

}  // namespace

Drive::Drive()
    : leadTicks(leadTicksOf(experiment.kind)),
      endTick(leadTicks + rowCount()),
      phaseStep(((uint64_t)(experiment.centiHz * rig.tickUs) << 32) / ONE_CYCLE),
      rampTicks(experiment.kind == Kind::Sine ? (leadTicks + 1) / 2 : RAMP_TICKS),
      controller(lawOf(experiment), experiment.within, rig.low, rig.high) {}

float Drive::sineAt(uint32_t tick) const { return sin((int32_t)(tick * phaseStep) * (float)(PI / 2147483648.0)); }

void Drive::prepare(uint32_t tick) {
  const int32_t level = experiment.level;
  const int32_t peak = experiment.peak;
  const int32_t row = tick - leadTicks;
  const float ramp = tick < rampTicks ? (float)tick / rampTicks : 1;
  switch (experiment.kind) {
    case Kind::Sine:
      prepared = level + lround(ramp * peak * sineAt(tick));
      break;
    case Kind::Jump: {
      const int32_t hundredths = peak * JUMP_PERCENTS[(uint16_t)tick / JUMP_LEVEL_TICKS];
      prepared = level + (hundredths + (hundredths < 0 ? -50 : 50)) / 100;
      break;
    }
    case Kind::Multi:
      prepared = lround(ramp * (level + peak * multisineAt(row)));
      break;
    case Kind::Tone:
      prepared = lround(ramp * (level + peak * sineAt(row)));
      break;
    case Kind::Loop:
      prepared = lround(peak * multisineAt(experiment.pace * row));
      runOn = experiment.rate * (int32_t)tick / 100;
      break;
    case Kind::Try:
      break;
  }
}

int32_t Drive::inputFor(const long counts[]) {
  if (experiment.isClosedLoop()) {
    const uint32_t count = counts[experiment.output];
    if (!hasStart) start = count;
    hasStart = true;
    moved = count - start;
    command = controller.step(experiment.move, (uint32_t)moved - runOn);
  }
  return clampTo(command + prepared, rig.low, rig.high);
}

Outcome Drive::check() {
  if (!experiment.isClosedLoop()) return Outcome::Fine;
  const int32_t farthest = 5 * sizeOf(experiment.move) / 4 + 20 + 2 * sizeOf(experiment.rate);
  const int32_t aim = experiment.move + runOn;
  if (moved < aim - farthest || moved > aim + farthest) return Outcome::RanAway;
  const bool isAtLimit = command != 0 && (command == rig.low || command == rig.high);
  if (isAtLimit && isUnchanged(moved, stuckAt)) return ++stuckTicks < STUCK_TICKS ? Outcome::Fine : Outcome::NoMovement;
  stuckAt = moved;
  stuckTicks = 0;
  return Outcome::Fine;
}

}  // namespace bodeterm
