#!/usr/bin/env bash
# Builds for tests/firmware, with the flags that the Arduino IDE uses.
#
#   build-firmware.sh                       the emulator, and the Arduino core for each board
#   build-firmware.sh BOARD SKETCH ELF      then a sketch, for `uno` or `mega`
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
out=$root/target/firmware
arduino=${ARDUINO_AVR:-/usr/share/arduino/hardware/arduino/avr}
cxx_flags=(-std=gnu++11 -fno-exceptions -fno-threadsafe-statics)

choose_board() {
  case $1 in
    uno) flags=(-mmcu=atmega328p -DARDUINO_AVR_UNO -I "$arduino/variants/standard") ;;
    mega) flags=(-mmcu=atmega2560 -DARDUINO_AVR_MEGA2560 -I "$arduino/variants/mega") ;;
    *) echo "no board is called $1" >&2 && exit 2 ;;
  esac
  flags+=(-Os -ffunction-sections -fdata-sections -DF_CPU=16000000L -DARDUINO=10819)
  flags+=(-DARDUINO_ARCH_AVR -I "$arduino/cores/arduino")
}

build_core() (
  choose_board "$1"
  mkdir -p "$out/$1"
  cd "$out/$1"
  [[ core.a -nt $root/scripts/build-firmware.sh ]] && return
  avr-gcc "${flags[@]}" -w -std=gnu11 -c "$arduino"/cores/arduino/*.c
  # Debian's avr-gcc defines DECIMAL_DIG, which the core's String needs, only for C.
  avr-g++ "${flags[@]}" "${cxx_flags[@]}" -w -fpermissive -DDECIMAL_DIG=__DECIMAL_DIG__ \
    -c "$arduino"/cores/arduino/*.cpp
  avr-ar rcs core.a ./*.o
)

build_emulator() {
  cc -std=gnu2x -O2 -Wall -Wextra -Werror -isystem /usr/include/simavr \
    -o "$out/emulator" "$root"/tests/firmware/emulator/*.c -lsimavr
}

build_sketch() {
  choose_board "$1"
  avr-g++ "${flags[@]}" "${cxx_flags[@]}" -Wall -Wextra -Werror -include Arduino.h \
    -Wl,--gc-sections -o "$3" -x c++ "$2" -x none "$out/$1/core.a" -lm
}

if [[ $# == 0 ]]; then
  build_core uno
  build_core mega
  build_emulator
else
  build_sketch "$@"
fi
