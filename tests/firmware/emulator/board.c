#include "board.h"

#include <err.h>
#include <string.h>

#include <avr_adc.h>
#include <avr_eeprom.h>
#include <avr_ioport.h>
#include <sim_elf.h>

enum { SUPPLY_MILLIVOLTS = 5000 };

static const Model UNO = {"uno", "atmega328p", 5, 'D', 2, false};
static const Model MEGA = {"mega", "atmega2560", 7, 'E', 4, true};

void board_start(Board *board, const char *model, const char *elf) {
  board->model = strcmp(model, UNO.name) == 0 ? &UNO : &MEGA;
  if (strcmp(model, board->model->name) != 0) errx(2, "no board is called %s", model);
  elf_firmware_t firmware = {0};
  if (elf_read_firmware(elf, &firmware) != 0) errx(2, "cannot read %s", elf);
  firmware.frequency = CLOCK_HZ;
  firmware.vcc = firmware.avcc = firmware.aref = SUPPLY_MILLIVOLTS;

  board->avr = avr_make_mcu_by_name(board->model->chip);
  avr_init(board->avr);
  avr_load_firmware(board->avr, &firmware);
  board->usb = board->bus = &board->uarts[0];
  uart_attach(board->usb, board->avr, '0');
  if (board->model->has_second_uart) {
    board->bus = &board->uarts[1];
    uart_attach(board->bus, board->avr, '1');
  }
}

void board_run_until(Board *board, avr_cycle_count_t cycle) {
  while (board->avr->cycle < cycle) {
    const int state = avr_run(board->avr);
    if (state == cpu_Done || state == cpu_Crashed) errx(1, "the %s stopped", board->model->name);
  }
}

bool board_is_lit(const Board *board) {
  avr_ioport_state_t port;
  avr_ioctl(board->avr, AVR_IOCTL_IOPORT_GETSTATE('B'), &port);
  return (port.port & port.ddr) >> board->model->led_bit & 1;
}

uint8_t board_eeprom(const Board *board, uint16_t address) {
  uint8_t value = 0;
  avr_eeprom_desc_t cell = {.ee = &value, .offset = address, .size = 1};
  avr_ioctl(board->avr, AVR_IOCTL_EEPROM_GET, &cell);
  return value;
}

void board_press(Board *board, bool is_pressed) {
  const uint32_t port = AVR_IOCTL_IOPORT_GETIRQ(board->model->button_port);
  avr_raise_irq(avr_io_getirq(board->avr, port, board->model->button_bit), !is_pressed);
}

void board_set_a0(Board *board, unsigned millivolts) {
  avr_raise_irq(avr_io_getirq(board->avr, AVR_IOCTL_ADC_GETIRQ, ADC_IRQ_ADC0), millivolts);
}
