// wirebench's demo device, for an Arduino Uno or Mega 2560.
//
// It serves the built-in LED, a button from pin 2 to ground, the input A0 and the EEPROM over the
// USB cable, at 9600 8N1. Each protocol's part says where to find them.

#include "parts.h"
#include "line.h"
#include "amasp.h"
#include "modbus.h"
#include "ab485.h"
#include "brace.h"

enum Protocol { AMASP, MODBUS_RTU, AB485, BRACE };

const Protocol PROTOCOL = AMASP;

void setup() {
  parts::begin();
  Serial.begin(line::BAUD);
}

void loop() {
  const bool wasPressed = parts::pollButton();
  switch (PROTOCOL) {
    case AMASP:
      line::serve(amasp::take);
      amasp::pollInterrupt(wasPressed);
      break;
    case MODBUS_RTU:
      line::serve(modbus::take);
      break;
    case AB485:
      line::serve(ab485::take);
      break;
    case BRACE:
      line::serve(brace::take);
      break;
  }
}
