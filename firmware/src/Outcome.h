#pragma once
#include <stdint.h>

namespace bodeterm {

// Anything but Fine ends the trial and its sweep.
enum class Outcome : uint8_t { Fine, StopTyped, BatteryLow, RanAway, NoMovement, HostLost };

}  // namespace bodeterm
