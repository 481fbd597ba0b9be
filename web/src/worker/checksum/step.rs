//! One byte's step, ready to draw.

use wirebench_checksum::{Algorithm, algorithm};

use crate::api::checksum::{Register, RegisterState, Shift, Stepped};

/// The bytes are shown a row at a time.
const ROW: usize = 16;

pub fn stepped(name: &str, bytes: &[u8], offset: usize) -> Option<Stepped> {
    let algorithm = algorithm(name).ok()?;
    let step = algorithm.step(bytes, offset)?;
    let nearby = bytes.iter().enumerate().skip(offset / ROW * ROW).take(ROW);
    Some(Stepped {
        offset,
        nearby: nearby.map(|(offset, byte)| (offset, format!("{byte:02X}"))).collect(),
        working: step.working,
        finishing: step.finishing,
        check: algorithm.hex(step.check).to_string(),
        register: step.register.map(|it| register(&algorithm, &it)),
    })
}

fn register(algorithm: &Algorithm, register: &wirebench_checksum::Register) -> Register {
    let (width, shifts_right) = (algorithm.width(), register.shifts_right);
    let flowing = |value: u128| {
        let bits = (0..width).map(|cell| if shifts_right { width - 1 - cell } else { cell });
        bits.map(|bit| value >> bit & 1 == 1).collect()
    };
    let state = |value, shift| RegisterState {
        bits: flowing(value),
        hex: algorithm.hex(value).to_string(),
        shift,
    };
    let mut states = vec![state(register.before, None)];
    for wirebench_checksum::Shift { bit, input, feedback, after } in register.shifts {
        states.push(state(after, Some(Shift { bit, input, leaving: input != feedback, feedback })));
    }
    Register { shifts_right, taps: flowing(register.taps), states }
}
