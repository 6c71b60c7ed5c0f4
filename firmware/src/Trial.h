#pragma once
#include <stdint.h>

namespace bodeterm {

// Rests, runs the experiment and prints its stream. However it ends, the input is then off. False if it ended early.
bool runTrial(uint16_t number, uint16_t count);

}  // namespace bodeterm
