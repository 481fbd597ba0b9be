// A Modbus RTU slave. Coil 0 is the LED, discrete input 0 the button, input register 0 the input
// A0, and holding registers 0 to 511 are the EEPROM.
//
//   device function address(2) quantity-or-value(2) [byte-count data] crc(2)

namespace modbus {

enum Function {
  READ_COILS = 1,
  READ_DISCRETE_INPUTS = 2,
  READ_HOLDING_REGISTERS = 3,
  READ_INPUT_REGISTERS = 4,
  WRITE_COIL = 5,
  WRITE_REGISTER = 6,
  WRITE_COILS = 15,
  WRITE_REGISTERS = 16,
};
enum Exception { NONE, ILLEGAL_FUNCTION, ILLEGAL_ADDRESS, ILLEGAL_VALUE };

const uint8_t BROADCAST = 0;
const uint16_t REGISTER_COUNT = parts::STORE_SIZE / 2;
const uint16_t COIL_ON = 0xFF00;
const uint8_t HEAD_SIZE = 6;
// 3.5 characters, and a tick for the coarseness of millis().
const uint8_t FRAME_GAP_MS = 38500 / line::BAUD + 2;

// A frame without its CRC.
struct Request {
  const uint8_t *bytes;
  uint16_t size;

  uint8_t function() const { return bytes[1]; }
  uint16_t address() const { return word(bytes[2], bytes[3]); }
  uint16_t number() const { return word(bytes[4], bytes[5]); }
  const uint8_t *data() const { return bytes + HEAD_SIZE + 1; }
  bool carries(uint16_t count) const {
    return size == HEAD_SIZE + 1 + count && bytes[HEAD_SIZE] == count;
  }
};

uint16_t replySize = 0;

void put(uint8_t value) {
  line::reply[replySize++] = value;
}

// The standard has the quantity judged before the address.
Exception judge(const Request &request, bool isWellFormed, uint16_t most, uint16_t size) {
  if (!isWellFormed || request.number() < 1 || request.number() > most) return ILLEGAL_VALUE;
  return parts::fits(request.address(), request.number(), size) ? NONE : ILLEGAL_ADDRESS;
}

Exception readBit(const Request &request, bool value) {
  if (Exception fault = judge(request, request.size == HEAD_SIZE, 2000, 1)) return fault;
  put(1);
  put(value);
  return NONE;
}

Exception readLevel(const Request &request) {
  if (Exception fault = judge(request, request.size == HEAD_SIZE, 125, 1)) return fault;
  const uint16_t level = parts::level();
  put(2);
  put(highByte(level));
  put(lowByte(level));
  return NONE;
}

Exception readRegisters(const Request &request) {
  if (Exception fault = judge(request, request.size == HEAD_SIZE, 125, REGISTER_COUNT)) return fault;
  const uint8_t count = 2 * request.number();
  put(count);
  for (uint8_t i = 0; i < count; i++) put(parts::load(2 * request.address() + i));
  return NONE;
}

// A write is answered by the start of its request.
Exception confirm(const Request &request) {
  while (replySize < HEAD_SIZE) put(request.bytes[replySize]);
  return NONE;
}

Exception writeCoil(const Request &request) {
  if (request.size != HEAD_SIZE) return ILLEGAL_VALUE;
  if (request.number() != COIL_ON && request.number() != 0) return ILLEGAL_VALUE;
  if (request.address() != 0) return ILLEGAL_ADDRESS;
  parts::light(request.number() == COIL_ON);
  return confirm(request);
}

Exception writeCoils(const Request &request) {
  const bool isWellFormed = request.carries((request.number() + 7) / 8);
  if (Exception fault = judge(request, isWellFormed, 1968, 1)) return fault;
  parts::light(request.data()[0] & 1);
  return confirm(request);
}

Exception writeRegister(const Request &request) {
  if (request.size != HEAD_SIZE) return ILLEGAL_VALUE;
  if (request.address() >= REGISTER_COUNT) return ILLEGAL_ADDRESS;
  parts::store(2 * request.address(), highByte(request.number()));
  parts::store(2 * request.address() + 1, lowByte(request.number()));
  return confirm(request);
}

Exception writeRegisters(const Request &request) {
  const uint16_t count = 2 * request.number();
  if (Exception fault = judge(request, request.carries(count), 123, REGISTER_COUNT)) return fault;
  for (uint8_t i = 0; i < count; i++) parts::store(2 * request.address() + i, request.data()[i]);
  return confirm(request);
}

Exception carryOut(const Request &request) {
  switch (request.function()) {
    case READ_COILS: return readBit(request, parts::isLit);
    case READ_DISCRETE_INPUTS: return readBit(request, parts::isPressed);
    case READ_HOLDING_REGISTERS: return readRegisters(request);
    case READ_INPUT_REGISTERS: return readLevel(request);
    case WRITE_COIL: return writeCoil(request);
    case WRITE_REGISTER: return writeRegister(request);
    case WRITE_COILS: return writeCoils(request);
    case WRITE_REGISTERS: return writeRegisters(request);
    default: return ILLEGAL_FUNCTION;
  }
}

void answer(const Request &request) {
  replySize = 0;
  put(line::ID);
  put(request.function());
  if (Exception fault = carryOut(request)) {
    line::reply[1] |= 0x80;
    put(fault);
  }
  const uint16_t crc = line::crc(line::reply, replySize);
  put(lowByte(crc));
  put(highByte(crc));
  if (request.bytes[0] != BROADCAST) Serial.write(line::reply, replySize);
}

uint16_t take(const uint8_t *bytes, uint16_t count) {
  if (!line::isSilentFor(FRAME_GAP_MS)) return line::NEEDS_MORE;
  const bool isMine = bytes[0] == line::ID || bytes[0] == BROADCAST;
  // The CRC of a frame and its CRC is zero.
  if (isMine && count >= 4 && line::crc(bytes, count) == 0) answer(Request{bytes, count - 2});
  return count;
}

}  // namespace modbus
