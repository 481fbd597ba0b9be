//! A recording as a file: all that a port reported, in order, and written as it comes.
//!
//! The file is only ever added to, and one that is cut off anywhere gives what came before.
//! `docs/keeping.md` has the layout.
//!
//! ```
//! use wirebench_capture::{Capture, Piece, journal};
//!
//! let mut writer = journal::Writer::new(false);
//! writer.push(Piece::new(&[1, 3][..]));
//! let (mut reader, mut capture) = (journal::Reader::default(), Capture::default());
//! reader.feed(&writer.take(), &mut capture)?;
//! assert_eq!(capture.len(), 2);
//! # Ok::<(), journal::Error>(())
//! ```

use wirebench_protocol::Chars;

use crate::{Capture, Direction, Fault, Micros, Piece};

const MAGIC: &[u8] = b"\x89wbrec\r\n";
const VERSION: u8 = 1;
/// A longer piece is split, which bounds what a reader must hold.
const LONGEST_PIECE: usize = 1 << 16;
/// Times lie within this of 0, so that their differences cannot overflow.
const LATEST: u64 = 1 << 61;

// A record's first byte. Its low three bits are an index into `DIRECTIONS` or `FAULTS`.
const KIND: u8 = 0x07;
const AFTER_GAP: u8 = 0x08;
const LINE_ERROR: u8 = 0x10;
const TIMED: u8 = 0x20;
/// The time counts from 0, and not from the one before.
const ABSOLUTE: u8 = 0x40;
const IS_FAULT: u8 = 0x80;

const DIRECTIONS: [Option<Direction>; 3] = [None, Some(Direction::Tx), Some(Direction::Rx)];
const FAULTS: [Fault; 7] = [
    Fault::Unknown,
    Fault::Parity,
    Fault::Framing,
    Fault::Break,
    Fault::Overrun,
    Fault::BridgeFull,
    Fault::BridgeLink,
];

/// Why a recording cannot be read.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Its format version is above ours.
    #[error("the recording is from a newer wirebench (format {0}); update to open it")]
    Newer(u8),
    /// No record starts at this offset.
    #[error("the recording is damaged at byte {0}")]
    Damaged(usize),
}

/// Whether a file that starts with `head` is a recording.
pub fn recognises(head: &[u8]) -> bool {
    head.starts_with(MAGIC)
}

/// Turns what a port reports into the file's bytes.
#[derive(Clone, Debug)]
pub struct Writer {
    is_nine_bit: bool,
    last_time: Option<Micros>,
    out: Vec<u8>,
}

impl Writer {
    /// Starts a file.
    pub fn new(is_nine_bit: bool) -> Self {
        let out = [MAGIC, &[VERSION, if is_nine_bit { 9 } else { 8 }]].concat();
        Self { out, ..Self::continuing(is_nine_bit) }
    }

    /// Goes on with a file that ends with a whole record.
    pub fn continuing(is_nine_bit: bool) -> Self {
        Self { is_nine_bit, last_time: None, out: Vec::new() }
    }

    /// Adds characters, as [`Capture::push`] does.
    pub fn push(&mut self, piece: Piece) {
        let len = piece.chars.bytes.len();
        let mut tag = index_of(&DIRECTIONS, piece.direction);
        tag |= if piece.after_gap { AFTER_GAP } else { 0 };
        tag |= if piece.has_line_error { LINE_ERROR } else { 0 };
        for start in (0..len).step_by(LONGEST_PIECE) {
            let chars = piece.chars.slice(start..len.min(start + LONGEST_PIECE));
            self.begin(if start == 0 { tag } else { tag & KIND }, piece.time);
            self.number(chars.bytes.len() as u64);
            self.out.extend_from_slice(chars.bytes);
            if self.is_nine_bit {
                self.out.extend(chars.values().map(|value| (value >> 8) as u8));
            }
        }
    }

    /// Adds a fault, as [`Capture::push_fault`] does.
    pub fn push_fault(&mut self, fault: Fault, time: Micros) {
        self.begin(IS_FAULT | index_of(&FAULTS, fault), Some(time));
    }

    /// How many bytes there are to take.
    pub fn pending(&self) -> usize {
        self.out.len()
    }

    /// The file's next bytes. They end with a whole record.
    pub fn take(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.out)
    }

    fn begin(&mut self, tag: u8, time: Option<Micros>) {
        let Some(time) = time else { return self.out.push(tag) };
        let last = self.last_time.replace(time);
        self.out.push(tag | TIMED | if last.is_none() { ABSOLUTE } else { 0 });
        let step = time.wrapping_sub(last.unwrap_or(0));
        // The sign goes into the lowest bit, so that a small step back is short too.
        self.number((step << 1 ^ step >> 63) as u64);
    }

    /// Seven bits a byte, the lowest first. The top bit says that more follow.
    fn number(&mut self, mut number: u64) {
        while number >= 0x80 {
            self.out.push(number as u8 | 0x80);
            number >>= 7;
        }
        self.out.push(number as u8);
    }
}

fn index_of<T: PartialEq>(table: &[T], wanted: T) -> u8 {
    table.iter().position(|it| *it == wanted).unwrap_or(0) as u8
}

/// Replays a file into a capture. It takes the bytes in any chunks.
#[derive(Clone, Debug, Default)]
pub struct Reader {
    /// Known once the header is read.
    is_nine_bit: Option<bool>,
    last_time: Micros,
    /// The start of a record whose rest is still to come, and its place in the file.
    held: Vec<u8>,
    offset: usize,
}

enum Stop {
    CutOff,
    Wrong(Error),
}

impl Reader {
    /// Adds to `capture`, which starts out empty, what the file's next `bytes` complete.
    ///
    /// After an error the capture has all that came before the fault.
    pub fn feed(&mut self, bytes: &[u8], capture: &mut Capture) -> Result<(), Error> {
        let mut held = std::mem::take(&mut self.held);
        held.extend_from_slice(bytes);
        let mut rest = &held[..];
        loop {
            let mut ahead = Cursor { rest, damaged: Error::Damaged(self.offset) };
            let read = match self.is_nine_bit {
                None => self.header(&mut ahead, capture),
                Some(is_nine_bit) => self.record(&mut ahead, is_nine_bit, capture),
            };
            match read {
                Ok(()) => self.offset += rest.len() - ahead.rest.len(),
                Err(Stop::CutOff) => break,
                Err(Stop::Wrong(error)) => return Err(error),
            }
            rest = ahead.rest;
        }
        self.held = rest.into();
        Ok(())
    }

    /// Whether the bytes so far end inside a record.
    pub fn is_cut_off(&self) -> bool {
        !self.held.is_empty()
    }

    /// Whether the file has ninth bits.
    pub fn is_nine_bit(&self) -> bool {
        self.is_nine_bit == Some(true)
    }

    fn header(&mut self, ahead: &mut Cursor, capture: &mut Capture) -> Result<(), Stop> {
        let is_ours = ahead.take(MAGIC.len())? == MAGIC;
        match (is_ours, ahead.byte()?, ahead.byte()?) {
            (true, VERSION, 8) => self.is_nine_bit = Some(false),
            (true, VERSION, 9) => (self.is_nine_bit, *capture) = (Some(true), Capture::nine_bit()),
            (true, version, _) if version > VERSION => {
                return Err(Stop::Wrong(Error::Newer(version)));
            }
            _ => return Err(ahead.wrong()),
        }
        Ok(())
    }

    fn record(
        &mut self,
        ahead: &mut Cursor,
        is_nine_bit: bool,
        capture: &mut Capture,
    ) -> Result<(), Stop> {
        let tag = ahead.byte()?;
        let base = if tag & ABSOLUTE == 0 { self.last_time } else { 0 };
        let time = if tag & TIMED == 0 { None } else { Some(ahead.time_after(base)?) };
        let kind = usize::from(tag & KIND);
        if tag & IS_FAULT != 0 {
            let (&fault, time) = FAULTS.get(kind).zip(time).ok_or_else(|| ahead.wrong())?;
            capture.push_fault(fault, time);
        } else {
            let &direction = DIRECTIONS.get(kind).ok_or_else(|| ahead.wrong())?;
            let len = ahead.number()?;
            if len > LONGEST_PIECE as u64 {
                return Err(ahead.wrong());
            }
            let bytes = ahead.take(len as usize)?;
            let ninth = ahead.take(if is_nine_bit { bytes.len() } else { 0 })?;
            let ninth: Vec<_> = ninth.iter().map(|&bit| bit != 0).collect();
            let chars = Chars { bytes, ninth: is_nine_bit.then_some(&ninth) };
            let (after_gap, has_line_error) = (tag & AFTER_GAP != 0, tag & LINE_ERROR != 0);
            capture.push(Piece { chars, direction, time, after_gap, has_line_error });
        }
        self.last_time = time.unwrap_or(self.last_time);
        Ok(())
    }
}

struct Cursor<'a> {
    rest: &'a [u8],
    damaged: Error,
}

impl<'a> Cursor<'a> {
    fn wrong(&self) -> Stop {
        Stop::Wrong(self.damaged.clone())
    }

    fn take(&mut self, len: usize) -> Result<&'a [u8], Stop> {
        self.rest.split_off(..len).ok_or(Stop::CutOff)
    }

    fn byte(&mut self) -> Result<u8, Stop> {
        Ok(self.take(1)?[0])
    }

    fn number(&mut self) -> Result<u64, Stop> {
        let mut number = 0;
        for shift in (0..u64::BITS).step_by(7) {
            let byte = self.byte()?;
            number |= u64::from(byte & 0x7F) << shift;
            if byte < 0x80 {
                return Ok(number);
            }
        }
        Err(self.wrong())
    }

    fn time_after(&mut self, base: Micros) -> Result<Micros, Stop> {
        let folded = self.number()?;
        let step = (folded >> 1) as Micros ^ -((folded & 1) as Micros);
        let time = base.checked_add(step).filter(|time| time.unsigned_abs() <= LATEST);
        time.ok_or_else(|| self.wrong())
    }
}
