// An ADROIT module for the far end of wirebench's 9-bit bridge: 38400 9E1, with sums.
//
// The bus is on TX1 (pin 18) and RX1 (pin 19) of a Mega 2560, or TX (1) and RX (0) of an Uno.
//
//   Command      Sent as   Answer
//   01 button    short     response-1: 1 while pin 2 is grounded
//   02 level     short     response-2: the input A0
//   03 LED       short-1   response-1: what it was before
//   10 swap      command   response: the stored block, while the payload comes to replace it
//   11 fetch     short     response: the stored block
//
// A broadcast of 03 or 10 is carried out too.

const uint8_t ADDRESS = 5;

const uint32_t BAUD = 38400;
const uint8_t BUTTON_PIN = 2;
const uint8_t LONGEST_PAUSE_MS = 100;

// Arduino's Serial has no ninth bit. The flags have the same places in every UART.
#ifdef UDR1
#define BUS_STATUS UCSR1A
#define BUS_CONTROL UCSR1B
#define BUS_SHAPE UCSR1C
#define BUS_RATE UBRR1
#define BUS_DATA UDR1
const uint8_t TX_PIN = 18;
#else
#define BUS_STATUS UCSR0A
#define BUS_CONTROL UCSR0B
#define BUS_SHAPE UCSR0C
#define BUS_RATE UBRR0
#define BUS_DATA UDR0
const uint8_t TX_PIN = 1;
#endif

enum CommandKind { COMMAND, SHORT, SHORT_1, BROADCAST };
enum ResponseKind { RESPONSE, RESPONSE_1, RESPONSE_2, UNKNOWN_COMMAND };
enum Id { BUTTON = 0x01, LEVEL = 0x02, LED = 0x03, SWAP = 0x10, FETCH = 0x11 };
enum End { DONE = 0xF0, WRONG_SUM, PARITY_ERROR, TIME_OUT, FAILED };
enum State { ASLEEP, AWAITING_ID, AWAITING_LENGTH, AWAITING_PAYLOAD };

State state = ASLEEP;
uint32_t heardAt = 0;
uint8_t kind, id, length, sum;
uint8_t payload[255];
uint8_t payloadCount;

uint8_t reply[258];
uint16_t replyCount = 0;
uint16_t sentCount = 0;

uint8_t block[254];
uint8_t blockCount = 0;

void put(uint8_t value) {
  if (kind != BROADCAST) reply[replyCount++] = value;
}

void putFirst(uint8_t responseKind) {
  put(responseKind << 6 | ADDRESS);
}

void putBlock() {
  uint8_t total = blockCount + 1;
  put(total);
  for (uint8_t i = 0; i < blockCount; i++) {
    put(block[i]);
    total += block[i];
  }
  put(total);
}

// All but the end character is known from the id, and goes out while the command still arrives.
void startReply() {
  switch (id) {
    case BUTTON:
      putFirst(RESPONSE_1);
      put(digitalRead(BUTTON_PIN) == LOW);
      break;
    case LEVEL: {
      const uint16_t level = analogRead(A0);
      putFirst(RESPONSE_2);
      put(highByte(level));
      put(lowByte(level));
      break;
    }
    case LED:
      putFirst(RESPONSE_1);
      put(digitalRead(LED_BUILTIN));
      break;
    case SWAP:
    case FETCH:
      putFirst(RESPONSE);
      putBlock();
      break;
    default:
      putFirst(UNKNOWN_COMMAND);
  }
}

uint8_t carryOut() {
  if (id == LED) {
    if (payloadCount != 1) return FAILED;
    digitalWrite(LED_BUILTIN, payload[0] != 0);
  } else if (id == SWAP) {
    blockCount = payloadCount;
    memcpy(block, payload, blockCount);
  }
  return DONE;
}

void finish(uint8_t end) {
  if (state == ASLEEP) return;
  if (replyCount == 0) putFirst(UNKNOWN_COMMAND);
  put(end);
  state = ASLEEP;
}

// A first character ends whatever went before, whoever it is for.
void hearFirst(uint8_t value) {
  kind = value >> 6;
  replyCount = sentCount = payloadCount = 0;
  state = kind == BROADCAST || (value & 0x3F) == ADDRESS ? AWAITING_ID : ASLEEP;
}

void hearPayload(uint8_t value) {
  const bool isSum = kind != SHORT_1 && payloadCount == length - 1;
  if (isSum) return finish(value == sum ? carryOut() : uint8_t(WRONG_SUM));
  payload[payloadCount++] = value;
  sum += value;
  if (kind == SHORT_1) finish(carryOut());
}

void hear(uint8_t value) {
  switch (state) {
    case ASLEEP:
      break;
    case AWAITING_ID:
      id = sum = value;
      startReply();
      state = kind == SHORT_1 ? AWAITING_PAYLOAD : AWAITING_LENGTH;
      if (kind == SHORT) finish(carryOut());
      break;
    case AWAITING_LENGTH:
      length = value;
      sum += value;
      state = AWAITING_PAYLOAD;
      if (length == 0) finish(FAILED);
      break;
    case AWAITING_PAYLOAD:
      hearPayload(value);
      break;
  }
}

void readBus() {
  // Reading the data moves on to the next character, so the flags and the ninth bit come first.
  const uint8_t flags = BUS_STATUS;
  if (!(flags & _BV(RXC0))) {
    if (millis() - heardAt > LONGEST_PAUSE_MS) finish(TIME_OUT);
    return;
  }
  const bool isFirst = bit_is_set(BUS_CONTROL, RXB80);
  const uint8_t value = BUS_DATA;
  heardAt = millis();

  if (flags & (_BV(UPE0) | _BV(FE0) | _BV(DOR0))) {
    finish(PARITY_ERROR);
  } else if (isFirst) {
    hearFirst(value);
  } else {
    hear(value);
  }
}

// The modules share one wire to the master, so each drives it only while it has something to say.
// A transmitter that is switched off first finishes what it holds.
void writeBus() {
  const bool hasMore = sentCount < replyCount;
  bitWrite(BUS_CONTROL, TXEN0, hasMore);
  if (hasMore && bit_is_set(BUS_STATUS, UDRE0)) BUS_DATA = reply[sentCount++];
}

void setup() {
  pinMode(LED_BUILTIN, OUTPUT);
  pinMode(BUTTON_PIN, INPUT_PULLUP);
  pinMode(TX_PIN, INPUT_PULLUP);
  BUS_STATUS = _BV(U2X0);
  BUS_RATE = (F_CPU / 8 + BAUD / 2) / BAUD - 1;
  BUS_SHAPE = _BV(UPM01) | _BV(UCSZ01) | _BV(UCSZ00);
  BUS_CONTROL = _BV(RXEN0) | _BV(UCSZ02);
}

void loop() {
  readBus();
  writeBus();
}
