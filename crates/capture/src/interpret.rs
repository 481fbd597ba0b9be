//! Bytes as the numbers and text that they might be.

/// The most values of one type that are given.
const MOST: usize = 128;

/// An order in which devices send a wide value, with A its most significant byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ByteOrder {
    /// Big-endian.
    Abcd,
    /// With its 16-bit words reversed.
    Cdab,
    /// With the bytes of each word swapped.
    Badc,
    /// Little-endian.
    Dcba,
}

impl ByteOrder {
    /// All four, the commonest first.
    pub const ALL: [Self; 4] = [Self::Abcd, Self::Cdab, Self::Badc, Self::Dcba];

    /// Puts a big-endian value into this order. It is its own inverse.
    pub fn apply(self, value: &[u8]) -> Vec<u8> {
        let mut words: Vec<_> = value.chunks(2).map(<[u8]>::to_vec).collect();
        if matches!(self, Self::Cdab | Self::Dcba) {
            words.reverse();
        }
        if matches!(self, Self::Badc | Self::Dcba) {
            words.iter_mut().for_each(|word| word.reverse());
        }
        words.concat()
    }

    /// Its letters for a value of up to 8 bytes, such as `CDAB`.
    pub fn name(self, width: usize) -> String {
        self.apply(&b"ABCDEFGH"[..width.min(8)]).into_iter().map(char::from).collect()
    }
}

/// Some bytes in one order.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Interpretation {
    /// The order on the wire, with A the most significant byte, such as `CDAB`.
    pub order: String,
    /// Each type, such as `float32`, with the values that the bytes hold as that type. The last
    /// is `text`, with one value for all the bytes.
    pub values: Vec<(String, Vec<String>)>,
}

/// `bytes` as numbers of `width` bytes (1, 2, 4 or 8), in every order that devices use.
///
/// Bytes that are left over are ignored.
pub fn interpret(bytes: &[u8], width: usize) -> Vec<Interpretation> {
    use ByteOrder::{Abcd, Badc};
    let orders: &[ByteOrder] = match width {
        1 => &[Abcd],
        2 => &[Abcd, Badc],
        4 | 8 => &ByteOrder::ALL,
        _ => &[],
    };
    let in_order = |order: &ByteOrder| {
        let values = bytes.chunks_exact(width).take(MOST).map(|value| order.apply(value));
        let values = as_types(&values.collect::<Vec<_>>(), width);
        Interpretation { order: order.name(width), values }
    };
    orders.iter().filter(|_| bytes.len() >= width).map(in_order).collect()
}

fn as_types(values: &[Vec<u8>], width: usize) -> Vec<(String, Vec<String>)> {
    let bits = 8 * width;
    let each = |write: &dyn Fn(u64) -> String| {
        let number =
            |value: &Vec<u8>| value.iter().fold(0, |sum, &byte| sum << 8 | u64::from(byte));
        values.iter().map(number).map(write).collect()
    };
    let mut types = Vec::new();
    match width {
        4 => types.push(("float32".into(), each(&|raw| float(f32::from_bits(raw as u32))))),
        8 => types.push(("float64".into(), each(&|raw| float(f64::from_bits(raw))))),
        _ => {}
    }
    let signed = |raw: u64| ((raw << (64 - bits)) as i64 >> (64 - bits)).to_string();
    types.push((format!("uint{bits}"), each(&|raw| raw.to_string())));
    types.push((format!("int{bits}"), each(&signed)));
    types.push(("text".into(), vec![values.concat().into_iter().map(printable).collect()]));
    types
}

fn float<F: Into<f64> + Copy + std::fmt::Display + std::fmt::LowerExp>(value: F) -> String {
    let size = value.into().abs();
    let is_plain = size == 0.0 || !size.is_finite() || (1e-4..1e9).contains(&size);
    if is_plain { value.to_string() } else { format!("{value:.3e}") }
}

fn printable(byte: u8) -> char {
    if byte == b' ' || byte.is_ascii_graphic() { byte.into() } else { '·' }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn value(bytes: &[u8], width: usize, order: &str, name: &str) -> String {
        let found = interpret(bytes, width).into_iter().find(|it| it.order == order).unwrap();
        found.values.into_iter().find(|(other, _)| other == name).unwrap().1.join(", ")
    }

    #[test]
    fn a_float_is_recovered_from_each_word_order() {
        let orders = [
            ("ABCD", [0x42, 0xF6, 0xE9, 0x79]),
            ("CDAB", [0xE9, 0x79, 0x42, 0xF6]),
            ("BADC", [0xF6, 0x42, 0x79, 0xE9]),
            ("DCBA", [0x79, 0xE9, 0xF6, 0x42]),
        ];
        for (order, bytes) in orders {
            assert_eq!(value(&bytes, 4, order, "float32"), "123.456");
        }
        assert_eq!(value(&[0, 0, 0, 0, 0, 0, 0x3F, 0xF8], 8, "GHEFCDAB", "float64"), "1.5");
    }

    #[test]
    fn integers_and_text() {
        assert_eq!(value(&[0xFF, 0x9B, 0, 7], 2, "AB", "int16"), "-101, 7");
        assert_eq!(value(&[0xFF, 0x9B, 0, 7], 2, "BA", "uint16"), "39935, 1792");
        assert_eq!(value(b"iH\0!", 2, "BA", "text"), "Hi!·");
        assert_eq!(value(&[0xFF; 8], 8, "ABCDEFGH", "int64"), "-1");
        assert!(interpret(&[1, 2], 4).is_empty());
    }
}
