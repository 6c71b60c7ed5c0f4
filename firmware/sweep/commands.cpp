#include "commands.h"

Plan plan = DEFAULT_PLAN;

namespace {

const uint8_t LONGEST_LINE = 100;
char line[LONGEST_LINE + 2];
uint8_t length = 0;
bool inLine = false;

// Only a line's first fault is reported.
bool refused;

bool beginRefusal() {
  if (refused) return false;
  Serial.print(F("Refused: "));
  return refused = true;
}

void refuse(const __FlashStringHelper *reason) {
  if (beginRefusal()) Serial.println(reason);
}

const char *nextWord() {
  const char *text = strtok(nullptr, " ");
  return text ? text : "";
}

// The number times 100 if it may have decimals; -1 if it is malformed.
int32_t parseNumber(const char *text, bool decimals) {
  int32_t value = 0;
  uint8_t before = 0;
  uint8_t after = 0;
  for (; *text >= '0' && *text <= '9' && before < 5; before++) value = 10 * value + (*text++ - '0');
  if (decimals && *text == '.') text++;
  for (uint8_t place = 0; decimals && place < 2; place++) {
    const bool given = *text >= '0' && *text <= '9' && (after > 0 || text[-1] == '.');
    value = 10 * value + (given ? *text++ - '0' : 0);
    after += given;
  }
  return *text || before + after == 0 ? -1 : value;
}

uint16_t number(const char *name, uint16_t low, uint16_t high, bool decimals) {
  const int32_t value = parseNumber(nextWord(), decimals);
  if ((value < low || value > high) && beginRefusal()) {
    Serial.print(name);
    Serial.print(decimals ? F(" needs a number from ") : F(" needs a whole number from "));
    decimals ? printHundredths(low) : (void)Serial.print(low);
    Serial.print(F(" to "));
    decimals ? printHundredths(high) : (void)Serial.print(high);
    Serial.println(decimals ? F(", with at most two decimals.") : F("."));
  }
  return value;
}

uint16_t frequency(const char *name) { return number(name, 5, 10000, true); }

// Whether the next word is the second of the two.
bool choice(const char *name, const char *first, const char *second) {
  const char *text = nextWord();
  if (strcmp(text, first) && strcmp(text, second) && beginRefusal()) {
    const char *const parts[] = {name, " needs ", first, " or ", second};
    for (const char *part : parts) Serial.print(part);
    Serial.println('.');
  }
  return !strcmp(text, second);
}

void printHelp() {
  Serial.print(
      F(":band LOW HIGH      the frequency range, in Hz\r\n"
        ":count N            how many frequencies\r\n"
        ":pace ratio|linear  their spacing\r\n"
        ":order up|down      the direction\r\n"
        ":amplitude N        the peak command\r\n"
        ":wait T             seconds to settle before each trial\r\n"
        ":cycle N            cycles in each trial\r\n"
        ":one F              run one trial at F Hz now\r\n"));
}

// Applies all of the line, or none of it.
Request obey() {
  Plan next = plan;
  uint16_t oneCentiHz = 0;
  refused = false;
  line[length] = '\0';
  if (length > LONGEST_LINE) refuse(F("the line is too long."));
  for (const char *name = strtok(line, " "); name && !refused; name = strtok(nullptr, " ")) {
    if (!strcmp(name, "band")) {
      next.lowCentiHz = frequency(name);
      next.highCentiHz = frequency(name);
    } else if (!strcmp(name, "count")) next.count = number(name, 1, 500, false);
    else if (!strcmp(name, "pace")) next.linear = choice(name, "ratio", "linear");
    else if (!strcmp(name, "order")) next.down = choice(name, "up", "down");
    else if (!strcmp(name, "amplitude")) next.amplitude = number(name, 10, 255, false);
    else if (!strcmp(name, "wait")) next.waitCentiS = number(name, 20, 6000, true);
    else if (!strcmp(name, "cycle")) next.cycles = number(name, 2, 1000, false);
    else if (!strcmp(name, "one")) oneCentiHz = frequency(name);
    else if (!strcmp(name, "?")) {
      printHelp();
      return {false, 0};
    } else refuse(F("unknown command. Type :? for the list."));
  }
  if (next.lowCentiHz > next.highCentiHz) refuse(F("band needs the lower frequency first."));
  if (refused) return {false, 0};
  plan = next;
  printPlan();
  return {oneCentiHz > 0, oneCentiHz};
}

}  // namespace

Request takeKey(char key) {
  if (!inLine) {
    inLine = key == ':';
    length = 0;
    if (inLine) Serial.write(key);
    return {key == 'g', 0};
  }
  if (key == 's' || key == '\r' || key == '\n') {
    inLine = false;
    Serial.println();
    if (key != 's') return obey();
    Serial.println(F("Refused: s means stop, so no command holds one."));
  } else if ((key == '\b' || key == 127) && length > 0) {
    length--;
    Serial.print(F("\b \b"));
  } else if (key >= ' ' && key <= '~' && length <= LONGEST_LINE) {
    line[length++] = key;
    Serial.write(key);
  }
  return {false, 0};
}

void printHundredths(uint16_t hundredths) {
  Serial.print(hundredths / 100);
  Serial.print(hundredths % 100 < 10 ? F(".0") : F("."));
  Serial.print(hundredths % 100);
}

void printPlan() {
  Serial.print(F("Plan: band "));
  printHundredths(plan.lowCentiHz);
  Serial.print(' ');
  printHundredths(plan.highCentiHz);
  Serial.print(F(" count "));
  Serial.print(plan.count);
  Serial.print(plan.linear ? F(" pace linear") : F(" pace ratio"));
  Serial.print(plan.down ? F(" order down amplitude ") : F(" order up amplitude "));
  Serial.print(plan.amplitude);
  Serial.print(F(" wait "));
  printHundredths(plan.waitCentiS);
  Serial.print(F(" cycle "));
  Serial.println(plan.cycles);
}
