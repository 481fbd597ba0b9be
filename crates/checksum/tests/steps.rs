//! Stepping arrives where computing does.

#![cfg(feature = "alloc")]

use wirebench_checksum::{algorithm, algorithms};

#[test]
fn each_step_gives_the_check_of_the_bytes_so_far() {
    let mut rng = fastrand::Rng::with_seed(2);
    let bytes: Vec<u8> = (0..140).map(|_| rng.u8(..)).collect();
    for algorithm in algorithms() {
        for offset in 0..bytes.len() {
            let step = algorithm.step(&bytes, offset).unwrap();
            assert_eq!(step.check, algorithm.compute(&bytes[..=offset]), "{algorithm} at {offset}");
        }
        assert_eq!(algorithm.step(&bytes, bytes.len()), None);
    }
}

#[test]
fn the_register_moves_as_it_is_drawn() {
    let bytes = b"123456789";
    for crc in algorithms().iter().filter(|it| it.name().unwrap().starts_with("CRC")) {
        let top = crc.width() - 1;
        let mut value = crc.step(bytes, 0).unwrap().register.unwrap().before;
        for (offset, byte) in bytes.iter().enumerate() {
            let register = crc.step(bytes, offset).unwrap().register.unwrap();
            assert_eq!(register.before, value, "{crc}");
            for shift in register.shifts {
                let (leaving, moved) = match register.shifts_right {
                    true => (value & 1, value >> 1),
                    false => (value >> top, (value & !(1 << top)) << 1),
                };
                assert_eq!(shift.input, byte >> shift.bit & 1 == 1, "{crc}");
                assert_eq!(shift.feedback, shift.input != (leaving == 1), "{crc}");
                value = if shift.feedback { moved ^ register.taps } else { moved };
                assert_eq!(shift.after, value, "{crc}");
            }
        }
    }
}

#[test]
fn the_working_is_written_out() {
    let cases: [(&str, &[u8], &[&str]); 5] = [
        ("modbus", &[0x02], &["02 takes FFFF to 813E"]),
        ("lrc", &[0xF0, 0x21], &["a = (F0 + 21) mod 100 = 11", "11 negated = EF"]),
        ("crc-12/umts", &[0x01], &["01 takes 000 to 80F", "80F reversed = F01"]),
        (
            "fletcher-16",
            &[0x01, 0x02],
            &["a = (01 + 02) mod FF = 03", "b = (01 + 03) mod FF = 04", "b then a = 0403"],
        ),
        (
            "internet",
            &[0xF0, 0x00, 0x20, 0x01],
            &["a = F000 + 2001, and its carry 1 = 1002", "1002 inverted = EFFD"],
        ),
    ];
    for (name, bytes, expected) in cases {
        let step = algorithm(name).unwrap().step(bytes, bytes.len() - 1).unwrap();
        assert_eq!([step.working, step.finishing].concat(), expected);
    }
}
