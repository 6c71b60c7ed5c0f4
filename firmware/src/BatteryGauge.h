// The rig's battery. On a rig with none, it prints nothing and is never low.
#pragma once
#include <Arduino.h>

namespace bodeterm {

class BatteryGauge {
 public:
  BatteryGauge();
  void sample();
  bool isLow() const;
  void printVoltage() const;
  void printRefusal() const;

 private:
  uint32_t raw() const;

  uint32_t sum = 0;
  uint32_t lowestRaw = 0;
};

}  // namespace bodeterm
