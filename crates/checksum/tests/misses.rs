//! Missed errors and forgeries, against published figures and against trying every case.

#![cfg(feature = "alloc")]

use wirebench_checksum::{Algorithm, Damage, Kind, MissError, Share, algorithm, algorithms};

fn missed(name: &str, damage: Damage, len: usize) -> Share {
    algorithm(name).unwrap().missed(damage, len, 1).unwrap()
}

fn exact(missed: u128, total: u128) -> Share {
    Share { missed, total, is_exact: true }
}

/// For every other data of the same length, the error that makes it a right frame, in wire order.
fn passing_errors(check: &Algorithm, data: &[u8]) -> impl Iterator<Item = u128> {
    let (is_data_lsb_first, is_check_lsb_first) = match check.kind() {
        Kind::Crc(params) => (params.refin, params.refout),
        Kind::Sum(_) => (true, true),
    };
    let frame = move |data: &[u8]| {
        let value = check.compute(data);
        let reversed = value.reverse_bits() >> (128 - check.width());
        let value = if is_check_lsb_first { value } else { reversed };
        let bytes = data.iter().map(|&it| if is_data_lsb_first { it } else { it.reverse_bits() });
        bytes.rev().fold(value, |frame, byte| frame << 8 | u128::from(byte))
    };
    let original = frame(data);
    let all = (0..1u32 << (8 * data.len())).map(move |it| frame(&it.to_le_bytes()[..data.len()]));
    all.map(move |other| other ^ original).filter(|&error| error != 0)
}

fn is_case_of(damage: Damage, error: u128) -> bool {
    match damage {
        Damage::Bits(flips) => error.count_ones() == flips,
        Damage::Burst(span) => error.ilog2() - error.trailing_zeros() + 1 == span,
        Damage::Swap => false,
    }
}

#[test]
fn the_known_counts_for_48_data_bits() {
    assert_eq!(missed("crc-16/arc", Damage::Bits(4), 6), exact(364, 635_376));
    assert_eq!(missed("crc-16/modbus", Damage::Bits(4), 6), exact(364, 635_376));
    assert_eq!(missed("crc-16/xmodem", Damage::Bits(4), 6), exact(84, 635_376));
}

#[test]
fn crcs_and_xor_miss_what_trying_every_error_finds() {
    let names = [
        "xor-8",
        "crc-3/gsm",
        "crc-8/smbus",
        "crc-12/umts",
        "crc-16/modbus",
        "width=8,poly=0x1C",
        "width=20,poly=0x9",
        // Too wide for the spectrum, and sparse enough to miss some.
        "width=31,poly=0x9",
        "width=40,poly=0x4A0,refin=true",
    ];
    for check in names.map(|name| algorithm(name).unwrap()) {
        let errors: Vec<_> = passing_errors(&check, &[0x5A, 0x01]).collect();
        let bursts = (2..=16 + check.width()).map(Damage::Burst);
        for damage in (1..=6).map(Damage::Bits).chain(bursts) {
            let expected = errors.iter().filter(|&&error| is_case_of(damage, error)).count();
            let share = check.missed(damage, 2, 0).unwrap();
            assert_eq!(
                (share.missed, share.is_exact),
                (expected as u128, true),
                "{check} {damage:?}"
            );
        }
    }
}

#[test]
fn a_burst_one_longer_than_the_crc_is_missed_once_in_32768() {
    assert_eq!(missed("modbus", Damage::Burst(16), 64).fraction(), 0.0);
    assert_eq!(missed("modbus", Damage::Burst(17), 64).fraction(), 1.0 / 32768.0);
    assert_eq!(missed("modbus", Damage::Burst(64), 64).fraction(), 1.0 / 65536.0);
}

#[test]
fn the_longest_frames_do_not_overflow() {
    // Twice 2^-24, since this polynomial catches every odd error.
    let share = missed("crc-24/ble", Damage::Bits(6), 4096);
    assert!(share.is_exact && (share.fraction() * f64::from(1 << 23) - 1.0).abs() < 0.01);
}

#[test]
fn swaps_are_counted_as_in_whole_frames() {
    let data = [0x31, 0xFF, 0x00, 0x7C, 0x08];
    let sums = algorithms().iter().filter(|it| matches!(it.kind(), Kind::Sum(_))).copied();
    for check in sums.chain(["crc-3/gsm", "crc-8/lte"].map(|name| algorithm(name).unwrap())) {
        let mut expected = exact(0, 0);
        for at in 0..data.len() - 1 {
            for [first, second] in (0..=u16::MAX).map(u16::to_le_bytes).filter(|[a, b]| a != b) {
                let mut frame = data;
                (frame[at], frame[at + 1]) = (first, second);
                let before = check.compute(&frame);
                frame.swap(at, at + 1);
                expected.missed += u128::from(check.compute(&frame) == before);
                expected.total += 1;
            }
        }
        assert_eq!(check.missed(Damage::Swap, data.len(), 0), Ok(expected), "{check}");
    }
}

#[test]
fn a_sums_interval_holds_the_share_that_trying_every_case_finds() {
    let cases = [
        ("sum-8", Damage::Bits(2), 120),
        ("lrc-8", Damage::Bits(3), 560),
        ("sum-16", Damage::Burst(9), 16 << 7),
        ("fletcher-16", Damage::Bits(3), 2024),
    ];
    for (name, damage, errors) in cases {
        let check = algorithm(name).unwrap();
        let passing =
            |byte| passing_errors(&check, &[byte]).filter(|&it| is_case_of(damage, it)).count();
        let truth = (0..=255).map(passing).sum::<usize>() as f64 / f64::from(256 * errors);
        let (low, high) = missed(name, damage, 1).interval().unwrap();
        assert!(0.0 < low && low < truth && truth < high, "{name}: {truth} in {low}..{high}");
    }
}

#[test]
fn a_wide_crc_is_sampled_where_it_cannot_be_counted() {
    // x^32 + 1 misses four flips if they pair up in its 32 columns, here of 1025 bits each.
    let pairs = 1025.0 * 1024.0 / 2.0;
    let passing = 496.0 * pairs * pairs + 32.0 * pairs * 1023.0 * 1022.0 / 12.0;
    let truth = passing / (32800.0 * 32799.0 * 32798.0 * 32797.0 / 24.0);
    let (low, high) = missed("width=32,poly=1", Damage::Bits(4), 4096).interval().unwrap();
    assert!(low < truth && truth < high && high < 1.1 * low, "{truth} in {low}..{high}");
}

#[test]
fn samples_follow_their_seed() {
    let sample = |seed| algorithm("sum-8").unwrap().missed(Damage::Bits(2), 8, seed);
    assert_eq!(sample(1), sample(1));
    assert_ne!(sample(1), sample(2));
}

#[test]
fn intervals_are_wilsons() {
    let interval = |missed| Share { missed, total: 100, is_exact: false }.interval().unwrap();
    let rounded = |(low, high): (f64, f64)| format!("{low:.4} {high:.4}");
    assert_eq!(rounded(interval(0)), "0.0000 0.0370");
    assert_eq!(rounded(interval(50)), "0.4038 0.5962");
    assert_eq!(exact(1, 2).interval(), None);
}

#[test]
fn what_cannot_be_asked_is_refused() {
    let xor = algorithm("xor").unwrap();
    assert_eq!(xor.missed(Damage::Bits(2), 0, 0), Err(MissError::Length(0)));
    assert_eq!(xor.missed(Damage::Bits(7), 8, 0), Err(MissError::Unsupported));
    assert_eq!(xor.missed(Damage::Burst(17), 1, 0), Err(MissError::TooShort));
    assert_eq!(xor.missed(Damage::Swap, 1, 0), Err(MissError::TooShort));
    assert_eq!(xor.fool(&[0; 4097]), Err(MissError::Length(4097)));
}

#[test]
fn forgeries_of_short_frames_are_as_small_as_trying_everything_finds() {
    let custom = algorithm("width=12,poly=0x8A0,refin=true").unwrap();
    for check in algorithms().iter().chain([&custom]) {
        let sums_only: &[&[u8]] = &[&[0x00, 0x00], &[0xFF, 0xFF], &[0x7F, 0x81]];
        let more = if matches!(check.kind(), Kind::Sum(_)) { sums_only } else { &[] };
        for data in more.iter().chain(&[&[0xA7][..]]) {
            let fewest = passing_errors(check, data).map(u128::count_ones).min().unwrap();
            let forgery = check.fool(data).unwrap();
            assert_eq!((forgery.flips, forgery.fewest_possible), (fewest, fewest), "{check}");
        }
    }
}

#[test]
fn forgeries_of_longer_frames_have_the_crcs_hamming_distance() {
    // CRC-32's distance is 8 up to 91 data bits, 6 up to 268, 5 up to 2974, and then 4.
    let cases = [
        ("xor", 6, 2),
        ("crc-16/modbus", 6, 4),
        ("crc-16/dnp", 16, 6),
        ("crc-16/xmodem", 4096, 2),
        ("crc-32", 11, 8),
        ("crc-32", 33, 6),
        ("crc-32", 34, 5),
        ("crc-32", 372, 4),
    ];
    for (name, len, distance) in cases {
        let forgery = algorithm(name).unwrap().fool(&vec![0x42; len]).unwrap();
        assert_eq!((forgery.flips, forgery.fewest_possible), (distance, distance), "{name} {len}");
    }
}

#[test]
fn a_forgery_keeps_the_check_where_there_is_room() {
    let (crc, data) = (algorithm("modbus").unwrap(), [1, 3, 0, 0x6B, 0, 2]);
    let forgery = crc.fool(&data).unwrap();
    assert_ne!(forgery.data, data);
    assert_eq!(forgery.check, crc.compute(&data));
}

#[test]
fn a_search_that_is_cut_short_says_so() {
    let forgery = algorithm("crc-64/xz").unwrap().fool(&[0; 64]).unwrap();
    assert!(4 < forgery.fewest_possible && forgery.fewest_possible < forgery.flips, "{forgery:?}");
}
