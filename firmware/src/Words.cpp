#include "Words.h"

namespace bodeterm {

namespace {

// False unless the text is digits, with at most `mostBefore` before its point, `mostAfter` after it, and 7 that count.
bool parse(const char *text, uint8_t mostBefore, uint8_t mostAfter, Decimal &number) {
  const bool isNegative = *text == '-';
  bool hasPoint = false;
  uint8_t before = 0;
  number = {0, 0};
  for (text += isNegative; *text; text++) {
    if (*text == '.' && !hasPoint && mostAfter > 0) {
      hasPoint = true;
      continue;
    }
    if (*text < '0' || *text > '9' || number.digits >= 1000000) return false;
    number.digits = 10 * number.digits + (*text - '0');
    (hasPoint ? number.decimals : before)++;
  }
  if (isNegative) number.digits = -number.digits;
  return before + number.decimals > 0 && before <= mostBefore && number.decimals <= mostAfter;
}

}  // namespace

const char *Words::next() {
  while (*rest == ' ') rest++;
  const char *const start = rest;
  while (*rest && *rest != ' ') rest++;
  if (*rest) *rest++ = '\0';
  return start;
}

bool Words::refuse(const char *name, const __FlashStringHelper *reason) {
  if (refused) return false;
  Serial.print(F("Refused: "));
  Serial.print(name);
  Serial.print(reason);
  return refused = true;
}

int32_t Words::whole(const char *name, Limits limits) {
  Decimal number;
  if (parse(next(), 7, 0, number) && number.digits >= limits.low && number.digits <= limits.high) return number.digits;
  if (refuse(name, F(" needs a whole number from "))) {
    Serial.print(limits.low);
    Serial.print(F(" to "));
    Serial.print(limits.high);
    Serial.println('.');
  }
  return limits.low;
}

int32_t Words::hundredths(const char *name, Limits limits) {
  Decimal number;
  if (parse(next(), 5, 2, number)) {
    for (; number.decimals < 2; number.decimals++) number.digits *= 10;
    if (number.digits >= limits.low && number.digits <= limits.high) return number.digits;
  }
  if (refuse(name, F(" needs a number from "))) {
    printHundredths(limits.low);
    Serial.print(F(" to "));
    printHundredths(limits.high);
    Serial.println(F(", with at most two decimals."));
  }
  return limits.low;
}

Decimal Words::decimal(const char *name) {
  Decimal number;
  if (parse(next(), 7, 10, number)) return number;
  refuse(name, F(" needs a plain number, with at most 7 digits and 10 decimals.\r\n"));
  return {0, 0};
}

bool Words::choice(const char *name, const char *first, const char *second) {
  const char *const text = next();
  if (strcmp(text, first) && strcmp(text, second) && refuse(name, F(" needs "))) {
    Serial.print(first);
    Serial.print(F(" or "));
    Serial.print(second);
    Serial.println('.');
  }
  return !strcmp(text, second);
}

}  // namespace bodeterm
