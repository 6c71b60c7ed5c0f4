#include "Host.h"

#include "Rig.h"

namespace bodeterm {

namespace {

// A host discards whatever arrives while it opens the port.
const uint32_t BANNER_DELAY_US = 500000;
// On some cores, asking whether the host is there takes 10 ms.
const uint32_t LOOK_EVERY_US = 50000;
const uint32_t QUICK_ANSWER_US = 50;
const uint32_t PATIENCE_US = 100000;

// A host that never raises DTR is never here. It gets no banner, but its commands work.
enum class State : uint8_t { Unknown, Away, Arriving, Here } state = State::Unknown;
uint32_t lookedUs;
bool isQuickToAsk;
// A core that cannot tell how much it could write says 0.
bool tellsRoom;
// Some of Teensy's say that they wrote 0 bytes when all is well.
bool tellsWritten;
// Shared with watch(), which may run on another thread.
volatile bool isSending;
volatile uint32_t sendingSinceUs;

uint32_t sinceUs(uint32_t thenUs) { return (uint32_t)micros() - thenUs; }

size_t roomFor(size_t length) {
  const int room = Serial.availableForWrite();
  if (room > 0) tellsRoom = true;
  if (!tellsRoom || room >= (int)length) return length;
  return room > 0 ? room : 0;
}

size_t writeSome(const char *text, size_t length) {
  const size_t written = Serial.write((const uint8_t *)text, length);
  // A failure, given as -1.
  if (written > length) return 0;
  if (written > 0) tellsWritten = true;
  return tellsWritten ? written : length;
}

}  // namespace

Presence lookForHost() {
  const bool isArriving = state == State::Arriving;
  if (state != State::Unknown && sinceUs(lookedUs) < (isArriving ? BANNER_DELAY_US : LOOK_EVERY_US))
    return isArriving ? Presence::Arriving : Presence::Unchanged;
  lookedUs = micros();
  if (!Serial) state = State::Away;
  else if (state != State::Here) {
    state = isArriving ? State::Here : State::Arriving;
    return isArriving ? Presence::Arrived : Presence::Arriving;
  }
  return Presence::Unchanged;
}

bool beginWatchingHost() {
  roomFor(1);
  isQuickToAsk = false;
  if (state != State::Here) return true;
  lookedUs = micros();
  if (!Serial) state = State::Away;
  isQuickToAsk = sinceUs(lookedUs) < QUICK_ANSWER_US;
  return state == State::Here;
}

bool hostHasLeft() {
  if (!isQuickToAsk) return false;
  const uint32_t nowUs = micros();
  if (Serial) lookedUs = nowUs;
  if (nowUs - lookedUs < PATIENCE_US) return false;
  state = State::Away;
  return true;
}

bool send(const char *text, size_t length) {
  sendingSinceUs = micros();
  isSending = true;
  bool isOverdue;
  for (;; yield()) {
    const size_t room = roomFor(length);
    const size_t written = room ? writeSome(text, room) : 0;
    text += written;
    length -= written;
    isOverdue = sinceUs(sendingSinceUs) > PATIENCE_US;
    if (isOverdue || length == 0) break;
  }
  isSending = false;
  if (!isOverdue) return true;
  switchOff();
  // Half a row would be a wrong number. Now it does no harm to wait.
  if (length > 0) Serial.write((const uint8_t *)text, length);
  return false;
}

void watch() {
  const uint32_t nowUs = micros();
  // It waits longer than send() does, which is then sure to end the trial.
  if (isSending && (int32_t)(nowUs - sendingSinceUs) > (int32_t)(2 * PATIENCE_US)) switchOff();
}

}  // namespace bodeterm
