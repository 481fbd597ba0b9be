// What the board has to offer, whatever the protocol.

#include <avr/eeprom.h>

namespace parts {

const uint8_t BUTTON_PIN = 2;
const uint8_t BOUNCE_MS = 20;
// All of an Uno's EEPROM, and the first quarter of a Mega's.
const uint16_t STORE_SIZE = 1024;

bool isLit = false;
bool isPressed = false;

void begin() {
  pinMode(LED_BUILTIN, OUTPUT);
  pinMode(BUTTON_PIN, INPUT_PULLUP);
}

void light(bool isOn) {
  isLit = isOn;
  digitalWrite(LED_BUILTIN, isOn);
}

// True once for each press.
bool pollButton() {
  static uint32_t agreedAt = 0;
  if ((digitalRead(BUTTON_PIN) == LOW) == isPressed) {
    agreedAt = millis();
    return false;
  }
  if (millis() - agreedAt < BOUNCE_MS) return false;
  agreedAt = millis();
  isPressed = !isPressed;
  return isPressed;
}

uint16_t level() {
  return analogRead(A0);
}

uint8_t load(uint16_t address) {
  return eeprom_read_byte(reinterpret_cast<uint8_t *>(address));
}

// Each write wears the cell, so a byte that is already right is left alone.
void store(uint16_t address, uint8_t value) {
  eeprom_update_byte(reinterpret_cast<uint8_t *>(address), value);
}

// Whether `count` items from `first` are all among the first `size`.
bool fits(uint16_t first, uint16_t count, uint16_t size) {
  return first < size && count <= size - first;
}

// AMASP and brace leave a payload's meaning open. Both take these:
//
//   LED     "1" or "0" sets it, "?" asks       answer "1" or "0"
//   BUTTON  "?"                                answer "1" while pressed, or "0"
//   ANALOG  "?"                                answer "0" to "1023"
//   STORE   "R" address(2) count(1)            answer the bytes
//           "W" address(2) bytes               answer "OK"
enum Part { LED, BUTTON, ANALOG, STORE, PART_COUNT };

const uint8_t LONGEST_ANSWER = 240;
const uint8_t NOT_UNDERSTOOD = 0;

uint8_t askStore(const uint8_t *question, uint16_t length, uint8_t *answer) {
  if (length < 4) return NOT_UNDERSTOOD;
  const uint16_t address = word(question[1], question[2]);
  const uint16_t count = question[0] == 'R' ? question[3] : length - 3;
  if (!fits(address, count, STORE_SIZE)) return NOT_UNDERSTOOD;

  if (question[0] == 'R' && length == 4 && count <= LONGEST_ANSWER) {
    for (uint16_t i = 0; i < count; i++) answer[i] = load(address + i);
    return count;
  }
  if (question[0] == 'W') {
    for (uint16_t i = 0; i < count; i++) store(address + i, question[3 + i]);
    memcpy(answer, "OK", 2);
    return 2;
  }
  return NOT_UNDERSTOOD;
}

// Returns the answer's length.
uint8_t ask(Part part, const uint8_t *question, uint16_t length, uint8_t *answer) {
  if (part == STORE) return askStore(question, length, answer);
  if (length != 1) return NOT_UNDERSTOOD;

  if (part == LED && (question[0] == '0' || question[0] == '1')) {
    light(question[0] == '1');
  } else if (question[0] != '?') {
    return NOT_UNDERSTOOD;
  }
  const uint16_t value = part == LED ? isLit : part == BUTTON ? isPressed : level();
  return strlen(utoa(value, reinterpret_cast<char *>(answer), 10));
}

}  // namespace parts
