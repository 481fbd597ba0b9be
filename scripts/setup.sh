# shellcheck shell=bash
# Installs what `./dev` needs and this machine lacks. Each `need_*` does nothing the second time.
# Tools live in a cache outside the checkout, so that a fresh clone does not build them again.

readonly TRUNK_VERSION=0.21.14
readonly CARGO_FUZZ_VERSION=0.13.2
readonly DELSUM_VERSION=1.0.0
readonly WASM_TARGET=wasm32-unknown-unknown
readonly TOOLS=${WIREBENCH_TOOLS:-${XDG_CACHE_HOME:-$HOME/.cache}/wirebench}
export PATH=$TOOLS/bin:$TOOLS/python/bin:$PWD/node_modules/.bin:$PATH

say() { printf '\n== %s\n' "$*" >&2; }
fail() { printf 'dev: %s\n' "$*" >&2; exit 2; }
have() { command -v "$1" >/dev/null; }

as_root() {
  if [[ $EUID == 0 ]]; then "$@"; else sudo "$@"; fi
}

apt_install() {
  have apt-get || fail "please install with your package manager: $*"
  say "Installing with apt: $*"
  as_root apt-get update -qq
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@" >/dev/null
}

need_rust() {
  have cargo || fail "please install Rust first: https://rustup.rs"
}

has_wasm_target() {
  compgen -G "$("$1" --print sysroot)/lib/rustlib/$WASM_TARGET/lib/libstd-*.rlib" >/dev/null
}

need_wasm_target() {
  need_rust
  has_wasm_target rustc && return
  if ! { [[ -x /usr/bin/rustc ]] && has_wasm_target /usr/bin/rustc; }; then
    say "Installing Rust's WebAssembly target"
    local limit=()
    have timeout && limit=(timeout 120)
    have rustup && ${limit[@]+"${limit[@]}"} rustup target add $WASM_TARGET && return
    have apt-get || fail "please add the $WASM_TARGET target to your Rust"
    say "rustup could not; installing Debian's Rust and building the target from source"
    as_root scripts/wasm-on-debian.sh
  fi
  # Link Debian's Rust alone, so that the rest of /usr/bin does not hide newer tools.
  mkdir -p "$TOOLS/debian-rust"
  for tool in cargo cargo-clippy cargo-fmt clippy-driver rustc rustdoc rustfmt; do
    ln -sf "/usr/bin/$tool" "$TOOLS/debian-rust/"
  done
  export PATH=$TOOLS/debian-rust:$PATH
}

# cargo_tool COMMAND CRATE VERSION [FLAG]...
cargo_tool() {
  local command=$1 crate=$2 version=$3
  shift 3
  have "$command" && [[ $("$command" --version) == *" $version" ]] && return
  say "Installing $crate $version into $TOOLS (a few minutes, once)"
  # These tools run briefly, so building them fast matters more than their own speed.
  CARGO_PROFILE_RELEASE_OPT_LEVEL=${OPT_LEVEL:-0} CARGO_PROFILE_RELEASE_LTO=off \
    CARGO_PROFILE_RELEASE_CODEGEN_UNITS=16 \
    cargo install --quiet --force --root "$TOOLS" "$crate@$version" "$@"
}

need_bundler() {
  need_wasm_target
  # The wasm-bindgen command must be the same version as the crate.
  local bindgen
  bindgen=$(awk -F'"' '/^name = "wasm-bindgen"$/ { getline; print $2 }' Cargo.lock)
  OPT_LEVEL=1 cargo_tool wasm-bindgen wasm-bindgen-cli "$bindgen" --bin wasm-bindgen
  cargo_tool trunk trunk $TRUNK_VERSION --locked --no-default-features
}

need_node_packages() {
  have npm || apt_install nodejs npm
  cmp -s package-lock.json node_modules/.installed-from && return
  say "Installing the npm packages in package.json"
  npm ci --no-audit --no-fund --loglevel=error
  cp package-lock.json node_modules/.installed-from
}

need_python_packages() {
  cmp -s tests/requirements.txt "$TOOLS/python/installed-from" && return
  say "Installing the Python packages in tests/requirements.txt into $TOOLS"
  python3 -c 'import ensurepip' 2>/dev/null || apt_install python3 python3-venv
  python3 -m venv "$TOOLS/python"
  "$TOOLS/python/bin/pip" install --quiet --requirement tests/requirements.txt
  cp tests/requirements.txt "$TOOLS/python/installed-from"
}

need_chromium() {
  [[ -n ${CHROMIUM:-} ]] || have chromium || apt_install chromium fonts-dejavu-core
}

need_firefox() {
  [[ -n ${FIREFOX:-} ]] || have firefox-esr || have firefox || apt_install firefox-esr
}

# For tests/browser/rig: pseudo-terminals, a Modbus master, and a compiler for its libudev shim.
need_serial_tools() {
  local missing=()
  have socat || missing+=(socat)
  have mbpoll || missing+=(mbpoll)
  have cc || missing+=(gcc libc6-dev)
  [[ ${#missing[@]} == 0 ]] || apt_install "${missing[@]}"
}

# For tests/firmware: the AVR compiler, the Arduino core, and simavr as a library.
need_avr_tools() {
  local missing=()
  have avr-g++ || missing+=(gcc-avr avr-libc)
  [[ -d ${ARDUINO_AVR:-/usr/share/arduino/hardware/arduino/avr} ]] || missing+=(arduino-core-avr)
  [[ -d /usr/include/simavr ]] || missing+=(libsimavr-dev libelf-dev)
  [[ ${#missing[@]} == 0 ]] || apt_install "${missing[@]}"
}

need_sigrok() {
  have sigrok-cli || apt_install sigrok-cli
}

need_tshark() {
  have tshark || apt_install tshark
}

# libFuzzer is built from its C++ source.
need_fuzzer() {
  need_rust
  have c++ || apt_install g++
  cargo_tool cargo-fuzz cargo-fuzz $CARGO_FUZZ_VERSION --locked
}

# The peer of bench/identify.py. Its speed is what is measured, so it keeps its own release profile.
need_delsum() {
  have delsum && [[ $(delsum --version) == *" $DELSUM_VERSION" ]] && return
  echo '#include <gf2x.h>' | cc -E - &>/dev/null || apt_install libgf2x-dev
  say "Installing delsum $DELSUM_VERSION into $TOOLS (a few minutes, once)"
  cargo install --quiet --force --locked --root "$TOOLS" "delsum@$DELSUM_VERSION"
}
