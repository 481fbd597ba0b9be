// An AVR's USART, in place of simavr's. That one has no ninth bit and no parity, and its queue of
// 64 characters would hide an overrun that the real one's two would not.
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include <avr_uart.h>

typedef struct {
  unsigned baud, data_bits, stop_bits;
  char parity;
} Line;

typedef struct {
  uint16_t value;
  Line line;
  bool is_damaged;
} Character;

typedef struct {
  avr_t *avr;
  avr_uart_t *registers;

  struct {
    uint16_t value;
    uint8_t errors;
  } received[2];
  unsigned received_count;
  bool has_overrun;

  // The first is being shifted out, until `sent_at`.
  uint16_t sending[2];
  unsigned sending_count;
  avr_cycle_count_t sent_at;
  bool is_complete;
} Uart;

// Takes over the registers of the USART called '0', '1' and so on.
void uart_attach(Uart *uart, avr_t *avr, char name);

Line uart_line(const Uart *uart);
bool uart_is_listening(const Uart *uart);
avr_cycle_count_t uart_character_cycles(const Uart *uart);

// A character's stop bit has arrived.
void uart_receive(Uart *uart, Character character);

// Raises the interrupts that are due. Returns true, with the character, as one has been sent.
bool uart_step(Uart *uart, Character *sent);
