#!/usr/bin/env bash
# Fuzzes one target, or each in turn: scripts/fuzz.sh [TARGET|all] [SECONDS]. Run it as `./dev fuzz`.
set -euo pipefail

seconds=${2:-60}
read -rd "" -a targets < <(cargo fuzz list) || true
if [[ ! $seconds =~ ^[1-9][0-9]*$ || " all ${targets[*]} " != *" ${1:-all} "* ]]; then
  echo "usage: ./dev fuzz [TARGET] [SECONDS], where TARGET is all or one of: ${targets[*]}" >&2
  exit 2
fi
[[ ${1:-all} == all ]] || targets=("$1")

work=$PWD/target/fuzz
# The code is safe Rust, so a sanitizer would find nothing that its own checks do not.
# Without one, cargo-fuzz also runs on stable Rust. The dev profile checks for overflow.
flags=(--sanitizer none --dev --features libfuzzer --target-dir "$work")
caps=(-max_total_time="$seconds" -timeout=25 -rss_limit_mb=1024 -max_len=4096)

cargo run --locked --quiet --package wirebench-fuzz --example seed -- "$work/corpus"
cargo fuzz build "${flags[@]}"
failed=()
for target in "${targets[@]}"; do
  log=$work/$target.log
  if cargo fuzz run "${flags[@]}" "$target" "$work/corpus/$target" -- "${caps[@]}" &>"$log"; then
    echo "$target: $(grep '^Done' "$log")"
  else
    tail -n 40 "$log"
    failed+=("$target")
  fi
done
if ((${#failed[@]})); then
  echo "Faults in: ${failed[*]}. Their inputs are in fuzz/artifacts/." >&2
  exit 1
fi
