// A number as it is typed and printed: whole digits over a power of ten.
#pragma once
#include <Arduino.h>

namespace bodeterm {

struct Decimal {
  int32_t digits;
  uint8_t decimals;

  // With up to 7 digits and 10 decimals both parts are exact floats. One division then rounds just as a compiler
  // rounds the same text, which adding up digit by digit would not.
  float value() const {
    float power = 1;
    for (uint8_t place = 0; place < decimals; place++) power *= 10;
    return (float)digits / power;
  }

  // To six digits or more, for a positive number.
  static Decimal closeTo(float value) {
    uint8_t decimals = 0;
    float power = 1;
    for (; value * power < 1e5f; decimals++) power *= 10;
    return {(int32_t)lround(value * power), decimals};
  }

  // With no zeros at the end of its decimals.
  Decimal trimmed() const {
    Decimal result = *this;
    for (; result.decimals > 0 && result.digits % 10 == 0; result.decimals--) result.digits /= 10;
    return result;
  }

  void print() const {
    char reversed[24];
    uint8_t length = 0;
    for (uint32_t rest = digits < 0 ? -digits : digits; rest > 0 || length <= decimals; rest /= 10) {
      reversed[length++] = '0' + rest % 10;
    }
    if (digits < 0) Serial.print('-');
    while (length > 0) {
      if (length == decimals) Serial.print('.');
      Serial.print(reversed[--length]);
    }
  }
};

inline void printHundredths(int32_t hundredths) { Decimal{hundredths, 2}.print(); }

}  // namespace bodeterm
