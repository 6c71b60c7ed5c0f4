#include "BatteryGauge.h"

#include "Decimal.h"
#include "Rig.h"

namespace bodeterm {

namespace {

// So that one current spike does not end a sweep.
const uint8_t AVERAGED_TICKS = 32;

uint32_t readRaw() {
  const int reading = rig.readBattery();
  return reading < 0 ? 0 : reading;
}

}  // namespace

BatteryGauge::BatteryGauge() {
  if (!rig.readBattery) return;
  sum = readRaw() * AVERAGED_TICKS;
  lowestRaw = rig.lowestVolts / rig.voltsPerCount + 1;
}

uint32_t BatteryGauge::raw() const { return (sum + AVERAGED_TICKS / 2) / AVERAGED_TICKS; }

void BatteryGauge::sample() {
  if (rig.readBattery) sum += readRaw() - raw();
}

bool BatteryGauge::isLow() const { return raw() < lowestRaw; }

void BatteryGauge::printVoltage() const {
  if (!rig.readBattery) return;
  Serial.print(F("Current voltage "));
  printHundredths(lround(100 * rig.voltsPerCount * raw()));
  Serial.print(' ');
  Serial.println(raw());
}

void BatteryGauge::printRefusal() const {
  printVoltage();
  Serial.print(F("Refused: the battery is under "));
  Decimal{(int32_t)lround(10 * rig.lowestVolts), 1}.print();
  Serial.println(F(" V. Switch it on, or recharge it."));
}

}  // namespace bodeterm
