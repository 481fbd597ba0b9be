// Runs Arduino boards in step:   emulator TERMINAL MODEL ELF [MODEL ELF]...
//
// Board 0 has its USB port on the terminal. What it sends on its second UART reaches the other
// boards, and what they send reaches it. Each line of standard input gets a line "= NUMBER":
//
//   led BOARD                 whether it is lit
//   eeprom BOARD ADDRESS      that byte
//   press BOARD 0|1           the button
//   a0 BOARD MILLIVOLTS
//   send BOARD CHARACTER      a character arrives from the bus, with a wrong parity if over 511
//   burst BOARD COUNT         so many arrive at once, faster than any firmware could read
//   lose 0 COUNT              the USB port loses the byte that follows so many more
//   run 0 MILLISECONDS        answers once so much emulated time has passed
//
// Each character on the bus is printed as "> BOARD CHARACTER BAUD SHAPE".

#include <err.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "board.h"

enum { MOST_BOARDS = 4, MILLISECOND = CLOCK_HZ / 1000 };
// Far less than a character, so that the boards see each other as if they ran at once.
enum { STEP_CYCLES = 64 };
// After so long with nothing to do, each emulated millisecond waits, to leave the computer free.
enum { BUSY_CYCLES = 30 * MILLISECOND, IDLE_WAIT_MS = 4 };

static Board boards[MOST_BOARDS];
static int board_count;
static int terminal;

static avr_cycle_count_t now, busy_at, usb_free_at, answer_at;
static int bytes_until_loss = -1;

static void answer(int number) { printf("= %d\n", number); }

static void pass_on_bus(int sender, Character character) {
  const Line line = character.line;
  printf("> %d %d %u %u%c%u\n", sender, character.value, line.baud, line.data_bits, line.parity,
         line.stop_bits);
  for (int i = 0; i < board_count; i++) {
    if ((i == 0) != (sender == 0)) uart_receive(boards[i].bus, character);
  }
  busy_at = now;
}

// The terminal's bytes arrive back to back, at the rate that the firmware has set.
static void read_terminal(void) {
  Uart *usb = boards[0].usb;
  if (now < usb_free_at || !uart_is_listening(usb)) return;
  uint8_t byte;
  if (read(terminal, &byte, 1) != 1) {
    usb_free_at = now + MILLISECOND;
    return;
  }
  const bool is_lost = bytes_until_loss >= 0 && bytes_until_loss-- == 0;
  if (!is_lost) uart_receive(usb, (Character){.value = byte, .line = uart_line(usb)});
  usb_free_at = now + uart_character_cycles(usb);
  busy_at = now;
}

static void write_terminal(uint8_t byte) {
  // A port that no one reads drops its bytes, as a real one does.
  if (write(terminal, &byte, 1) == 1) busy_at = now;
}

static void step(void) {
  now += STEP_CYCLES;
  read_terminal();
  for (int i = 0; i < board_count; i++) {
    Board *board = &boards[i];
    Character sent;
    board_run_until(board, now);
    if (i == 0 && uart_step(board->usb, &sent)) write_terminal(sent.value);
    if ((i > 0 || board->bus != board->usb) && uart_step(board->bus, &sent)) pass_on_bus(i, sent);
  }
}

static void send_to(Uart *uart, int value) {
  uart_receive(uart, (Character){value & 0x1FF, uart_line(uart), .is_damaged = value > 0x1FF});
}

static void obey(const char *order) {
  char verb[8];
  int index, number = 0;
  const int count = sscanf(order, "%7s %d %d", verb, &index, &number);
  if (count < 2 || index < 0 || index >= board_count) errx(2, "not understood: %s", order);
  Board *board = &boards[index];
  busy_at = now;

  if (strcmp(verb, "led") == 0) {
    answer(board_is_lit(board));
    return;
  }
  if (strcmp(verb, "eeprom") == 0) {
    answer(board_eeprom(board, number));
    return;
  }
  answer_at = now + (strcmp(verb, "run") == 0 ? (avr_cycle_count_t)number * MILLISECOND : 0);
  if (strcmp(verb, "press") == 0) {
    board_press(board, number);
  } else if (strcmp(verb, "a0") == 0) {
    board_set_a0(board, number);
  } else if (strcmp(verb, "send") == 0) {
    send_to(board->bus, number);
  } else if (strcmp(verb, "burst") == 0) {
    while (number--) send_to(board->bus, 0);
  } else if (strcmp(verb, "lose") == 0) {
    bytes_until_loss = number;
  } else if (strcmp(verb, "run") != 0) {
    errx(2, "not understood: %s", order);
  }
}

// Takes at most one order. Returns false once standard input has ended.
static bool attend(void) {
  if (answer_at > now) return true;
  if (answer_at != 0) answer(0);
  answer_at = 0;

  struct pollfd input = {.fd = STDIN_FILENO, .events = POLLIN};
  if (poll(&input, 1, now - busy_at > BUSY_CYCLES ? IDLE_WAIT_MS : 0) <= 0) return true;
  char order[64];
  if (!fgets(order, sizeof order, stdin)) return false;
  obey(order);
  return true;
}

int main(int count, char **arguments) {
  board_count = (count - 2) / 2;
  if (count % 2 != 0 || board_count < 1 || board_count > MOST_BOARDS) {
    errx(2, "usage: emulator TERMINAL MODEL ELF [MODEL ELF]...");
  }
  terminal = open(arguments[1], O_RDWR | O_NOCTTY | O_NONBLOCK);
  if (terminal < 0) err(2, "%s", arguments[1]);
  // `poll` cannot see what a buffer has already taken.
  setvbuf(stdin, NULL, _IONBF, 0);
  setvbuf(stdout, NULL, _IOLBF, 0);
  for (int i = 0; i < board_count; i++) {
    board_start(&boards[i], arguments[2 + 2 * i], arguments[3 + 2 * i]);
  }
  do {
    for (int i = 0; i < MILLISECOND / STEP_CYCLES; i++) step();
  } while (attend());
}
