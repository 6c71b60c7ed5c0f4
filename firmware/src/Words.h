// A command line's words, taken in turn. Only the first fault is printed.
#pragma once
#include "Decimal.h"

namespace bodeterm {

struct Limits {
  int32_t low;
  int32_t high;
};

class Words {
 public:
  // The line is cut up in place.
  explicit Words(char *line) : rest(line) {}

  // Empty at the end of the line.
  const char *next();

  int32_t whole(const char *name, Limits limits);
  int32_t hundredths(const char *name, Limits limits);
  Decimal decimal(const char *name);
  // Whether the next word is the second of the two.
  bool choice(const char *name, const char *first, const char *second);

  // Returns whether this was the first fault, so that the caller may print more of it.
  bool refuse(const char *name, const __FlashStringHelper *reason);
  bool isRefused() const { return refused; }

 private:
  char *rest;
  bool refused = false;
};

}  // namespace bodeterm
