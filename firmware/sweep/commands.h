// What is typed while no sweep runs. A command is a line that begins with a colon. No command word
// holds a g or an s; g does nothing within a line, and s abandons it.
#pragma once
#include "config.h"

struct Request {
  bool start;
  uint16_t oneCentiHz;  // 0 for the whole sweep
};

extern Plan plan;

Request takeKey(char key);
void printPlan();
void printHundredths(uint16_t hundredths);
