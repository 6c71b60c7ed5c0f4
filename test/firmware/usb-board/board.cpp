// The library on a made-up board with native USB and a clock of its own. Settings and a script come from the
// environment. What the host receives goes to stdout, and each change of the input to stderr, with its time.
#include <stdlib.h>

#include <sstream>

#include "Bodeterm.h"

namespace {

const char *text(const char *name, const char *usual) { return getenv(name) ? getenv(name) : usual; }
double number(const char *name, double usual) { return getenv(name) ? atof(getenv(name)) : usual; }

// plain: tells its room, and blocks when it has none. silent: tells nothing, and blocks. lossy: discards,
// and its write() always says 0.
const std::string CORE = text("CORE", "plain");
const uint32_t TICK_US = number("TICK_US", 2000);
const size_t BUFFER_BYTES = 64;

std::istringstream script(text("SCRIPT", ""));
double nextS = -1;
uint64_t nowUs, yieldedUs, longestUnfedUs;
bool isOpen, isReading = true;
std::string keys, unread;
long input = -1;
double level;

// Each line of the script is a time in seconds, an action, and what is typed.
void pass(uint64_t us) {
  nowUs += us;
  while (nowUs >= nextS * 1e6) {
    std::string action, typed;
    if (nextS >= 0) script >> action, std::getline(script, typed);
    if (action == "open" || action == "close") isOpen = action == "open";
    if (action == "stall" || action == "resume") isReading = action == "resume";
    if (action == "type") keys += typed.substr(1);
    if (isReading) fputs(unread.c_str(), stdout), unread.clear();
    if (!(script >> nextS)) fprintf(stderr, "unfed %g\n", longestUnfedUs / 1e6), exit(0);
  }
}

void writeInput(long value) {
  if (value != input) fprintf(stderr, "%.6f %ld\n", nowUs / 1e6, value);
  input = value;
}

// A lag of 30 ticks.
void readOutputs(long counts[]) {
  level += (input - level) / 30;
  for (int i = 0; i < number("OUTPUTS", 1); i++) counts[i] = lround(level);
}

}  // namespace

UsbSerial Serial;

// It wraps 2 s after the start.
uint32_t micros() { return pass(1), nowUs - 2000000; }

void yield() {
  if (nowUs - yieldedUs > longestUnfedUs) longestUnfedUs = nowUs - yieldedUs;
  pass(TICK_US > 100000 ? 2000 : 20);
  yieldedUs = nowUs;
}

UsbSerial::operator bool() { return pass(CORE == "silent" ? 10000 : 1), isOpen; }
int UsbSerial::available() { return keys.size(); }

int UsbSerial::read() {
  if (keys.empty()) return -1;
  const char key = keys[0];
  keys.erase(0, 1);
  return key;
}

int UsbSerial::availableForWrite() { return CORE == "silent" ? 0 : BUFFER_BYTES - unread.size(); }

size_t UsbSerial::write(const uint8_t *bytes, size_t length) {
  if (!isOpen) return 0;
  for (size_t i = 0; i < length; i++) {
    while (unread.size() >= BUFFER_BYTES) {
      pass(1000);
      // As another thread would.
      if (CORE == "silent") bodeterm::watch();
    }
    if (isReading) putchar(bytes[i]);
    else unread += bytes[i];
  }
  return CORE == "lossy" ? 0 : length;
}

int main() {
  const char *const names[] = {text("OUTPUT", "level"), "b", "c", "d", "e"};
  bodeterm::setInput(text("INPUT", "drive"), number("LOW", -255), number("HIGH", 255), text("INPUT_UNIT", ""));
  for (int i = 0; i < number("OUTPUTS", 1); i++) bodeterm::addSensor(names[i], number("SIZE", 1), text("UNIT", "counts"));
  if (!getenv("NO_BEGIN")) bodeterm::begin(text("RIG", "Bench"), TICK_US, writeInput, readOutputs);
  for (;; yield()) bodeterm::poll();
}
