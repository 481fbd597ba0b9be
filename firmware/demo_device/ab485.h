// An AB485 memory. 0000 to 03FF is the EEPROM, 1000 the LED, 1001 the button, and 1002 and 1003
// are the input A0, high byte first. A request for anything else gets silence.
//
//   AA id 72 count address(2) 55 bcc            answer  AA id 72 count data 55 bcc
//   AA id 77 count address(2) data 55 bcc       answer  AA id 77 55 bcc

namespace ab485 {

const uint8_t START = 0xAA, END = 0x55, READ = 0x72, WRITE = 0x77;
const uint8_t HEAD_SIZE = 6;
const uint16_t LED_ADDRESS = 0x1000;
const uint8_t PIN_BYTES = 4;
// Ten bit times, in which the master lets go of a two-wire bus.
const uint16_t TURNAROUND_US = 10000000 / line::BAUD + 1;

bool read(uint16_t address, uint8_t count, uint8_t *out) {
  if (parts::fits(address, count, parts::STORE_SIZE)) {
    for (uint8_t i = 0; i < count; i++) out[i] = parts::load(address + i);
    return true;
  }
  if (!parts::fits(address - LED_ADDRESS, count, PIN_BYTES)) return false;
  const uint16_t level = parts::level();
  const uint8_t pins[PIN_BYTES] = {parts::isLit, parts::isPressed, highByte(level), lowByte(level)};
  memcpy(out, pins + (address - LED_ADDRESS), count);
  return true;
}

bool write(uint16_t address, uint8_t count, const uint8_t *data) {
  if (address == LED_ADDRESS && count == 1) {
    parts::light(data[0]);
    return true;
  }
  if (!parts::fits(address, count, parts::STORE_SIZE)) return false;
  for (uint8_t i = 0; i < count; i++) parts::store(address + i, data[i]);
  return true;
}

// The sum of what lies between the start and the end.
uint8_t bcc(const uint8_t *frame, uint16_t endAt) {
  return line::sum(frame + 1, endAt - 1);
}

void answer(const uint8_t *request) {
  const bool isRead = request[2] == READ;
  const uint8_t count = request[3];
  const uint16_t address = word(request[4], request[5]);
  const bool isDone =
    isRead ? read(address, count, line::reply + 4) : write(address, count, request + HEAD_SIZE);
  if (!isDone) return;

  const uint16_t endAt = isRead ? 4 + count : 3;
  memcpy(line::reply, request, 4);
  line::reply[endAt] = END;
  line::reply[endAt + 1] = bcc(line::reply, endAt);
  delayMicroseconds(TURNAROUND_US);
  Serial.write(line::reply, endAt + 2);
}

uint16_t take(const uint8_t *bytes, uint16_t count) {
  if (bytes[0] != START) return line::NO_FRAME;
  if (count < HEAD_SIZE) return line::NEEDS_MORE;
  if ((bytes[2] != READ && bytes[2] != WRITE) || bytes[3] == 0) return line::NO_FRAME;

  const uint16_t endAt = HEAD_SIZE + (bytes[2] == WRITE ? bytes[3] : 0);
  if (count < endAt + 2) return line::NEEDS_MORE;
  if (bytes[endAt] != END || bytes[endAt + 1] != bcc(bytes, endAt)) return line::NO_FRAME;
  if (bytes[1] == line::ID) answer(bytes);
  return endAt + 2;
}

}  // namespace ab485
