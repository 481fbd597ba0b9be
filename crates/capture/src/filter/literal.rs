//! A value as the user wrote it. One field may be a number in one message and bytes in another,
//! so it keeps every meaning that it could have.

use std::cmp::Ordering;

use wirebench_protocol::Value;

/// In seconds.
const UNITS: [(&str, f64); 6] =
    [("us", 1e-6), ("µs", 1e-6), ("ms", 1e-3), ("s", 1.0), ("min", 60.0), ("h", 3600.0)];

#[derive(Clone, Debug, Default)]
pub struct Literal {
    pub number: Option<Number>,
    /// A ninth bit is 0x100.
    pub characters: Option<Vec<u16>>,
    /// In lower case.
    pub text: String,
}

#[derive(Clone, Copy, Debug)]
pub enum Number {
    Whole(i128),
    Real(f64),
}

impl Literal {
    pub fn word(word: &str) -> Self {
        let text = word.to_lowercase();
        Self { number: Number::parse(&text), characters: hex(&text), text }
    }

    pub fn quoted(text: &str) -> Self {
        let characters = Some(text.bytes().map(u16::from).collect());
        Self { number: None, characters, text: text.to_lowercase() }
    }

    /// `50ms`, or a plain number of seconds.
    pub fn time(word: &str) -> Self {
        let text = word.to_lowercase();
        let in_seconds = |&(unit, size): &(&str, f64)| {
            Some(Number::Real(Number::parse(text.strip_suffix(unit)?)?.real() * size))
        };
        let number = UNITS.iter().find_map(in_seconds).or_else(|| Number::parse(&text));
        Self { number, characters: None, text }
    }
}

pub fn is_unit(word: &str) -> bool {
    UNITS.iter().any(|(unit, _)| word.eq_ignore_ascii_case(unit))
}

/// `3`, `03`, `0x03`, `0103`, or `145` for a character with a ninth bit.
pub fn hex(word: &str) -> Option<Vec<u16>> {
    let word = word.to_ascii_lowercase();
    let digits = word.strip_prefix("0x").unwrap_or(&word);
    if !digits.bytes().all(|digit| digit.is_ascii_hexdigit()) {
        return None;
    }
    let width = match digits.len() {
        0 => return None,
        len @ (1 | 3) => len,
        _ => 2,
    };
    let character = |at| u16::from_str_radix(digits.get(at..at + width)?, 16).ok();
    (0..digits.len()).step_by(width).map(|at| character(at).filter(|it| *it < 0x200)).collect()
}

impl Number {
    /// `text` is in lower case.
    pub fn parse(text: &str) -> Option<Self> {
        if let Some(digits) = text.strip_prefix("0x") {
            return u64::from_str_radix(digits, 16).ok().map(|whole| Self::Whole(whole.into()));
        }
        let whole = text.parse::<u64>().map(i128::from).ok();
        let real = || text.parse().ok().filter(|real: &f64| real.is_finite());
        whole.map(Self::Whole).or_else(|| real().map(Self::Real))
    }

    pub fn of(value: &Value) -> Option<Self> {
        match *value {
            Value::Number(number) => Some(Self::Whole(number.into())),
            Value::Signed(number) => Some(Self::Whole(number.into())),
            Value::Real(number) => Some(Self::Real(number)),
            _ => None,
        }
    }

    pub fn real(self) -> f64 {
        match self {
            Self::Whole(whole) => whole as f64,
            Self::Real(real) => real,
        }
    }

    /// A scaled number or a float equals the decimal that it is shown as.
    pub fn compare(self, wanted: Self) -> Option<Ordering> {
        let (own, other) = (self.real(), wanted.real());
        let is_near = (own - other).abs() <= 1e-12 * other.abs() || own == f64::from(other as f32);
        match (self, wanted) {
            (Self::Whole(own), Self::Whole(other)) => Some(own.cmp(&other)),
            (Self::Real(_), _) if is_near => Some(Ordering::Equal),
            _ => own.partial_cmp(&other),
        }
    }
}
