// A brace peer. The data's first letter names a part: L for the LED, B the button, A the input A0
// and E the EEPROM. So "L1" lights the LED. What is not understood is answered by "!".
//
//   : { destination source size data parity }

namespace brace {

const uint8_t DESTINATION_AT = 2, SOURCE_AT = 3, SIZE_AT = 4, DATA_AT = 5;
const uint8_t OVERHEAD = 7;
const char LETTERS[parts::PART_COUNT] = {'L', 'B', 'A', 'E'};

// The XOR of the destination through the data.
uint8_t parity(const uint8_t *frame) {
  return line::parity(frame + DESTINATION_AT, frame[SIZE_AT] - 4);
}

void answer(uint8_t peer, const uint8_t *data, uint8_t length) {
  uint8_t *const out = line::reply + DATA_AT;
  uint8_t count = parts::NOT_UNDERSTOOD;
  for (uint8_t part = 0; part < parts::PART_COUNT; part++) {
    if (data[0] == LETTERS[part]) count = parts::ask(parts::Part(part), data + 1, length - 1, out);
  }
  if (count == parts::NOT_UNDERSTOOD) {
    out[0] = '!';
    count = 1;
  }

  const uint8_t size = count + OVERHEAD;
  const uint8_t head[DATA_AT] = {':', '{', peer, line::ID, size};
  memcpy(line::reply, head, DATA_AT);
  line::reply[size - 2] = parity(line::reply);
  line::reply[size - 1] = '}';
  Serial.write(line::reply, size);
}

uint16_t take(const uint8_t *bytes, uint16_t count) {
  if (bytes[0] != ':') return line::NO_FRAME;
  if (count < DATA_AT) return line::NEEDS_MORE;
  const uint8_t size = bytes[SIZE_AT];
  if (bytes[1] != '{' || size <= OVERHEAD) return line::NO_FRAME;

  if (count < size) return line::NEEDS_MORE;
  if (bytes[size - 2] != parity(bytes) || bytes[size - 1] != '}') return line::NO_FRAME;
  if (bytes[DESTINATION_AT] == line::ID) answer(bytes[SOURCE_AT], bytes + DATA_AT, size - OVERHEAD);
  return size;
}

}  // namespace brace
