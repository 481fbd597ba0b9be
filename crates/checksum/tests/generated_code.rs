//! The code for every algorithm compiles without a warning, and computes what we do.

#![cfg(feature = "alloc")]

use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use wirebench_checksum::{Algorithm, CrcParams, Language, algorithms};

/// Each program prints every check of these many bytes of the data.
const LENGTHS: [usize; 5] = [0, 1, 2, 9, 701];

fn data() -> Vec<u8> {
    let mut rng = fastrand::Rng::with_seed(3);
    (0..701).map(|_| rng.u8(..)).collect()
}

/// The named ones, and custom CRCs with each reflection on both sides of each type's size.
fn subjects() -> Vec<Algorithm> {
    let mut rng = fastrand::Rng::with_seed(4);
    let mut all = algorithms().to_vec();
    for width in [1, 7, 8, 9, 16, 17, 32, 33, 64, 65, 128] {
        for (refin, refout) in [(false, false), (false, true), (true, false), (true, true)] {
            let [poly, init, xorout] = [0; 3].map(|_| rng.u128(..) >> (128 - width));
            let params = CrcParams { width, poly: poly | 1, init, refin, refout, xorout };
            all.push(Algorithm::from_params(params).unwrap());
        }
    }
    all
}

/// All the functions, renamed since custom ones share names, and what `call` makes of each name.
fn functions_and_calls(language: Language, call: fn(&str) -> String) -> (String, String) {
    let (mut functions, mut calls) = (String::new(), String::new());
    for (index, algorithm) in subjects().iter().enumerate() {
        let code = algorithm.code(language);
        let signature = code.lines().find(|line| line.contains("data")).unwrap();
        let name = signature.split('(').next().unwrap().rsplit(' ').next().unwrap();
        let unique = format!("{name}_{index}");
        functions += &code.replacen(&format!("{name}("), &format!("{unique}("), 1);
        writeln!(calls, "    {}", call(&unique)).unwrap();
    }
    (functions, calls)
}

fn save(name: &str, program: String) -> PathBuf {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    fs::write(&path, program).unwrap();
    path
}

fn run(command: &mut Command) -> String {
    let output = command.output().unwrap_or_else(|cause| panic!("{command:?}: {cause}"));
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

fn assert_prints_our_checks(command: &mut Command) {
    let (printed, data) = (run(command), data());
    let mut values = printed.lines().map(|line| u128::from_str_radix(line, 16).unwrap());
    for len in LENGTHS {
        for algorithm in subjects() {
            assert_eq!(values.next(), Some(algorithm.compute(&data[..len])), "{algorithm}, {len}");
        }
    }
}

fn listed(values: impl std::fmt::Debug) -> String {
    format!("{values:?}").replace(['[', ']'], "")
}

#[test]
fn c() {
    let (functions, calls) =
        functions_and_calls(Language::C, |name| format!("show({name}(data, lengths[i]));"));
    let (data, lengths, count) = (listed(data()), listed(LENGTHS), LENGTHS.len());
    let program = format!(
        r#"{functions}
        #include <stdio.h>
        static void show(unsigned __int128 value) {{
            printf("%llX%016llX\n", (unsigned long long)(value >> 64), (unsigned long long)value);
        }}
        int main(void) {{
            const uint8_t data[] = {{{data}}};
            const size_t lengths[] = {{{lengths}}};
            for (int i = 0; i < {count}; i++) {{ {calls} }}
        }}"#
    );
    let source = save("checks_in_c.c", program);
    let binary = source.with_extension("exe");
    let flags = ["-std=c99", "-Wall", "-Wextra", "-Werror", "-o"];
    run(Command::new("cc").args(flags).arg(&binary).arg(source));
    assert_prints_our_checks(&mut Command::new(binary));
}

#[test]
fn rust() {
    let (functions, calls) =
        functions_and_calls(Language::Rust, |name| format!("show({name}(&data[..len]).into());"));
    let data = data();
    let program = format!(
        r#"{functions}
        fn show(value: u128) {{ println!("{{value:X}}"); }}
        fn main() {{
            let data = {data:?};
            for len in {LENGTHS:?} {{ {calls} }}
        }}"#
    );
    let source = save("checks_in_rust.rs", program);
    let binary = source.with_extension("exe");
    run(Command::new("rustc").args(["--deny", "warnings", "-o"]).arg(&binary).arg(source));
    assert_prints_our_checks(&mut Command::new(binary));
}

#[test]
fn python() {
    let (functions, calls) =
        functions_and_calls(Language::Python, |name| format!("print('%X' % {name}(data[:n]))"));
    let program = format!("{functions}data = bytes({:?})\nfor n in {LENGTHS:?}:\n{calls}", data());
    let source = save("checks_in_python.py", program);
    assert_prints_our_checks(Command::new("python3").args(["-W", "error"]).arg(source));
}
