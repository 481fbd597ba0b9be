//! The notations in which bytes are written.

/// A way to read the input as bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[allow(missing_docs, reason = "`Reading::ALL` gives each a title and an example")]
pub enum Reading {
    Raw,
    Dump,
    Hex,
    Decimal,
    ShortHex,
    HexGroups,
    NineBit,
    Binary,
    Escaped,
    Mixed,
    Base64,
    SwappedDump,
    OctalDump,
    OctalWordDump,
    DecimalDump,
    CharacterDump,
    Text,
    PlainText,
    TextInProse,
}

impl Reading {
    /// Each with its name, its title and an example. Among equals, the earlier is chosen.
    pub const ALL: [(Self, &str, &str, &str); 19] = [
        (Self::Raw, "raw", "raw bytes", "a binary file"),
        (Self::Dump, "dump", "a hex dump", "0000  01 03 00 6b  ...k"),
        (Self::Hex, "hex", "hex bytes", "01 03, 0x1 0x3, 01h, [01], 0103006B"),
        (Self::Decimal, "decimal", "decimal bytes", "1, 3, 0, 107, -75"),
        (Self::ShortHex, "short-hex", "hex bytes without leading zeros", "1 3 0 6B"),
        (Self::HexGroups, "hex-groups", "hex in groups of any size", "01 | 03 | 006B"),
        (Self::NineBit, "nine-bit", "9-bit characters", "145 010"),
        (Self::Binary, "binary", "binary digits", "00000001 00000011"),
        (Self::Escaped, "escaped", "escaped strings", r"b'\x01\x03\0k'"),
        (Self::Mixed, "mixed", "a mix of notations", r"01 03 on one line, b'\x01' on another"),
        (Self::Base64, "base64", "Base64", "AQMAawACtdc="),
        (Self::SwappedDump, "dump-swapped", "a dump of little-endian words", "0000000 0301 6b00"),
        (Self::OctalDump, "dump-octal", "an octal dump", "0000000 001 003 000 153"),
        (Self::OctalWordDump, "dump-octal-words", "a dump of octal words", "0000000 001401"),
        (Self::DecimalDump, "dump-decimal", "a decimal dump", "0000000   1   3   0 107"),
        (
            Self::CharacterDump,
            "dump-characters",
            "a dump of characters",
            r"0000000 001 003  \0   k",
        ),
        (Self::Text, "text", "text", "TX :0103006B00028F<CR><LF>"),
        (Self::PlainText, "plain-text", "text with no escapes", r"TX !?000F004C:\n0000"),
        (Self::TextInProse, "text-in-prose", "text among other words", "port 2 says :0183027A"),
    ];

    /// The reading with this name.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().find(|(_, other, ..)| *other == name).map(|(reading, ..)| *reading)
    }

    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        Self::ALL[self as usize].1
    }

    /// What it reads the input as.
    pub fn title(self) -> &'static str {
        Self::ALL[self as usize].2
    }

    pub(super) fn is_dump(self) -> bool {
        self.name().starts_with("dump")
    }

    /// Whether the characters themselves are the bytes.
    pub(crate) fn is_literal(self) -> bool {
        matches!(self, Self::Raw | Self::Text | Self::PlainText | Self::TextInProse)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_table_is_in_the_order_of_the_variants() {
        for (reading, name, ..) in Reading::ALL {
            assert_eq!(reading.name(), name);
        }
    }
}
