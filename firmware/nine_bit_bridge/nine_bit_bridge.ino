// wirebench's 9-bit bridge, for an Arduino Mega 2560.
//
// It passes 9-bit characters both ways between the USB port and a bus on TX1 (pin 18) and RX1
// (pin 19). On USB, at 115200 8N1, only the first byte of a message has its top bit set, so a lost
// byte costs one message. Nothing here waits, so the bus's UART can be polled.

#ifndef __AVR_ATmega2560__
#error "The bridge needs a Mega 2560: an Uno has no second UART."
#endif

// The first bytes of the messages. A character's carries its two high bits.
const uint8_t CHARACTER = 0x80;
const uint8_t PARITY_ERROR = 0x90;
const uint8_t FRAMING_ERROR = 0x91;
const uint8_t OVERRUN = 0x92;
const uint8_t QUEUE_FULL = 0x93;
const uint8_t LINK_ERROR = 0x94;
const uint8_t SET_LINE = 0xA0;
const uint8_t HELLO = 0xB0;

const uint8_t IDENTITY[] = {HELLO, 'W', 'B', '9', 1};
const uint16_t HELLO_PERIOD_MS = 250;

const uint32_t LINK_BAUD = 115200;
const uint32_t SLOWEST_BAUD = 1200;
// A character takes two bytes on the link, which must keep up.
const uint32_t FASTEST_BAUD = 57600;

// A line is its baud rate in three 7-bit groups, high first, and its shape.
const uint8_t LINE_SIZE = 4;
const uint8_t EVEN = 1, ODD = 2, TWO_STOP_BITS = 4;
const uint8_t FIRST_LINE[LINE_SIZE] = {38400 >> 14, (38400 >> 7) & 0x7F, 38400 & 0x7F, EVEN};
uint8_t line[LINE_SIZE];

// The link is faster than the bus, so characters wait here.
const uint16_t QUEUE_SIZE = 1024;
uint16_t queue[QUEUE_SIZE];
uint16_t queueStart = 0;
uint16_t queueCount = 0;

// The message that is coming from the computer.
uint8_t message[1 + LINE_SIZE];
uint8_t messageCount = 0;

// A line that cannot be had is ignored, as the next hello shows.
void setLine(const uint8_t *wanted) {
  const uint32_t baud = uint32_t(wanted[0]) << 14 | wanted[1] << 7 | wanted[2];
  const uint8_t parity = wanted[3] & ~TWO_STOP_BITS;
  if (baud < SLOWEST_BAUD || baud > FASTEST_BAUD || parity > ODD) return;
  if (memcmp(line, wanted, LINE_SIZE) == 0) return;
  memcpy(line, wanted, LINE_SIZE);
  queueCount = 0;

  uint8_t shape = _BV(UCSZ11) | _BV(UCSZ10);
  if (parity == EVEN) shape |= _BV(UPM11);
  if (parity == ODD) shape |= _BV(UPM11) | _BV(UPM10);
  if (wanted[3] & TWO_STOP_BITS) shape |= _BV(USBS1);
  UCSR1A = _BV(U2X1);
  UBRR1 = (F_CPU / 8 + baud / 2) / baud - 1;
  UCSR1C = shape;
  UCSR1B = _BV(RXEN1) | _BV(TXEN1) | _BV(UCSZ12);
}

void enqueue(uint16_t character) {
  // One report for each run of dropped characters, or the reports would crowd the link.
  static bool wasFull = false;
  const bool isFull = queueCount == QUEUE_SIZE;
  if (isFull && !wasFull) Serial.write(QUEUE_FULL);
  wasFull = isFull;
  if (!isFull) queue[(queueStart + queueCount++) % QUEUE_SIZE] = character;
}

void readLink() {
  if (!Serial.available()) return;
  const uint8_t next = Serial.read();
  const bool isFirst = next & 0x80;
  const bool isCutShort = isFirst && messageCount > 0;
  if (isFirst) messageCount = 0;
  message[messageCount++] = next;

  const bool isCharacter = (message[0] & ~3) == CHARACTER;
  const bool isKnown = isCharacter || message[0] == SET_LINE;
  if ((isCutShort || !isKnown) && Serial.availableForWrite()) Serial.write(LINK_ERROR);
  if (!isKnown) {
    messageCount = 0;
  } else if (isCharacter && messageCount == 2) {
    enqueue((message[0] & 3) << 7 | message[1]);
    messageCount = 0;
  } else if (messageCount == 1 + LINE_SIZE) {
    setLine(message + 1);
    messageCount = 0;
  }
}

void writeBus() {
  if (queueCount == 0 || bit_is_clear(UCSR1A, UDRE1)) return;
  const uint16_t character = queue[queueStart];
  queueStart = (queueStart + 1) % QUEUE_SIZE;
  queueCount--;
  bitWrite(UCSR1B, TXB81, character > 0xFF);
  UDR1 = lowByte(character);
}

// While the link has no room, characters stay in the UART, which notes any overrun itself.
void readBus() {
  if (bit_is_clear(UCSR1A, RXC1) || Serial.availableForWrite() < 3) return;
  // Reading the data moves on to the next character, so the flags and the ninth bit come first.
  const uint8_t flags = UCSR1A;
  const uint16_t ninth = bit_is_set(UCSR1B, RXB81) ? 0x100 : 0;
  const uint16_t character = ninth | UDR1;

  if (flags & _BV(DOR1)) Serial.write(OVERRUN);
  if (flags & _BV(FE1)) {
    Serial.write(FRAMING_ERROR);
  } else if (flags & _BV(UPE1)) {
    Serial.write(PARITY_ERROR);
  } else {
    Serial.write(CHARACTER | character >> 7);
    Serial.write(character & 0x7F);
  }
}

// Unasked, so that the computer need send nothing to a port that may be no bridge.
void sayHello() {
  static uint32_t saidAt = 0;
  if (millis() - saidAt < HELLO_PERIOD_MS) return;
  if (Serial.availableForWrite() < int(sizeof IDENTITY + LINE_SIZE)) return;
  saidAt = millis();
  Serial.write(IDENTITY, sizeof IDENTITY);
  Serial.write(line, LINE_SIZE);
}

void setup() {
  // The pull-up holds the bus idle while no module drives it.
  pinMode(19, INPUT_PULLUP);
  setLine(FIRST_LINE);
  Serial.begin(LINK_BAUD);
}

void loop() {
  readBus();
  writeBus();
  readLink();
  sayHello();
}
