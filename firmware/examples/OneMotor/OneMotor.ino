// One DC motor with a quadrature encoder, on a driver with a PWM pin and two direction pins, such as a TB6612
// (with its standby pin tied high). Let the shaft turn freely. If it counts backwards, swap the encoder's two wires.
#include <Bodeterm.h>

const uint8_t PWM_PIN = 5;
const uint8_t FORWARD_PIN = 7;
const uint8_t REVERSE_PIN = 8;
// Both need interrupts, which an Uno or a classic Nano has only on 2 and 3.
const uint8_t ENCODER_A = 2;
const uint8_t ENCODER_B = 3;
const float COUNTS_PER_TURN = 1560;  // pulses a turn x 4 x the gear ratio

volatile long count = 0;
uint8_t lastPlace;

// 0 to 3, round the quadrature cycle.
uint8_t readPlace() {
  const bool a = digitalRead(ENCODER_A);
  return digitalRead(ENCODER_B) ? (a ? 2 : 3) : (a ? 1 : 0);
}

void onEdge() {
  const uint8_t place = readPlace();
  const uint8_t step = (place - lastPlace) & 3;
  lastPlace = place;
  count = count + (step == 1) - (step == 3);
}

void writeInput(long command) {
  digitalWrite(FORWARD_PIN, command >= 0 ? HIGH : LOW);
  digitalWrite(REVERSE_PIN, command >= 0 ? LOW : HIGH);
  analogWrite(PWM_PIN, labs(command));
}

void readOutputs(long counts[]) {
  noInterrupts();
  counts[0] = count;
  interrupts();
}

void setup() {
  pinMode(PWM_PIN, OUTPUT);
  pinMode(FORWARD_PIN, OUTPUT);
  pinMode(REVERSE_PIN, OUTPUT);
  pinMode(ENCODER_A, INPUT_PULLUP);
  pinMode(ENCODER_B, INPUT_PULLUP);
  lastPlace = readPlace();
  attachInterrupt(digitalPinToInterrupt(ENCODER_A), onEdge, CHANGE);
  attachInterrupt(digitalPinToInterrupt(ENCODER_B), onEdge, CHANGE);

  bodeterm::setInput("command", -255, 255);
  bodeterm::addEncoder("shaft", COUNTS_PER_TURN);
  bodeterm::begin("One motor", 2000, writeInput, readOutputs);
}

void loop() { bodeterm::poll(); }
