// The motors, the encoders and the battery.
#pragma once
#include "config.h"

void beginRobot();

// From -255 to 255, for both wheels.
void driveMotors(long command);
void enableMotors(bool enabled);

// Both counts at one instant.
void readEncoders(long counts[WHEEL_COUNT]);

struct Edges {
  uint16_t a;
  uint16_t b;
};

// How often each line of a wheel's encoder has changed since the last call.
Edges takeEdges(uint8_t wheel);

int readBattery();
