// Collects bytes until a protocol can use them.

namespace line {

const uint32_t BAUD = 9600;
// The device's number in Modbus, AB485 and brace.
const uint8_t ID = 1;
// A frame that pauses for this long is given up.
const uint8_t LONGEST_PAUSE_MS = 100;
const uint16_t CAPACITY = 272;

// A protocol looks at what has come, and returns how many bytes it is done with.
typedef uint16_t (*Taker)(const uint8_t *bytes, uint16_t count);
const uint16_t NEEDS_MORE = 0;
// Only one byte goes, since a true frame may start inside a false one.
const uint16_t NO_FRAME = 1;

uint8_t heard[CAPACITY];
uint16_t heardCount = 0;
uint32_t heardAt = 0;
// Where a protocol puts its reply together.
uint8_t reply[CAPACITY];

bool isSilentFor(uint16_t ms) {
  return !Serial.available() && millis() - heardAt >= ms;
}

void serve(Taker take) {
  while (Serial.available() && heardCount < CAPACITY) {
    heard[heardCount++] = Serial.read();
    heardAt = millis();
  }
  if (heardCount == 0) return;

  uint16_t used = take(heard, heardCount);
  if (used == NEEDS_MORE && heardCount == CAPACITY) used = NO_FRAME;
  if (used == NEEDS_MORE && isSilentFor(LONGEST_PAUSE_MS)) used = heardCount;
  if (used == NEEDS_MORE) return;
  heardCount -= used;
  memmove(heard, heard + used, heardCount);
}

// CRC-16/MODBUS, which AMASP uses too.
uint16_t crc(const uint8_t *bytes, uint16_t count) {
  uint16_t value = 0xFFFF;
  while (count--) {
    value ^= *bytes++;
    for (uint8_t i = 0; i < 8; i++) value = value & 1 ? (value >> 1) ^ 0xA001 : value >> 1;
  }
  return value;
}

uint16_t sum(const uint8_t *bytes, uint16_t count) {
  uint16_t value = 0;
  while (count--) value += *bytes++;
  return value;
}

uint8_t parity(const uint8_t *bytes, uint16_t count) {
  uint8_t value = 0;
  while (count--) value ^= *bytes++;
  return value;
}

}  // namespace line
