// Prints one data row in a fraction of the time that Serial.print's divisions would take.
#pragma once
#include "config.h"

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

inline void printRow(uint32_t timeUs, const int32_t counts[WHEEL_COUNT], int16_t command) {
  char row[12 * (WHEEL_COUNT + 2) + 2];
  char *end = appendDigits(row, timeUs);
  for (uint8_t i = 0; i < WHEEL_COUNT; i++) end = appendField(end, counts[i]);
  end = appendField(end, command);
  *end++ = '\r';
  *end++ = '\n';
  Serial.write((const uint8_t *)row, end - row);
}
