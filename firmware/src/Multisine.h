#pragma once
#include <Arduino.h>

namespace bodeterm {

// From -1 to 1. It repeats every 1000 ticks.
float multisineAt(int32_t tick);

}  // namespace bodeterm
