#!/usr/bin/env bash
# Builds the command from what `cargo package` makes, outside the checkout, after adding a protocol
# to it just as docs/adding-a-protocol.md says. `./dev test core` runs this.
set -euo pipefail
cd "$(dirname "$0")/.."

readonly CRATES=(wirebench wirebench-{capture,checksum,infer,protocol,sim})
readonly GUIDE=$PWD/docs/adding-a-protocol.md
readonly TARGET=${CARGO_TARGET_DIR:-$PWD/target}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# The lines of the guide's block that opens with these words.
block() {
  awk -v opener="\`\`\`$1" '/^```/ { inside = $0 == opener; next } inside' "$GUIDE"
}

cargo package --quiet --locked --allow-dirty --no-verify "${CRATES[@]/#/--package=}"
cp Cargo.lock "$work"
cd "$work"
printf '[workspace]\nmembers = ["wirebench*"]\nresolver = "3"\n[patch.crates-io]\n' >Cargo.toml
for crate in "${CRATES[@]}"; do
  mkdir "$crate"
  version=$(sed -n 's/^version = "\(.*\)"/\1/p' "$OLDPWD/Cargo.toml")
  tar -xzmf "$TARGET/package/$crate-$version.crate" --strip-components=1 -C "$crate"
  [[ -s $crate/README.md && -s $crate/LICENSE-MIT && -s $crate/LICENSE-APACHE ]]
  [[ $crate == wirebench ]] || echo "$crate.path = \"$crate\"" >>Cargo.toml
done

mkdir wirebench-protocol/src/beacon
for file in beacon/mod.rs beacon/dialect.rs; do
  block "rust $file" >"wirebench-protocol/src/$file"
done
awk -v line="$(block 'rust line')" '
  $0 == "register! {" { inside = 1 }
  inside && $0 == "}" { print line; inside = 0 }
  { print }' wirebench-protocol/src/lib.rs >lib.rs
mv lib.rs wirebench-protocol/src/lib.rs

export CARGO_TARGET_DIR=$TARGET/packaged CARGO_PROFILE_DEV_DEBUG=false
cargo test --quiet --package wirebench-protocol --package wirebench --test properties --test command
block console | sed -n 's/^\$ //p' | PATH=$CARGO_TARGET_DIR/debug:$PATH bash -e >printed
block console | grep -v '^\$ ' | diff - printed
