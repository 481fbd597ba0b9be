//! A typed, scaled value at a place: from items to a number, and back.

use wirebench_capture::ByteOrder;
use wirebench_protocol::machine::Place;

use super::WatchRow;
use crate::FieldError;
use crate::bus::Bus;

pub const TYPES: [&str; 10] = [
    "uint16", "int16", "uint32", "int32", "float32", "uint64", "int64", "float64", "uint8", "int8",
];
/// The names of [`ByteOrder::ALL`].
pub const ORDERS: [&str; 4] = ["ABCD", "CDAB", "BADC", "DCBA"];

#[derive(Clone, Copy, Debug, PartialEq)]
enum Family {
    Bit,
    Unsigned,
    Signed,
    Float,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Point {
    pub place: Place,
    /// How many of its area's items it takes.
    pub count: u16,
    pub is_writable: bool,
    family: Family,
    /// In bytes: of the value, and of one item.
    width: usize,
    item_width: usize,
    order: ByteOrder,
    scale: f64,
}

/// A number as spreadsheets write it in any locale.
fn decimal(text: &str) -> Option<f64> {
    text.trim().replace(',', ".").parse().ok().filter(|number: &f64| number.is_finite())
}

fn whole(text: &str) -> Option<i128> {
    match text.trim().to_ascii_lowercase().as_str() {
        "on" | "true" => Some(1),
        "off" | "false" => Some(0),
        text => match text.strip_prefix("0x") {
            Some(digits) => i128::from_str_radix(digits, 16).ok(),
            None => text.parse().ok(),
        },
    }
}

fn one_of(field: &str, text: &str, names: &[&str]) -> Result<usize, FieldError> {
    let index = names.iter().position(|name| name.eq_ignore_ascii_case(text.trim()));
    index.ok_or_else(|| FieldError::new(field, format!("is not one of {}", names.join(", "))))
}

fn parse_type(text: &str) -> Result<(Family, usize), FieldError> {
    let name = TYPES[one_of("type", text, &TYPES)?];
    let (letters, bits) = name.split_at(name.find(char::is_numeric).unwrap_or(0));
    let family = match letters {
        "uint" => Family::Unsigned,
        "int" => Family::Signed,
        _ => Family::Float,
    };
    Ok((family, bits.parse().unwrap_or(8) / 8))
}

impl Point {
    pub(crate) fn new(row: &WatchRow, bus: &Bus) -> Result<Self, FieldError> {
        let place = bus.place(&row.device, &row.area, &row.address)?;
        let area = bus.areas()[place.area];
        let is_writable = area.most_written > 0;
        let (family, order) = (Family::Bit, ByteOrder::Abcd);
        let bit = Self {
            place,
            count: 1,
            is_writable,
            family,
            width: 1,
            item_width: 1,
            order,
            scale: 1.0,
        };
        if area.bits == 1 {
            return Ok(bit);
        }

        let (family, width) = parse_type(&row.kind)?;
        let item_width = usize::from(area.bits / 8);
        if width < item_width {
            return Err(FieldError::new("type", format!("is narrower than {} bits", area.bits)));
        }
        let count = (width / item_width) as u16;
        if place.address.checked_add(count - 1).is_none() {
            return Err(FieldError::new("address", "leaves no room for this type before 65535"));
        }
        let order = ByteOrder::ALL[one_of("order", &row.order, &ORDERS)?];
        let scale = if row.scale.trim().is_empty() { Some(1.0) } else { decimal(&row.scale) };
        let scale = scale.filter(|&scale| scale != 0.0);
        let scale =
            scale.ok_or_else(|| FieldError::new("scale", "must be a number other than 0"))?;
        Ok(Self { count, family, width, item_width, order, scale, ..bit })
    }

    pub fn is_bit(self) -> bool {
        self.family == Family::Bit
    }

    /// The value in `items`, as a number and as text.
    pub fn decode(self, items: &[u16]) -> (f64, String) {
        let bytes_of = |item: &u16| item.to_be_bytes().into_iter().skip(2 - self.item_width);
        let bytes = self.order.apply(&items.iter().flat_map(bytes_of).collect::<Vec<_>>());
        let raw = bytes.iter().fold(0, |raw, &byte| raw << 8 | u64::from(byte));
        let spare = 64 - 8 * self.width;
        let integer = match (self.family, self.width) {
            (Family::Float, 4) => return self.scaled(f32::from_bits(raw as u32).into()),
            (Family::Float, _) => return self.scaled(f64::from_bits(raw)),
            (Family::Signed, _) => i128::from((raw << spare) as i64 >> spare),
            _ => i128::from(raw),
        };
        // A 64-bit counter has more digits than a float holds.
        if self.scale == 1.0 {
            (integer as f64, integer.to_string())
        } else {
            self.scaled(integer as f64)
        }
    }

    fn scaled(self, raw: f64) -> (f64, String) {
        (raw * self.scale, self.write(raw * self.scale))
    }

    /// A value without the digits that only binary fractions put there.
    pub fn write(self, value: f64) -> String {
        let digits = if (self.family, self.width) == (Family::Float, 4) { 6 } else { 14 };
        let rounded: f64 = format!("{value:.digits$e}").parse().unwrap_or(value);
        let is_plain = rounded == 0.0 || (1e-6..1e15).contains(&rounded.abs());
        if is_plain { rounded.to_string() } else { format!("{rounded:e}") }
    }

    /// The items for a value as the user types it, in the row's unit.
    pub fn encode(self, text: &str) -> Result<Vec<u16>, String> {
        if text.split_once(',').is_some_and(|(_, after)| after.trim().len() == 3) {
            let advice = "leave out the comma, or use a point";
            return Err(format!("“{}” may be a thousand or one; {advice}", text.trim()));
        }
        let exact = whole(text);
        let value = exact.map(|whole| whole as f64).or_else(|| decimal(text));
        let raw = value.ok_or_else(|| format!("“{}” is not a number", text.trim()))? / self.scale;
        let bits = match (self.family, self.width) {
            (Family::Float, 4) if (raw as f32).is_finite() => (raw as f32).to_bits().into(),
            (Family::Float, 8) if raw.is_finite() => raw.to_bits(),
            (Family::Float, _) => return Err(format!("{} is too large", text.trim())),
            _ => self.integer(exact.filter(|_| self.scale == 1.0), raw)? as u64,
        };
        let bytes = self.order.apply(&bits.to_be_bytes()[8 - self.width..]);
        let item = |bytes: &[u8]| bytes.iter().fold(0, |item, &byte| item << 8 | u16::from(byte));
        Ok(bytes.chunks(self.item_width).map(item).collect())
    }

    /// A device must get what the user typed, so a value is neither rounded nor cut.
    fn integer(self, exact: Option<i128>, raw: f64) -> Result<i128, String> {
        let span = 1_i128 << (8 * self.width);
        let range = match self.family {
            Family::Bit => 0..=1,
            Family::Signed => -span / 2..=span / 2 - 1,
            _ => 0..=span - 1,
        };
        let integer = exact.unwrap_or(raw.round() as i128);
        if !range.contains(&integer) {
            let [one, other] = [*range.start(), *range.end()].map(|end| self.scaled(end as f64).1);
            return Err(format!("It takes {one} to {other}"));
        }
        if (raw - raw.round()).abs() > 1e-6 {
            return Err(format!("It goes in steps of {}", self.write(self.scale.abs())));
        }
        Ok(integer)
    }
}
