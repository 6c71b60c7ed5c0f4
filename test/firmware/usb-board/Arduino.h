// All of Arduino's API that the library may use, for a build on this computer, where an int has 32 bits.
#pragma once
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

#include <string>

#define PI 3.1415926535897932384626433832795
#define PROGMEM
#define pgm_read_dword(address) (*(const uint32_t *)(address))
class __FlashStringHelper;
#define F(text) reinterpret_cast<const __FlashStringHelper *>(text)

uint32_t micros();
void yield();

struct UsbSerial {
  void begin(unsigned long) {}
  explicit operator bool();
  int available();
  int read();
  int availableForWrite();
  size_t write(const uint8_t *bytes, size_t length);

  void write(uint8_t byte) { write(&byte, 1); }
  void print(char letter) { write(letter); }
  void print(const char *text) { write((const uint8_t *)text, strlen(text)); }
  void print(const __FlashStringHelper *text) { print((const char *)text); }
  void print(int number) { print(std::to_string(number).c_str()); }
  void print(unsigned number) { print(std::to_string(number).c_str()); }
  void println() { print("\r\n"); }
  template <typename T>
  void println(T value) {
    print(value);
    println();
  }
};

extern UsbSerial Serial;
