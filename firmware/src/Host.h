// The computer at the other end of Serial. Over native USB it comes and goes with no reset, and can stop reading.
// Behind a UART it always seems to be there.
#pragma once
#include <Arduino.h>

namespace bodeterm {

// Arrived is given once, when the host is ready for a banner.
enum class Presence : uint8_t { Unchanged, Arriving, Arrived };

// Call while idle.
Presence lookForHost();

// Call before a trial, with the input off. False if the host has left.
bool beginWatchingHost();
// Quick enough to call during a trial.
bool hostHasLeft();

// The only way to print while the input is on. If the host does not take the text soon, this switches the input
// off, and returns false.
bool send(const char *text, size_t length);

}  // namespace bodeterm
