//! Devices with a format drawn at random.

use std::ops::Range;

use fastrand::Rng;

use crate::check::Check;

/// What a device is doing while it is heard.
#[derive(Clone, Copy, PartialEq)]
pub enum Day {
    /// That of the capture, on which it may keep to a few sizes.
    First,
    /// Any other, on which it sends all sizes that its format allows.
    Later,
    /// The same, among others of its kind with other addresses.
    InCompany,
}

pub struct Frame {
    pub bytes: Vec<u8>,
    /// From the first byte that its check covers, through the check.
    pub guarded: Range<usize>,
}

#[derive(Debug)]
pub struct Device {
    start: Vec<u8>,
    header: Vec<Header>,
    data: Data,
    /// Those of its data on the first day.
    sizes: Vec<usize>,
    /// What comes between data and check, uncovered.
    separator: Vec<u8>,
    check: Check,
    check_from: usize,
    check_is_little: bool,
    spelling: Spelling,
    end: Vec<u8>,
}

#[derive(Clone, Copy, Debug)]
enum Header {
    /// It counts the data and `more` bytes besides.
    Length {
        width: usize,
        is_little: bool,
        more: usize,
    },
    Address(u8),
    Type([u8; 4]),
    Counter(u8),
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Data {
    Random,
    Small,
    MostlyZero,
    /// Words that drift, high byte first.
    Readings,
    Counting,
    WithStartBytes,
    Text,
    HexDigits,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Spelling {
    Raw,
    Hex,
    LowercaseHex,
}

fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())]
}

impl Device {
    pub fn random(rng: &mut Rng) -> Self {
        if rng.u8(..6) == 0 { Self::sentences(rng) } else { Self::binary(rng) }
    }

    fn binary(rng: &mut Rng) -> Self {
        use Data::*;
        let usual: [&[u8]; 6] = [b"\xAA\x55", b"\x02", b"\x7E", b"\xFF\xFF", b"\xA5", b"\x5A\xA5"];
        let start = match rng.u8(..3) {
            0 => pick(rng, &usual).to_vec(),
            _ => (0..rng.usize(1..=4)).map(|_| rng.u8(..)).collect(),
        };
        let any = [rng.u8(..)];
        let end = pick::<&[u8]>(rng, &[b"", b"", b"", b"", b"\x03", b"\r\n", &any, &any]).to_vec();
        let check = Check::random(rng);

        let (small, types) = (rng.u8(1..16), [(); 4].map(|()| rng.u8(..) >> pick(rng, &[0, 4])));
        let address = Header::Address(pick(rng, &[0, 1, small, small, any[0] ^ 0x5C]));
        let mut header = vec![address, Header::Type(types), Header::Counter(rng.u8(..))];
        header.retain(|_| rng.u8(..5) < 2);
        let mut data_at = start.len() + header.len();
        let mut sizes = vec![rng.usize(2..=24)];
        if rng.u8(..4) > 0 {
            let (width, index) = (rng.usize(1..=2), rng.usize(..=header.len()));
            let at = start.len() + index;
            data_at += width;
            let before = data_at - pick(rng, &[0, start.len(), at, at + width, data_at, data_at]);
            let check_len = check.of(&[]).len();
            let more = before + pick(rng, &[0, 0, check_len, check_len + end.len()]);
            header.insert(index, Header::Length { width, is_little: rng.bool(), more });
            sizes = match rng.u8(..8) {
                0 => sizes,
                1 | 2 => (0..3).map(|_| rng.usize(1..=20)).collect(),
                3 => (0..=120).collect(),
                _ => (rng.usize(0..4)..=rng.usize(8..=32)).collect(),
            };
        }

        let anywhere = rng.usize(..=data_at);
        let kinds = [Random, Random, Small, MostlyZero, Readings, Counting, WithStartBytes, Text];
        Self {
            check_from: pick(rng, &[0, start.len(), start.len(), data_at, anywhere]),
            check_is_little: rng.bool(),
            data: pick(rng, &kinds),
            separator: pick::<&[u8]>(rng, &[b"", b"", b"", b"", b"", b"", b"", b"\x03"]).to_vec(),
            spelling: Spelling::Raw,
            start,
            header,
            sizes,
            check,
            end,
        }
    }

    fn sentences(rng: &mut Rng) -> Self {
        let start = pick(rng, &["$", "$", ":", "#", "!", "@", "\x02", ">>", "", ""]);
        let data = pick(rng, &[Data::Text, Data::Text, Data::Text, Data::HexDigits]);
        let sizes = if rng.u8(..5) == 0 { 12..13 } else { 6..rng.usize(12..60) };
        Self {
            start: start.into(),
            header: Vec::new(),
            data,
            sizes: sizes.collect(),
            separator: pick(rng, &["*", "*", "", ",", "|"]).into(),
            check: Check::random(rng),
            check_from: pick(rng, &[0, start.len(), start.len()]),
            check_is_little: false,
            spelling: pick(rng, &[Spelling::Hex, Spelling::Hex, Spelling::LowercaseHex]),
            end: pick(rng, &["\r\n", "\r\n", "\n", "\r", "\x03"]).into(),
        }
    }

    pub fn frames(&self, count: usize, day: Day, rng: &mut Rng) -> Vec<Frame> {
        (0..count).map(|number| self.frame(number, day, rng)).collect()
    }

    fn frame(&self, number: usize, day: Day, rng: &mut Rng) -> Frame {
        let data = self.data(self.size(day, rng), number, rng);
        let mut bytes = self.start.clone();
        for header in &self.header {
            match *header {
                Header::Length { width, is_little, more } => {
                    let length = (data.len() + self.separator.len() + more) as u16;
                    bytes.extend(ordered(&length.to_be_bytes()[2 - width..], is_little));
                }
                // If the check does not cover it, no capture could tell it from a start byte.
                Header::Address(_) if day == Day::InCompany && self.check_from <= bytes.len() => {
                    bytes.push(rng.u8(1..32));
                }
                Header::Address(address) => bytes.push(address),
                Header::Type(types) => bytes.push(pick(rng, &types)),
                Header::Counter(first) => bytes.push(first.wrapping_add(number as u8)),
            }
        }
        bytes.extend(data);

        let check = ordered(&self.check.of(&bytes[self.check_from..]), self.check_is_little);
        bytes.extend(&self.separator);
        for byte in check {
            match self.spelling {
                Spelling::Raw => bytes.push(byte),
                Spelling::Hex => bytes.extend(format!("{byte:02X}").bytes()),
                Spelling::LowercaseHex => bytes.extend(format!("{byte:02x}").bytes()),
            }
        }
        let guarded = self.check_from..bytes.len();
        bytes.extend(&self.end);
        Frame { bytes, guarded }
    }

    fn size(&self, day: Day, rng: &mut Rng) -> usize {
        let width = self.header.iter().find_map(|header| match header {
            Header::Length { width, .. } => Some(*width),
            _ => None,
        });
        match (width, rng.u8(..10)) {
            _ if day == Day::First => pick(rng, &self.sizes),
            (None, _) if self.spelling != Spelling::Raw => rng.usize(4..80),
            (Some(2), 0) => rng.usize(256..400),
            (Some(_), 1..4) => rng.usize(0..60),
            _ => pick(rng, &self.sizes),
        }
    }

    fn data(&self, len: usize, number: usize, rng: &mut Rng) -> Vec<u8> {
        let mut data = Vec::new();
        while data.len() < len {
            let index = data.len();
            match self.data {
                Data::Small => data.push(rng.u8(..16)),
                Data::MostlyZero if rng.u8(..4) > 0 => data.push(0),
                Data::Readings => data.extend((150 * index as u16 + rng.u16(..40)).to_be_bytes()),
                Data::Counting => data.push((3 * number + index) as u8),
                Data::WithStartBytes if rng.u8(..8) == 0 => data.extend(&self.start),
                Data::Random | Data::MostlyZero | Data::WithStartBytes => data.push(rng.u8(..)),
                Data::Text if index == 0 => data.extend(pick(rng, &["PT,", "PH,", "PWR,"]).bytes()),
                Data::Text => data.extend(format!("{:.1},", 200.0 * rng.f32() - 50.0).bytes()),
                Data::HexDigits => data.push(pick(rng, b"0123456789ABCDEF")),
            }
        }
        data.truncate(len);
        data
    }
}

fn ordered(high_first: &[u8], is_little: bool) -> Vec<u8> {
    if is_little { high_first.iter().rev().copied().collect() } else { high_first.to_vec() }
}
