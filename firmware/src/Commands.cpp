#include "Commands.h"

#include "Experiment.h"
#include "Host.h"
#include "Plan.h"
#include "Rig.h"
#include "Trial.h"

namespace bodeterm {

namespace {

const uint8_t LONGEST_LINE = 120;
char line[LONGEST_LINE + 2];
uint8_t length;
uint8_t echoed;
bool inLine;

void printPrompt() { Serial.println(F("Type g to start, s to stop, :? for the commands.")); }

void printHelp() {
  Serial.print(
      F(":band LOW HIGH      the frequency range, in Hz\r\n"
        ":count N            how many frequencies\r\n"
        ":pace ratio|linear  their spacing\r\n"
        ":order up|down      the direction\r\n"
        ":amplitude N        the peak command\r\n"
        ":wait T             seconds to settle before each trial\r\n"
        ":cycle N            cycles in each trial\r\n"
        ":one F              run one trial at F Hz now\r\n"
        "Each of these needs a line of its own:\r\n"
        ":who                describe the rig and the plan\r\n"
        ":quick              steps, and then the multisine\r\n"
        ":jump LEVEL PEAK    steps about a level\r\n"
        ":multi LEVEL PEAK   the multisine about a level\r\n"
        ":tone LEVEL PEAK HZ CYCLES\r\n"
        ":try OUT MOVE WITHIN TICKS KP KI KD FILTER FRICTION\r\n"
        ":loop OUT MOVE WITHIN RATE PEAK PACE KP KI KD FILTER FRICTION\r\n"));
}

bool refusesRig() {
  const __FlashStringHelper *const fault = rigFault();
  if (!fault) return false;
  Serial.print(F("Refused: "));
  Serial.println(fault);
  return true;
}

void describe() {
  printRig();
  printPlan();
}

// With nothing to choose, it runs the experiment that is set.
void runSweep(uint16_t count, void (*choose)(uint16_t index)) {
  printRig();
  // The host has just spoken, so this shows how the core reports a good write.
  send("Go!\r\n", 5);
  uint16_t done = 0;
  for (; done < count; done++) {
    if (choose) choose(done);
    if (!runTrial(done + 1, count)) break;
  }
  Serial.println(done == count ? F("Sweep done.") : F("Sweep stopped."));
  printPrompt();
}

bool standsAlone(const char *name) {
  Kind kind;
  return findKind(name, kind) || !strcmp(name, "quick") || !strcmp(name, "who");
}

void refuseCompany(const char *name, Words &words) { words.refuse(name, F(" needs a line of its own.\r\n")); }

void obeyAlone(const char *name, Words &words) {
  Kind kind;
  const bool isExperiment = findKind(name, kind);
  if (isExperiment) readExperiment(kind, words);
  if (*words.next()) refuseCompany(name, words);
  if (words.isRefused()) return;
  if (isExperiment) runSweep(1, nullptr);
  else if (!strcmp(name, "quick")) runSweep(QUICK_TRIALS, setQuick);
  else describe();
}

// Applies all of the line, or none of it.
void obeyPlan(const char *name, Words &words) {
  Plan changed = plan;
  int32_t oneCentiHz = 0;
  for (; *name && !words.isRefused(); name = words.next()) {
    if (!strcmp(name, "?")) return printHelp();
    if (!strcmp(name, "one")) oneCentiHz = words.hundredths(name, bandLimits());
    else if (standsAlone(name)) refuseCompany(name, words);
    else if (!readSetting(name, words, changed)) words.refuse("", F("unknown command. Type :? for the list.\r\n"));
  }
  if (changed.lowCentiHz > changed.highCentiHz) words.refuse("band", F(" needs the lower frequency first.\r\n"));
  if (words.isRefused()) return;
  plan = changed;
  printPlan();
  if (!oneCentiHz) return;
  setSine(oneCentiHz);
  runSweep(1, nullptr);
}

void obey() {
  line[length] = '\0';
  Words words(line);
  const char *const name = words.next();
  if (length > LONGEST_LINE) Serial.println(F("Refused: the line is too long."));
  else if (!refusesRig()) standsAlone(name) ? obeyAlone(name, words) : obeyPlan(name, words);
}

// The echo waits for a pause. At 1,000,000 baud a classic Nano cannot both take a pasted line and send it back.
void echo() {
  while (echoed < length) Serial.write((uint8_t)line[echoed++]);
}

void takeInLine(char key) {
  if (key == 's' || key == '\r' || key == '\n') {
    inLine = false;
    echo();
    Serial.println();
    if (key == 's') Serial.println(F("Refused: s means stop, so no command holds one."));
    else obey();
  } else if ((key == '\b' || key == 127) && length > 0) {
    echo();
    echoed = --length;
    Serial.print(F("\b \b"));
  } else if (key >= ' ' && key <= '~' && length <= LONGEST_LINE) line[length++] = key;
}

}  // namespace

void greet() {
  inLine = false;
  Serial.println(F("bodeterm sweep 1"));
  if (refusesRig()) return;
  describe();
  printPrompt();
}

void takeKeys() {
  for (int key = Serial.read(); key >= 0; key = Serial.read()) {
    if (inLine) takeInLine(key);
    else if (key == ':') {
      inLine = true;
      length = echoed = 0;
      Serial.print(':');
    } else if (key == 'g' && !refusesRig())
      runSweep(plan.count, [](uint16_t index) { setSine(plannedCentiHz(index)); });
  }
  echo();
}

}  // namespace bodeterm
