// An AMASP slave. Device 1 is the LED, 2 the button, 3 the input A0 and 4 the EEPROM.
// A press of the button raises interrupt 1 from device 2.
//
//   ! ? eca(1) device(3) length(3) payload check(4) CR LF      request; ! # is the response
//   ! ! eca(1) device(3) code(2) check(4) CR LF                interrupt; ! ~ is an error

namespace amasp {

enum Check { NONE, XOR8, SUM16, LRC16, FLETCHER16, CRC16 };
enum Error { DONE, UNKNOWN_DEVICE, UNKNOWN_INTERRUPT, NOT_UNDERSTOOD };

const int16_t BROADCAST = 0;
const int16_t FIRST_DEVICE = 1;
const int16_t BUTTON_DEVICE = FIRST_DEVICE + parts::BUTTON;
const uint8_t PRESSED = 1;

const uint8_t ECA_AT = 2, DEVICE_AT = 3, LENGTH_AT = 6, CODE_AT = 6, PAYLOAD_AT = 9;
const uint8_t CODE_END = 8;
const uint8_t TRAILER_SIZE = 6;

const uint8_t SILENCE_MS = 5;
const uint16_t BACK_OFF_MS = 500;

// An interrupt uses the check that the master last did.
uint8_t eca = CRC16;
bool isRaised = false;
uint32_t raisedAt = 0;

uint16_t fletcher(const uint8_t *bytes, uint16_t count) {
  uint16_t first = 0, second = 0;
  while (count--) {
    first = (first + *bytes++) % 255;
    second = (second + first) % 255;
  }
  return word(second, first);
}

uint16_t check(uint8_t algorithm, const uint8_t *bytes, uint16_t count) {
  switch (algorithm) {
    case XOR8: return line::parity(bytes, count);
    case SUM16: return line::sum(bytes, count);
    case LRC16: return -line::sum(bytes, count);
    case FLETCHER16: return fletcher(bytes, count);
    case CRC16: return line::crc(bytes, count);
    default: return 0;
  }
}

// Negative if a character is no hex digit.
int32_t readHex(const uint8_t *digits, uint8_t count) {
  int32_t value = 0;
  while (count--) {
    const uint8_t digit = toupper(*digits++);
    if (!isxdigit(digit)) return -1;
    value = value * 16 + (isdigit(digit) ? digit - '0' : digit - 'A' + 10);
  }
  return value;
}

void writeHex(uint16_t at, uint8_t count, uint16_t value) {
  for (; count--; value >>= 4) line::reply[at + count] = "0123456789ABCDEF"[value & 0xF];
}

// Puts the head and the trailer around a body that ends at `end`.
void send(char kind, uint16_t device, uint16_t end) {
  line::reply[0] = '!';
  line::reply[1] = kind;
  writeHex(ECA_AT, 1, eca);
  writeHex(DEVICE_AT, 3, device);
  writeHex(end, 4, check(eca, line::reply, end));
  memcpy(line::reply + end + 4, "\r\n", 2);
  Serial.write(line::reply, end + TRAILER_SIZE);
}

void sendCode(char kind, uint16_t device, uint8_t code) {
  writeHex(CODE_AT, 2, code);
  send(kind, device, CODE_END);
}

void answer(int16_t device, const uint8_t *payload, uint16_t length) {
  uint8_t *const out = line::reply + PAYLOAD_AT;
  if (device == BROADCAST) {
    parts::ask(parts::LED, payload, length, out);
    return;
  }
  if (device >= FIRST_DEVICE + parts::PART_COUNT) return sendCode('~', device, UNKNOWN_DEVICE);

  const uint8_t count = parts::ask(parts::Part(device - FIRST_DEVICE), payload, length, out);
  if (count == parts::NOT_UNDERSTOOD) return sendCode('~', device, NOT_UNDERSTOOD);
  writeHex(LENGTH_AT, 3, count);
  send('#', device, PAYLOAD_AT + count);
}

uint16_t take(const uint8_t *bytes, uint16_t count) {
  if (bytes[0] != '!') return line::NO_FRAME;
  if (count < PAYLOAD_AT) return line::NEEDS_MORE;

  const bool isRequest = bytes[1] == '?';
  if (!isRequest && bytes[1] != '~') return line::NO_FRAME;
  const int8_t algorithm = readHex(bytes + ECA_AT, 1);
  const int16_t device = readHex(bytes + DEVICE_AT, 3);
  const int16_t lengthOrCode = readHex(bytes + LENGTH_AT, isRequest ? 3 : 2);
  if (algorithm < NONE || algorithm > CRC16 || device < 0 || lengthOrCode < 0) {
    return line::NO_FRAME;
  }

  const uint16_t end = isRequest ? PAYLOAD_AT + lengthOrCode : CODE_END;
  if (count < end + TRAILER_SIZE) return line::NEEDS_MORE;
  if (readHex(bytes + end, 4) != check(algorithm, bytes, end)) return line::NO_FRAME;
  if (memcmp(bytes + end + 4, "\r\n", 2) != 0) return line::NO_FRAME;

  if (isRequest) {
    eca = algorithm;
    answer(device, bytes + PAYLOAD_AT, lengthOrCode);
  } else if (device == BUTTON_DEVICE) {
    if (lengthOrCode == DONE || lengthOrCode == UNKNOWN_INTERRUPT) isRaised = false;
  }
  return end + TRAILER_SIZE;
}

// An interrupt waits for a silent line, and is sent again until it is answered.
void pollInterrupt(bool wasPressed) {
  if (wasPressed) {
    isRaised = true;
    raisedAt = millis() - BACK_OFF_MS;
  }
  if (isRaised && millis() - raisedAt >= BACK_OFF_MS && line::isSilentFor(SILENCE_MS)) {
    sendCode('!', BUTTON_DEVICE, PRESSED);
    raisedAt = millis();
  }
}

}  // namespace amasp
