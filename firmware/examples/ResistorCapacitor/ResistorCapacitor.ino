// A low-pass filter with a time constant of 0.1 s. An electrolytic capacitor's minus leg goes to GND.
//
//   pin 5 ---[ 10 kOhm ]---+--- A0
//                          |
//                        10 uF
//                          |
//                         GND
#include <Bodeterm.h>

// On an Uno or a Nano, pin 5 pulses at 977 Hz. Read every 2 ms, its ripple of under 3 counts shows at 23 Hz, above
// all that is measured. Pins 3, 9, 10 and 11 pulse at 490 Hz, and theirs would show at 10 Hz, in the midst of it.
const uint8_t PWM_PIN = 5;
const uint8_t SENSE_PIN = A0;
const float VOLTS_PER_COUNT = 5.0 / 1024;  // 3.3 / 1024 on most 32-bit boards, and 3.3 / 4096 on an ESP32

void writeInput(long duty) { analogWrite(PWM_PIN, duty); }

void readOutputs(long counts[]) { counts[0] = analogRead(SENSE_PIN); }

void setup() {
  pinMode(PWM_PIN, OUTPUT);
  bodeterm::setInput("duty", 0, 255);
  bodeterm::addSensor("capacitor", VOLTS_PER_COUNT, "V");
  bodeterm::begin("RC filter", 2000, writeInput, readOutputs);
}

void loop() { bodeterm::poll(); }
