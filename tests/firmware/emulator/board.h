// An Arduino Uno or Mega 2560 under simavr.
#pragma once

#include "uart.h"

enum { CLOCK_HZ = 16000000 };

typedef struct {
  const char *name, *chip;
  // The built-in LED is on port B.
  int led_bit;
  char button_port;
  int button_bit;
  bool has_second_uart;
} Model;

typedef struct {
  const Model *model;
  avr_t *avr;
  Uart uarts[2];
  // An Uno's are one and the same.
  Uart *usb, *bus;
} Board;

// `model` is "uno" or "mega". Ends the program if the board cannot be made.
void board_start(Board *board, const char *model, const char *elf);
void board_run_until(Board *board, avr_cycle_count_t cycle);

bool board_is_lit(const Board *board);
uint8_t board_eeprom(const Board *board, uint16_t address);
// Grounds pin 2, or lets it go.
void board_press(Board *board, bool is_pressed);
void board_set_a0(Board *board, unsigned millivolts);
