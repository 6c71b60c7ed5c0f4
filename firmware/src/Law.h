// A PID with a filtered derivative of the measurement, a push against friction, and an integral that stands still
// while it would drive the command further past its limit. It is the app's law.ts, step for step.
#pragma once
#include <stdint.h>

namespace bodeterm {

// On counts, once a tick.
struct Law {
  float kp, ki, kd, filter, friction;
};

class Controller {
 public:
  Controller(const Law &law, int32_t within, int32_t low, int32_t high)
      : law(law), rest(within / 2), low(low), high(high) {}

  int32_t step(int32_t target, int32_t position) {
    const float error = difference(target, position);
    const float change = hasLast ? difference(position, last) : 0;
    last = position;
    hasLast = true;
    speed += product(law.filter, change - speed);
    float command = (product(law.kp, error) + sum) - product(law.kd, speed);
    if (error > rest || error < -rest) {
      command += error > 0 ? law.friction : -law.friction;
      const float growth = product(law.ki, error);
      if (growth > 0 ? command < high : command > low) sum += growth;
    }
    if (command >= high) return high;
    if (command <= low) return low;
    return command + (command < 0 ? -0.5f : 0.5f);
  }

 private:
  static float difference(int32_t a, int32_t b) { return (int32_t)((uint32_t)a - (uint32_t)b); }

  // A Teensy or an ESP32 would fuse a product with the next sum, and so round it differently.
  static float product(float a, float b) {
    const volatile float rounded = a * b;
    return rounded;
  }

  const Law law;
  const float rest;  // within this of the target, the integral and the friction term rest
  const float low, high;
  bool hasLast = false;
  int32_t last = 0;
  float speed = 0;
  float sum = 0;
};

}  // namespace bodeterm
