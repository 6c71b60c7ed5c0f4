// Pins and constants.
// The Tumbller's pins come from its users' code, not from a schematic: check them against yours.
#pragma once
#include <Arduino.h>

struct WheelPins {
  const char *name;
  uint8_t pwm;
  uint8_t direction;
  uint8_t forwardLevel;  // of the direction pin
  uint8_t encoderA;
  uint8_t encoderB;
  bool aLeads;  // whether A changes before B on the way forward; change it if a wheel counts backwards
};

// A stock Tumbller wires only the encoders' A lines. The B lines must be added, to these pins.
#if defined(ARDUINO_ARCH_MEGAAVR)  // Nano Every
const uint8_t LEFT_ENCODER_B = A7;
const uint8_t RIGHT_ENCODER_B = A6;
#define BATTERY_REFERENCE INTERNAL1V1
#elif defined(__AVR_ATmega328P__)  // classic Nano
// Its A6 and A7 cannot be read as digital pins, so the B wires must go elsewhere.
// A stock Tumbller has infrared receivers on A0 and A1, which would fight the encoders: take them off.
const uint8_t LEFT_ENCODER_B = A0;
const uint8_t RIGHT_ENCODER_B = A1;
#define BATTERY_REFERENCE INTERNAL
#else
#error "This sketch is for the Nano Every and the classic Nano."
#endif

const uint8_t WHEEL_COUNT = 2;
// The motors face opposite ways, so their encoders turn opposite ways when both wheels go forward.
const WheelPins WHEELS[WHEEL_COUNT] = {
    {"left", 5, 7, HIGH, 2, LEFT_ENCODER_B, false},
    {"right", 6, 12, HIGH, 4, RIGHT_ENCODER_B, true},
};
const uint8_t STANDBY_PIN = 8;  // high enables the motor driver
const uint8_t BATTERY_PIN = A2;

const float VOLTS_PER_COUNT = 1.1 / 1024 * 11.5 / 1.5;
const float LOWEST_VOLTS = 7.0;

const float COUNTS_PER_TURN = 1560;
const uint16_t TICK_US = 2000;
