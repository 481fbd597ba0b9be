//! Files that say what they are: packet captures, logic analysers' recordings, and our exports.
//!
//! [`Kind::of`] knows one by its start, and [`Kind::open`] reads it whole. Any other input is a
//! log or raw bytes, and is left to `read`.

mod exports;
mod logic;
mod network;

pub use network::pcapng;

use crate::detect::Contenders;
use crate::{Capture, Error, Micros, Source};
use wirebench_protocol::counted;

/// Times are held within this of 0, so that their differences cannot overflow.
const LATEST: Micros = 1 << 60;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Pcap,
    Pcapng,
    Sigrok,
    Vcd,
    Export(exports::Layout),
}

/// What a file holds.
#[derive(Default)]
pub struct Opened {
    pub capture: Capture,
    /// Words to follow "read as".
    pub origin: String,
    /// Sentences on what was damaged or left out.
    pub notes: Vec<String>,
    /// The protocol that one of our exports was decoded with.
    pub stated: exports::Stated,
}

impl Kind {
    /// What a file is that starts with `head`.
    pub fn of(head: &Source) -> Option<Self> {
        let bytes = head.bytes();
        let binary = [
            (Self::Pcap, network::pcap::recognises(bytes)),
            (Self::Pcapng, pcapng::recognises(bytes)),
            (Self::Sigrok, logic::sigrok::recognises(bytes)),
        ];
        binary.into_iter().find_map(|(kind, is_it)| is_it.then_some(kind)).or_else(|| {
            let text = head.text()?;
            let vcd = logic::vcd::recognises(text).then_some(Self::Vcd);
            vcd.or_else(|| exports::Layout::of(text).map(Self::Export))
        })
    }

    /// Whether [`Self::open`] takes the file's text, in UTF-8, and not its bytes.
    pub fn is_text(self) -> bool {
        matches!(self, Self::Vcd | Self::Export(_))
    }

    /// Reads a whole file. Where it leaves a choice, the `contenders`' checks decide.
    pub fn open(self, file: &[u8], contenders: &Contenders) -> Result<Opened, Error> {
        match self {
            Self::Pcap => network::open(file, "a pcap file", network::pcap::read, contenders),
            Self::Pcapng => network::open(file, "a pcapng file", pcapng::read, contenders),
            Self::Sigrok => {
                logic::open(&logic::sigrok::read(file)?, "a sigrok session", contenders)
            }
            Self::Vcd => logic::open(&logic::vcd::read(file)?, "a VCD file", contenders),
            Self::Export(layout) => Ok(layout.open(file)),
        }
    }

    /// The same for a file that is all in `source`.
    pub fn open_source(self, source: &Source, contenders: &Contenders) -> Result<Opened, Error> {
        let text = source.text().filter(|_| self.is_text());
        self.open(text.map_or(source.bytes(), str::as_bytes), contenders)
    }
}

fn micros(seconds: f64) -> Micros {
    ((seconds * 1e6).round() as Micros).clamp(-LATEST, LATEST)
}

/// A name from a file, fit for a sentence on a terminal.
fn printable(name: &[u8]) -> String {
    String::from_utf8_lossy(name).chars().filter(|it| !it.is_control()).take(40).collect()
}

/// Whole numbers in a file's byte order.
#[derive(Clone, Copy)]
struct Numbers<'a> {
    bytes: &'a [u8],
    is_big_endian: bool,
}

impl<'a> Numbers<'a> {
    fn little(bytes: &'a [u8]) -> Self {
        Self { bytes, is_big_endian: false }
    }

    fn big(bytes: &'a [u8]) -> Self {
        Self { bytes, is_big_endian: true }
    }

    fn part(self, at: usize, len: usize) -> Option<Self> {
        Some(Self { bytes: self.bytes.get(at..)?.get(..len)?, ..self })
    }

    fn after(self, at: usize) -> Option<Self> {
        Some(Self { bytes: self.bytes.get(at..)?, ..self })
    }

    fn number(self, at: usize, len: usize) -> Option<u64> {
        let (bytes, append) = (self.part(at, len)?.bytes.iter(), |sum, &it| sum << 8 | it as u64);
        Some(if self.is_big_endian { bytes.fold(0, append) } else { bytes.rfold(0, append) })
    }

    fn u16(self, at: usize) -> Option<u16> {
        self.number(at, 2).map(|number| number as u16)
    }

    fn u32(self, at: usize) -> Option<u32> {
        self.number(at, 4).map(|number| number as u32)
    }
}
