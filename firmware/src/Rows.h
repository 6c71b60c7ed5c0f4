// Prints a row in a fraction of the time that Serial.print's divisions would take.
#pragma once
#include "Host.h"
#include "Rig.h"

namespace bodeterm {

inline char *appendDigits(char *out, uint32_t value) {
  static const uint32_t POWERS[] = {1000000000, 100000000, 10000000, 1000000, 100000, 10000, 1000, 100, 10};
  const char *const start = out;
  for (const uint32_t power : POWERS) {
    char digit = '0';
    for (; value >= power; value -= power) digit++;
    if (digit != '0' || out != start) *out++ = digit;
  }
  *out++ = '0' + value;
  return out;
}

inline char *appendField(char *out, int32_t value) {
  *out++ = ' ';
  if (value < 0) *out++ = '-';
  return appendDigits(out, value < 0 ? -(uint32_t)value : value);
}

// False if the host did not take it.
inline bool sendRow(uint32_t timeUs, const long counts[], uint8_t countCount, int32_t last) {
  char row[12 * (MOST_OUTPUTS + 2) + 2];
  char *end = appendDigits(row, timeUs);
  for (uint8_t i = 0; i < countCount; i++) end = appendField(end, counts[i]);
  end = appendField(end, last);
  *end++ = '\r';
  *end++ = '\n';
  return send(row, end - row);
}

}  // namespace bodeterm
