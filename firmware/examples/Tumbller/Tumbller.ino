// The course's robot: both motors get the same command, and a row is printed every 2 ms.
// Lift the wheels off the ground. Type g to start and s to stop. Pins and constants are in config.h.
#include <Bodeterm.h>

#include "robot.h"

// Each wheel is reported once a sweep.
bool warnedOf[WHEEL_COUNT];

void enable(bool enabled) {
  for (uint8_t i = 0; enabled && i < WHEEL_COUNT; i++) takeEdges(i);
  enableMotors(enabled);
}

// A turning wheel changes both lines equally often. With one missing, its count only flickers.
void warnOfStillLines(const bodeterm::TrialSummary &trial) {
  // A wheel that only trembles across one edge changes that line twice a swing.
  const uint32_t fewestEdges = 4 * trial.swings + 8;
  for (uint8_t i = 0; i < WHEEL_COUNT; i++) {
    if (trial.number == 1) warnedOf[i] = false;
    const Edges edges = takeEdges(i);
    // A loose pin, or an infrared receiver on it, may still change now and then.
    const bool aIsStill = edges.b >= fewestEdges && edges.a < edges.b / 8;
    const bool bIsStill = edges.a >= fewestEdges && edges.b < edges.a / 8;
    if (warnedOf[i] || !(aIsStill || bIsStill)) continue;
    warnedOf[i] = true;
    Serial.print(F("Warning: the "));
    Serial.print(WHEELS[i].name);
    Serial.print(bIsStill ? F(" encoder's B") : F(" encoder's A"));
    Serial.print(F(" line never moves. That wheel's counts mean nothing. "));
    Serial.println(bIsStill ? F("A stock Tumbller needs its B lines added: see config.h.") : F("Check its wire."));
  }
}

void setup() {
  beginRobot();
  bodeterm::setInput("command", -255, 255);
  for (const WheelPins &wheel : WHEELS) bodeterm::addEncoder(wheel.name, COUNTS_PER_TURN);
  bodeterm::setBattery(readBattery, VOLTS_PER_COUNT, LOWEST_VOLTS);
  bodeterm::onEnable(enable);
  bodeterm::afterTrial(warnOfStillLines);
  bodeterm::begin("Tumbller", TICK_US, driveMotors, readEncoders);
}

void loop() { bodeterm::poll(); }
