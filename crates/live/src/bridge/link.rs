//! The messages between the computer and the 9-bit bridge, as `docs/firmware.md` lays them out.
//!
//! Only the first byte of a message has its top bit set, so a lost byte costs one message.

use wirebench_capture::Fault;
use wirebench_protocol::machine::{Line, Parity};

/// Its two low bits are the character's two high ones.
const CHARACTER: u8 = 0x80;
const LAST_CHARACTER: u8 = 0x83;
const FIRST_FAULT: u8 = 0x90;
const SET_LINE: u8 = 0xA0;
const HELLO: u8 = 0xB0;

const FAULTS: [Fault; 5] =
    [Fault::Parity, Fault::Framing, Fault::Overrun, Fault::BridgeFull, Fault::BridgeLink];
const PARITIES: [Parity; 3] = [Parity::None, Parity::Even, Parity::Odd];
const TWO_STOP_BITS: u8 = 4;
const SIGNATURE: [u8; 3] = *b"WB9";
const HELLO_SIZE: usize = 9;

pub fn character(value: u16) -> [u8; 2] {
    [CHARACTER | (value >> 7) as u8 & 3, value as u8 & 0x7F]
}

pub fn set_line(line: Line) -> [u8; 5] {
    let group = |shift: u32| (line.baud >> shift) as u8 & 0x7F;
    let parity = PARITIES.iter().position(|it| *it == line.parity).unwrap_or_default() as u8;
    let stop_bits = if line.stop_bits == 2 { TWO_STOP_BITS } else { 0 };
    [SET_LINE, group(14), group(7), group(0), parity | stop_bits]
}

fn read_line([high, middle, low, shape]: [u8; 4]) -> Option<Line> {
    let baud = u32::from(high) << 14 | u32::from(middle) << 7 | u32::from(low);
    let parity = *PARITIES.get(usize::from(shape & !TWO_STOP_BITS))?;
    Some(Line::new(baud, 9, parity, if shape & TWO_STOP_BITS == 0 { 1 } else { 2 }))
}

/// What the bridge sends.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Message {
    Character(u16),
    Fault(Fault),
    Hello { version: u8, line: Line },
}

const LOST: Message = Message::Fault(Fault::BridgeLink);

/// Takes the bridge's bytes in any pieces.
#[derive(Default)]
pub struct Reader {
    /// The start of a message.
    held: Vec<u8>,
    /// The rest of a broken message is passing, and has been reported.
    is_skipping: bool,
}

impl Reader {
    pub fn read(&mut self, bytes: &[u8]) -> Vec<Message> {
        let mut messages = Vec::new();
        for &byte in bytes {
            if byte & 0x80 != 0 {
                messages.extend((!self.held.is_empty()).then_some(LOST));
                self.held.clear();
                self.is_skipping = false;
            }
            if self.is_skipping {
                continue;
            }
            self.held.push(byte);
            if let Some(message) = parse(&self.held) {
                self.held.clear();
                self.is_skipping = message == LOST;
                messages.push(message);
            }
        }
        messages
    }
}

/// `None` while more must come.
fn parse(bytes: &[u8]) -> Option<Message> {
    match *bytes {
        [CHARACTER..=LAST_CHARACTER] => None,
        [first @ CHARACTER..=LAST_CHARACTER, low] => {
            Some(Message::Character(u16::from(first & 3) << 7 | u16::from(low)))
        }
        [HELLO, ..] if bytes.len() < HELLO_SIZE => None,
        [HELLO, a, b, c, version, high, middle, low, shape] if [a, b, c] == SIGNATURE => {
            let line = read_line([high, middle, low, shape]);
            Some(line.map_or(LOST, |line| Message::Hello { version, line }))
        }
        [first @ FIRST_FAULT..=u8::MAX] => Some(
            FAULTS.get(usize::from(first - FIRST_FAULT)).map_or(LOST, |it| Message::Fault(*it)),
        ),
        _ => Some(LOST),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const HELLO_AT_38400: [u8; 9] = [0xB0, 0x57, 0x42, 0x39, 1, 0x02, 0x2C, 0x00, 0x01];
    const GREETING: Message =
        Message::Hello { version: 1, line: Line::new(38400, 9, Parity::Even, 1) };

    #[test]
    fn messages_to_the_bridge_have_the_documented_bytes() {
        assert_eq!(character(0x145), [0x82, 0x45]);
        assert_eq!(character(0x0F0), [0x81, 0x70]);
        assert_eq!(set_line(Line::new(38400, 9, Parity::Even, 1)), [0xA0, 0x02, 0x2C, 0, 1]);
        assert_eq!(set_line(Line::new(1200, 9, Parity::Odd, 2)), [0xA0, 0, 0x09, 0x30, 6]);
    }

    #[test]
    fn bytes_from_the_bridge_are_read_or_reported() {
        let cases: [(&str, &[u8], &[Message]); 7] = [
            ("a hello", &HELLO_AT_38400, &[GREETING]),
            ("the highest character", &[0x83, 0x7F], &[Message::Character(0x1FF)]),
            ("each fault", &[0x90, 0x91, 0x92, 0x93, 0x94], &FAULTS.map(Message::Fault)),
            ("the tail of a hello, reported once", &HELLO_AT_38400[1..], &[LOST]),
            ("a character cut short", &[0x82, 0x80, 1], &[LOST, Message::Character(1)]),
            ("an unknown message", &[0xC0, 1, 2, 0x80, 1], &[LOST, Message::Character(1)]),
            ("another signature", &[0xB0, 1, 2, 3, 1, 2, 0x2C, 0, 1], &[LOST]),
        ];
        for (why, bytes, expected) in cases {
            assert_eq!(Reader::default().read(bytes), expected, "{why}");
        }
    }

    #[test]
    fn a_lost_byte_costs_its_own_message_and_is_reported() {
        for seed in 0..500 {
            let mut random = fastrand::Rng::with_seed(seed);
            let any = |_| match random.u16(..0x220) {
                value @ ..0x200 => (Message::Character(value), character(value).to_vec()),
                _ => (GREETING, HELLO_AT_38400.to_vec()),
            };
            let (mut expected, mut encoded): (Vec<_>, Vec<_>) = (0..30).map(any).unzip();
            // Not the last: only the next message shows that one was cut short.
            let victim = random.usize(..expected.len() - 1);
            let size = encoded[victim].len();
            encoded[victim].remove(random.usize(..size));
            expected[victim] = LOST;

            let (mut reader, bytes) = (Reader::default(), encoded.concat());
            let pieces = bytes.chunks(random.usize(1..20));
            let read: Vec<_> = pieces.flat_map(|piece| reader.read(piece)).collect();
            assert_eq!(read, expected, "seed {seed}");
        }
    }
}
