#include "Ticks.h"

#include "Host.h"
#include "Rig.h"

namespace bodeterm {

Ticks ticks;

namespace {

// Nearer than this to the tick, nothing else is done, so that it begins on time.
const int32_t QUIET_US = 100;

int32_t toleranceUs;

}  // namespace

void Ticks::restart() {
  toleranceUs = rig.tickUs / 10;
  lateCycles = 0;
  dueUs = micros() + rig.tickUs;
}

Outcome Ticks::await() {
  do {
    yield();
    while (Serial.available() > 0) {
      if (Serial.read() == 's') return Outcome::StopTyped;
    }
    if (hostHasLeft()) return Outcome::HostLost;
  } while ((int32_t)(dueUs - micros()) > QUIET_US);
  int32_t lateUs;
  do lateUs = micros() - dueUs;
  while (lateUs < 0);
  missed = 0;
  if (lateUs > toleranceUs) {
    lateCycles++;
    missed = lateUs / rig.tickUs;
    dueUs += missed * rig.tickUs;
  }
  dueUs += rig.tickUs;
  return Outcome::Fine;
}

}  // namespace bodeterm
