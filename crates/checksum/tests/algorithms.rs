//! The named algorithms and custom CRCs, against published values and the `crc` crate.

use wirebench_checksum::{Algorithm, CrcParams, Kind, algorithm, algorithms};

fn by_crc_crate(params: CrcParams, bytes: &[u8]) -> u128 {
    let CrcParams { width, poly, init, refin, refout, xorout } = params;
    let width = width as u8;
    let theirs = crc::Algorithm { width, poly, init, refin, refout, xorout, check: 0, residue: 0 };
    crc::Crc::<u128>::new(Box::leak(Box::new(theirs))).checksum(bytes)
}

#[test]
fn published_values() {
    let cases: [(&str, &[u8], u128); 16] = [
        ("amasp-1", b"123456789", 0x31),
        ("amasp-2", b"123456789", 0x01DD),
        ("amasp-3", b"123456789", 0xFE23),
        ("amasp-4", b"abcde", 0xC8F0),
        ("amasp-5", b"123456789", 0x4B37),
        ("modbus-lrc", &[0x11, 0x03, 0x00, 0x6B, 0x00, 0x03], 0x7E),
        ("xor-8/inverted", b"123456789", 0xCE),
        ("sum-8/ones-complement", b"123456789", 0x22),
        ("sum-16/ones-complement", b"123456789", 0xFE22),
        ("ubx", &[0x0A, 0x04, 0x00, 0x00], 0x340E),
        ("fletcher-32", b"abcde", 0xF04F_C729),
        ("adler-32", b"Wikipedia", 0x11E6_0398),
        ("internet", &[0x00, 0x01, 0xF2, 0x03, 0xF4, 0xF5, 0xF6, 0xF7], 0x220D),
        ("crc-3/gsm", b"123456789", 4),
        ("crc-12/umts", b"123456789", 0xDAF),
        ("crc-82/darc", b"123456789", 0x9EA8_3F62_5023_801F_D612),
    ];
    for (name, bytes, value) in cases {
        assert_eq!(algorithm(name).unwrap().compute(bytes), value, "{name}");
    }
}

#[test]
fn every_width_and_reflection_agrees_with_the_crc_crate_with_and_without_tables() {
    let mut rng = fastrand::Rng::with_seed(1);
    for width in 1..=128 {
        for (refin, refout) in [(false, false), (false, true), (true, false), (true, true)] {
            let [poly, init, xorout] = [0; 3].map(|_| rng.u128(..) >> (128 - width));
            let params = CrcParams { width, poly: poly.max(1), init, refin, refout, xorout };
            let ours = Algorithm::from_params(params).unwrap();
            for len in [0, 1, 127, 128, rng.usize(129..600)] {
                let bytes: Vec<u8> = (0..len).map(|_| rng.u8(..)).collect();
                assert_eq!(ours.compute(&bytes), by_crc_crate(params, &bytes), "{params}, {len}");
            }
        }
    }
}

#[test]
fn every_name_alias_and_set_of_parameters_leads_to_its_own_algorithm() {
    for known in algorithms() {
        for name in known.aliases().iter().chain(&known.name()) {
            assert_eq!(algorithm(name), Ok(*known), "{name}");
            assert_eq!(algorithm(&name.to_lowercase().replace(['-', '/'], "_")), Ok(*known));
        }
        if let Kind::Crc(params) = known.kind() {
            assert_eq!(algorithm(&params.to_string()), Ok(*known));
        }
    }
}

#[test]
fn an_unnamed_crc_displays_as_what_parses_back() {
    let custom = algorithm("width=10 poly=0x7 refin=TRUE").unwrap();
    let written = "width=10,poly=0x007,init=0x000,refin=true,refout=true,xorout=0x000";
    assert_eq!((custom.name(), custom.to_string().as_str()), (None, written));
    assert_eq!(written.parse(), Ok(custom));
}

#[test]
fn mistakes_are_named() {
    let cases = [
        ("crc-16/modbsu", "the nearest: CRC-16/MODBUS"),
        ("ccitt", "CRC-16/CCITT-FALSE, CRC-16/CCITT"),
        ("width=0,poly=1", "width must be 1 to 128"),
        ("width=4294967304,poly=1", "width must be 1 to 128"),
        ("width=16,poly=0x18005", "leave out its top bit"),
        ("width=8,poly=7,init=0x100", "init does not fit in 8 bits"),
        ("width=8,poly=0", "poly must not be 0"),
        ("width=8", "poly is missing"),
        ("width=8,poly=7,poly=7", "poly is given twice"),
        ("width=8,poly=1D", "poly must be a number"),
        ("width=8,poly=7,refin=yes", "refin must be true or false"),
        ("width=8,polly=7", "parameter 2 is not one of"),
    ];
    for (text, expected) in cases {
        let message = algorithm(text).unwrap_err().to_string();
        assert!(message.contains(expected), "{text}: {message}");
    }
    for unlike in ["", "sha256"] {
        assert_eq!(algorithm(unlike).unwrap_err().to_string(), "no check has that name");
    }
}

#[test]
fn a_line_of_the_catalogue_is_taken_as_it_is() {
    let line = r#"width=16 poly=0x8005 init=0xffff refin=true refout=true xorout=0x0000 check=0x4b37 residue=0x0000 name="CRC-16/MODBUS""#;
    assert_eq!(algorithm(line).unwrap().compute(b"123456789"), 0x4B37);
}
