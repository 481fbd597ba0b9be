#!/usr/bin/env bash
# Builds bench/kernels into target/kernels/, twice. `./dev` runs this, with the tools on the path.
#
#   shipped   with the app's profile and wasm-opt settings, so that it measures what the app has
#   scalar    for the peers: fully optimised, but without SIMD, so that no loop can be vectorised
#
# Given `frames`, it builds bench/frames instead, as shipped.
set -euo pipefail
cd "$(dirname "$0")/.."

readonly OUT=target/kernels
readonly CRATE=${1:-kernels}

# The value of one of Trunk's attributes in index.html.
trunk_setting() {
  sed -n "s/.* $1=\"\(.*\)\"/\1/p" index.html | tail -n 1
}

# build NAME WASM_OPT_FLAG...
build() {
  local name=$1
  shift
  cargo build --locked --profile web --target wasm32-unknown-unknown --package "wirebench-$CRATE"
  wasm-bindgen --target web --no-typescript --out-dir $OUT --out-name "$name" \
    "${CARGO_TARGET_DIR:-target}/wasm32-unknown-unknown/web/wirebench_$CRATE.wasm"
  wasm-opt "$@" "$OUT/${name}_bg.wasm" --output "$OUT/${name}_bg.wasm"
}

read -ra params <<<"$(trunk_setting data-wasm-opt-params)"
build "${1:-shipped}" "-O$(trunk_setting data-wasm-opt)" "${params[@]}"
[[ $CRATE == kernels ]] || exit 0

# RUSTFLAGS replaces the flags in .cargo/config.toml. wasm-opt refuses any SIMD that is left.
CARGO_TARGET_DIR=$OUT/scalar-build RUSTFLAGS=-Ctarget-cpu=generic CARGO_PROFILE_WEB_OPT_LEVEL=3 \
  build scalar -O3 "${params[@]}" --disable-simd
