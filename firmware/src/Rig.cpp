#include "Rig.h"

#include "Decimal.h"

namespace bodeterm {

Rig rig;

namespace {

const size_t LONGEST_NAME = 40;

// Bytes over 127 are let through, for units such as degrees in UTF-8.
bool isPlain(const char *text) {
  if (!text || *text == ' ' || strlen(text) > LONGEST_NAME) return false;
  for (; *text; text++) {
    if ((uint8_t)*text < ' ' || *text == 127 || *text == ',' || *text == ';') return false;
  }
  return true;
}

bool isName(const char *text) { return isPlain(text) && *text; }

bool hasPlainNames() {
  for (uint8_t i = 0; i < rig.outputCount; i++) {
    if (!isName(rig.outputs[i].name) || !isName(rig.outputs[i].unit)) return false;
  }
  return isName(rig.name) && isName(rig.inputName) && isPlain(rig.inputUnit);
}

const __FlashStringHelper *outputFault() {
  for (uint8_t i = 0; i < rig.outputCount; i++) {
    const Output &output = rig.outputs[i];
    if (!(output.scale >= 1e-12f && output.scale <= 1e9f))
      return F("an output's counts a turn, or the size of its count, must be from 1e-12 to 1e9.");
    for (uint8_t k = 0; k < i; k++) {
      if (!strcmp(output.name, rig.outputs[k].name)) return F("two outputs have the same name.");
    }
  }
  return nullptr;
}

void printOutput(const Output &output) {
  Serial.print(F("; output "));
  Serial.print(output.name);
  Serial.print(F(", "));
  if (!output.isEncoder && output.scale == 1 && !strcmp(output.unit, "counts")) {
    Serial.print(output.unit);
    return;
  }
  Decimal::closeTo(output.scale).trimmed().print();
  Serial.print(' ');
  Serial.print(output.unit);
  Serial.print(output.isEncoder ? F(" a turn") : F(" a count"));
}

}  // namespace

const __FlashStringHelper *rigFault() {
  if (!rig.writeInput || !rig.readOutputs)
    return F("setup() must call begin(), with a function that writes the input and one that reads the outputs.");
  if (rig.tickUs < 100 || rig.tickUs > 10000000) return F("the tick must be from 100 to 10000000 us.");
  if (!rig.inputName) return F("the rig has no input. Call setInput().");
  if (rig.high < 10 || rig.high > 99999 || rig.low < -99999 || (rig.low > -10 && rig.low != 0))
    return F("the input's low must be 0 or from -10 to -99999, and its high from 10 to 99999.");
  if (rig.outputCount < 1 || rig.outputCount > MOST_OUTPUTS)
    return F("the rig needs 1 to 4 outputs. Call addEncoder() or addSensor() for each.");
  if (!hasPlainNames())
    return F("a name or unit needs 1 to 40 characters, with no comma, semicolon, line break or leading space.");
  if (const __FlashStringHelper *fault = outputFault()) return fault;
  if (rig.readBattery && !(rig.voltsPerCount > 0 && rig.lowestVolts >= 0 && rig.lowestVolts < 1e6f * rig.voltsPerCount))
    return F("the battery needs volts a count above 0, and a lowest voltage that it can read.");
  return nullptr;
}

void printRig() {
  Serial.print(F("Rig: "));
  Serial.print(rig.name);
  Serial.print(F("; tick "));
  Serial.print(rig.tickUs);
  Serial.print(F(" us; input "));
  Serial.print(rig.inputName);
  Serial.print(F(", "));
  Serial.print(rig.low);
  Serial.print(F(" to "));
  Serial.print(rig.high);
  if (*rig.inputUnit) Serial.print(' ');
  Serial.print(rig.inputUnit);
  for (uint8_t i = 0; i < rig.outputCount; i++) printOutput(rig.outputs[i]);
  Serial.println('.');
}

void switchOff() {
  if (rig.writeInput) rig.writeInput(0);
  if (rig.enable) rig.enable(false);
}

int32_t middleInput() { return rig.low < 0 ? 0 : rig.high / 2; }

int32_t largestSwing() { return rig.low < 0 ? clampTo(-rig.low, 0, rig.high) : rig.high / 2; }

}  // namespace bodeterm
