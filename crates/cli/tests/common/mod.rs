//! Runs the command.

use std::io::Write;
use std::process::{Child, Command, Stdio};

pub struct Ran {
    pub status: i32,
    pub out: String,
    pub errors: String,
}

pub fn start(arguments: &str, input: &[u8]) -> Child {
    let mut child = Command::new(env!("CARGO_BIN_EXE_wirebench"))
        .args(arguments.split_whitespace())
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    // A call that is refused may end before it has read everything.
    let _ = child.stdin.take().unwrap().write_all(input);
    child
}

pub fn run(arguments: &str, input: impl AsRef<[u8]>) -> Ran {
    let output = start(arguments, input.as_ref()).wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Ran {
        status: output.status.code().unwrap(),
        out: text(output.stdout),
        errors: text(output.stderr),
    }
}
