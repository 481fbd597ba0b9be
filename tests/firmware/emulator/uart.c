#include "uart.h"

#include <stdlib.h>
#include <string.h>

// The bits of UCSRnA, UCSRnB and UCSRnC.
enum { RXC = 0x80, TXC = 0x40, UDRE = 0x20, FE = 0x10, DOR = 0x08, UPE = 0x04, U2X = 0x02 };
enum { RXEN = 0x10, TXEN = 0x08, UCSZ2 = 0x04, RXB8 = 0x02, TXB8 = 0x01 };
enum { USBS = 0x08 };

// How far two baud rates may be apart, in percent.
enum { TOLERANCE = 3 };

static uint8_t control(const Uart *uart) { return uart->avr->data[uart->registers->r_ucsrb]; }

Line uart_line(const Uart *uart) {
  const avr_uart_t *registers = uart->registers;
  const uint8_t *data = uart->avr->data;
  const uint8_t shape = data[registers->r_ucsrc];
  const unsigned divisor = (data[registers->ubrrh.reg] << 8 | data[registers->ubrrl.reg]) + 1;
  const unsigned samples = data[registers->r_ucsra] & U2X ? 8 : 16;
  return (Line){
      .baud = uart->avr->frequency / samples / divisor,
      .data_bits = 5 + (shape >> 1 & 3) + (control(uart) & UCSZ2 ? 1 : 0),
      .parity = "N?EO"[shape >> 4 & 3],
      .stop_bits = shape & USBS ? 2 : 1,
  };
}

bool uart_is_listening(const Uart *uart) { return control(uart) & RXEN; }

avr_cycle_count_t uart_character_cycles(const Uart *uart) {
  const Line line = uart_line(uart);
  const unsigned bits = 1 + line.data_bits + (line.parity != 'N') + line.stop_bits;
  return (avr_cycle_count_t)bits * uart->avr->frequency / line.baud;
}

static uint8_t errors_in(Character character, Line own) {
  const unsigned difference = abs((int)character.line.baud - (int)own.baud);
  if (difference * 100 > own.baud * TOLERANCE) return FE;
  if (character.line.data_bits != own.data_bits) return FE;
  return character.is_damaged || character.line.parity != own.parity ? UPE : 0;
}

void uart_receive(Uart *uart, Character character) {
  if (!uart_is_listening(uart)) return;
  if (uart->received_count == 2) {
    uart->has_overrun = true;
    return;
  }
  const uint8_t errors = errors_in(character, uart_line(uart)) | (uart->has_overrun ? DOR : 0);
  uart->received[uart->received_count].value = character.value;
  uart->received[uart->received_count++].errors = errors;
  uart->has_overrun = false;
}

static uint8_t read_status(avr_t *avr, avr_io_addr_t address, void *context) {
  const Uart *uart = context;
  uint8_t status = avr->data[address] & U2X;
  if (uart->received_count > 0) status |= RXC | uart->received[0].errors;
  if (uart->sending_count < 2) status |= UDRE;
  if (uart->is_complete) status |= TXC;
  return status;
}

static void write_status(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context) {
  Uart *uart = context;
  avr->data[address] = value & U2X;
  if (value & TXC) uart->is_complete = false;
}

static uint8_t read_control(avr_t *avr, avr_io_addr_t address, void *context) {
  const Uart *uart = context;
  const bool has_ninth = uart->received_count > 0 && uart->received[0].value > 0xFF;
  return (avr->data[address] & ~RXB8) | (has_ninth ? RXB8 : 0);
}

static uint8_t read_data(avr_t *, avr_io_addr_t, void *context) {
  Uart *uart = context;
  const uint8_t value = uart->received[0].value;
  if (uart->received_count > 0) {
    uart->received[0] = uart->received[1];
    uart->received_count--;
  }
  return value;
}

static void write_data(avr_t *avr, avr_io_addr_t, uint8_t value, void *context) {
  Uart *uart = context;
  if (!(control(uart) & TXEN) || uart->sending_count == 2) return;
  if (uart->sending_count == 0) uart->sent_at = avr->cycle + uart_character_cycles(uart);
  const bool has_ninth = control(uart) & UCSZ2 && control(uart) & TXB8;
  uart->sending[uart->sending_count++] = has_ninth << 8 | value;
}

static void take_over(Uart *uart, avr_io_addr_t address, avr_io_read_t read, avr_io_write_t write) {
  const avr_io_addr_t io = AVR_DATA_TO_IO(address);
  uart->avr->io[io].r.c = read;
  uart->avr->io[io].r.param = uart;
  uart->avr->io[io].w.c = write;
  uart->avr->io[io].w.param = uart;
}

void uart_attach(Uart *uart, avr_t *avr, char name) {
  avr_io_t *io = avr->io_port;
  while (strcmp(io->kind, "uart") != 0 || ((avr_uart_t *)io)->name != name) io = io->next;
  avr_uart_t *registers = (avr_uart_t *)io;

  *uart = (Uart){.avr = avr, .registers = registers};
  take_over(uart, registers->r_udr, read_data, write_data);
  take_over(uart, registers->r_ucsra, read_status, write_status);
  take_over(uart, registers->r_ucsrb, read_control, NULL);
  take_over(uart, registers->ubrrl.reg, NULL, NULL);
  // simavr starts with the transmitter on, which a chip does not.
  avr->data[registers->r_ucsrb] = 0;
}

// These interrupts last as long as their cause, where simavr's are single events.
static void hold(avr_t *avr, avr_int_vector_t *vector, bool has_cause) {
  const bool is_due = has_cause && avr->sreg[S_I] && avr_regbit_get(avr, vector->enable);
  if (is_due && !vector->pending) avr_raise_interrupt(avr, vector);
}

bool uart_step(Uart *uart, Character *sent) {
  hold(uart->avr, &uart->registers->rxc, uart->received_count > 0);
  hold(uart->avr, &uart->registers->udrc, uart->sending_count < 2);
  if (uart->sending_count == 0 || uart->avr->cycle < uart->sent_at) return false;

  *sent = (Character){.value = uart->sending[0], .line = uart_line(uart)};
  uart->sending[0] = uart->sending[1];
  uart->sent_at += uart_character_cycles(uart);
  if (--uart->sending_count == 0) uart->is_complete = true;
  return true;
}
