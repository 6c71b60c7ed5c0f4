#include "robot.h"

namespace {

// digitalRead is too slow for an interrupt that comes 12,000 times a second.
struct FastPin {
  volatile uint8_t *port;
  uint8_t mask;
};

struct Encoder {
  FastPin leading;  // on the way forward
  FastPin following;
  uint8_t position;  // 0 to 3, round the quadrature cycle
  volatile int32_t count;
  volatile uint16_t edges[2];  // of the leading line and of the following one; they stop at the top
};

Encoder encoders[WHEEL_COUNT];

inline uint8_t positionOf(const Encoder &encoder) {
  const bool leading = *encoder.leading.port & encoder.leading.mask;
  const bool following = *encoder.following.port & encoder.following.mask;
  return following ? (leading ? 2 : 3) : (leading ? 1 : 0);
}

inline void follow(Encoder &encoder) {
  const uint8_t position = positionOf(encoder);
  const uint8_t step = (position - encoder.position) & 3;
  if (step == 0) return;
  // The leading line parts 0 from 1 and 2 from 3.
  volatile uint16_t &edges = encoder.edges[(position ^ encoder.position) >> 1];
  const uint16_t oneMore = edges + 1;
  if (oneMore) edges = oneMore;
  encoder.position = position;
  if (step == 1) encoder.count++;
  if (step == 3) encoder.count--;
}

void onEncoderEdge() {
  follow(encoders[0]);
  follow(encoders[1]);
}

FastPin inputPin(uint8_t pin) {
  pinMode(pin, INPUT_PULLUP);
  // The Every's core gives the mask as an int.
  return {portInputRegister(digitalPinToPort(pin)), static_cast<uint8_t>(digitalPinToBitMask(pin))};
}

void interruptOnChange(uint8_t pin) {
#if defined(ARDUINO_ARCH_MEGAAVR)
  attachInterrupt(digitalPinToInterrupt(pin), onEncoderEdge, CHANGE);
#else
  *digitalPinToPCMSK(pin) |= bit(digitalPinToPCMSKbit(pin));
  PCICR |= bit(digitalPinToPCICRbit(pin));
#endif
}

}  // namespace

#if !defined(ARDUINO_ARCH_MEGAAVR)
ISR(PCINT0_vect) { onEncoderEdge(); }
ISR(PCINT1_vect, ISR_ALIASOF(PCINT0_vect));
ISR(PCINT2_vect, ISR_ALIASOF(PCINT0_vect));
#endif

void beginRobot() {
  pinMode(STANDBY_PIN, OUTPUT);
  for (uint8_t i = 0; i < WHEEL_COUNT; i++) {
    pinMode(WHEELS[i].pwm, OUTPUT);
    pinMode(WHEELS[i].direction, OUTPUT);
    const FastPin a = inputPin(WHEELS[i].encoderA);
    const FastPin b = inputPin(WHEELS[i].encoderB);
    encoders[i].leading = WHEELS[i].aLeads ? a : b;
    encoders[i].following = WHEELS[i].aLeads ? b : a;
    encoders[i].position = positionOf(encoders[i]);
  }
  enableMotors(false);
  for (const WheelPins &wheel : WHEELS) {
    interruptOnChange(wheel.encoderA);
    interruptOnChange(wheel.encoderB);
  }
  analogReference(BATTERY_REFERENCE);
  readBattery();  // The first reading switches the reference, which then needs time to settle.
}

void driveMotors(long command) {
  for (const WheelPins &wheel : WHEELS) {
    digitalWrite(wheel.direction, (command >= 0) == (wheel.forwardLevel == HIGH) ? HIGH : LOW);
    analogWrite(wheel.pwm, command < 0 ? -command : command);
  }
}

void enableMotors(bool enabled) { digitalWrite(STANDBY_PIN, enabled ? HIGH : LOW); }

void readEncoders(long counts[WHEEL_COUNT]) {
  noInterrupts();
  for (uint8_t i = 0; i < WHEEL_COUNT; i++) counts[i] = encoders[i].count;
  interrupts();
}

Edges takeEdges(uint8_t wheel) {
  volatile uint16_t *const edges = encoders[wheel].edges;
  const uint8_t a = WHEELS[wheel].aLeads ? 0 : 1;
  noInterrupts();
  const Edges taken = {edges[a], edges[1 - a]};
  edges[0] = 0;
  edges[1] = 0;
  interrupts();
  return taken;
}

int readBattery() { return analogRead(BATTERY_PIN); }
