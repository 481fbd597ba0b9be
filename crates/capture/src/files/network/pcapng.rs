//! The packets of a pcapng file, and the numbers and words that we write one with.

use super::Packet;
use crate::files::{LATEST, Numbers};
use crate::{Direction, Micros};

// Blocks.
pub const SECTION: u32 = 0x0A0D_0D0A;
pub const INTERFACE: u32 = 1;
const OLD_PACKET: u32 = 2;
const SIMPLE_PACKET: u32 = 3;
pub const PACKET: u32 = 6;
pub const BYTE_ORDER_MAGIC: u32 = 0x1A2B_3C4D;

// Options of any block, of an interface, and of a packet.
pub const COMMENT: u16 = 1;
pub const NAME: u16 = 2;
pub const DESCRIPTION: u16 = 3;
const RESOLUTION: u16 = 9;
const TIME_OFFSET: u16 = 14;
pub const FLAGS: u16 = 2;
pub const INBOUND: u32 = 1;
pub const OUTBOUND: u32 = 2;

/// The link type whose packets name their own dissector.
pub const UPPER_PDU: u32 = 252;
/// The interface's name in our exports.
pub const OUR_NAME: &str = "wirebench";
/// In the comment of a packet whose time only keeps it in order.
pub const NO_TIME: &str = "no time";
/// In the comment, before the number of the connection that a packet came by.
pub const CONNECTION: &str = "connection ";

struct Interface<'a> {
    link: u32,
    ticks_a_second: u64,
    /// In seconds.
    time_offset: i64,
    /// Its description, if it is that of our own export.
    ours: Option<&'a str>,
}

/// A text may start with the same line ends as a section, so this looks at the byte order too.
pub fn recognises(head: &[u8]) -> bool {
    section(head).is_some()
}

/// `bytes` in the order of the section that they start, if they do.
fn section(bytes: &[u8]) -> Option<Numbers<'_>> {
    let is_header =
        |it: &Numbers| (it.u32(0), it.u32(8)) == (Some(SECTION), Some(BYTE_ORDER_MAGIC));
    [Numbers::little(bytes), Numbers::big(bytes)].into_iter().find(is_header)
}

pub fn read<'a>(file: &'a [u8], each: &mut dyn FnMut(Packet<'a>)) -> Result<(), usize> {
    let (mut rest, mut interfaces) = (Numbers::little(file), Vec::new());
    while !rest.bytes.is_empty() {
        rest = section(rest.bytes).unwrap_or(rest);
        rest = read_block(rest, &mut interfaces, each).ok_or(file.len() - rest.bytes.len())?;
    }
    Ok(())
}

/// Reads the first block, and returns what follows it.
fn read_block<'a>(
    rest: Numbers<'a>,
    interfaces: &mut Vec<Interface<'a>>,
    each: &mut dyn FnMut(Packet<'a>),
) -> Option<Numbers<'a>> {
    let len = rest.u32(4)? as usize;
    let body = rest.part(8, len.checked_sub(12)?)?;
    (rest.u32(len - 4)? as usize == len).then_some(())?;
    match rest.u32(0)? {
        SECTION => interfaces.clear(),
        INTERFACE => interfaces.push(Interface::read(body)?),
        PACKET => each(interfaces.get(body.u32(0)? as usize)?.packet(body)?),
        OLD_PACKET => each(interfaces.get(usize::from(body.u16(0)?))?.packet(body)?),
        SIMPLE_PACKET => {
            let data = body.part(4, body.u32(0)? as usize).or(body.after(4))?.bytes;
            let link = interfaces.first()?.link;
            each(Packet { link, data, time: None, direction: None, ours: None });
        }
        _ => {}
    }
    rest.after(len)
}

impl<'a> Interface<'a> {
    fn read(body: Numbers<'a>) -> Option<Self> {
        let options = body.after(8)?;
        let ticks_a_second = match option(options, RESOLUTION).and_then(|it| it.number(0, 1)) {
            None => 1_000_000,
            Some(power @ 0..0x80) => 10_u64.checked_pow(power as u32)?,
            Some(power) => 2_u64.checked_pow(power as u32 & 0x7F)?,
        };
        let time_offset = option(options, TIME_OFFSET).and_then(|it| it.number(0, 8)).unwrap_or(0);
        let is_ours = text(options, NAME) == Some(OUR_NAME);
        let ours = is_ours.then(|| text(options, DESCRIPTION).unwrap_or_default());
        Some(Self {
            link: body.u16(0)?.into(),
            ticks_a_second,
            time_offset: time_offset as i64,
            ours,
        })
    }

    fn packet(&self, body: Numbers<'a>) -> Option<Packet<'a>> {
        let ticks = u64::from(body.u32(4)?) << 32 | u64::from(body.u32(8)?);
        let since_offset = i128::from(ticks) * 1_000_000 / i128::from(self.ticks_a_second);
        let time = since_offset + i128::from(self.time_offset) * 1_000_000;
        let time = time.clamp((-LATEST).into(), LATEST.into()) as Micros;

        let data = body.part(20, body.u32(12)? as usize)?.bytes;
        let options = body.after(20 + data.len().next_multiple_of(4))?;
        let direction = match option(options, FLAGS).and_then(|flags| Some(flags.u32(0)? & 3)) {
            Some(INBOUND) => Some(Direction::Rx),
            Some(OUTBOUND) => Some(Direction::Tx),
            _ => None,
        };
        let ours = self.ours.and_then(|description| Some((description, text(options, COMMENT)?)));
        Some(Packet { link: self.link, data, time: Some(time), direction, ours })
    }
}

/// The value of the first option with this code.
fn option(mut options: Numbers, wanted: u16) -> Option<Numbers> {
    loop {
        let (code, len) = (options.u16(0).filter(|&code| code != 0)?, options.u16(2)?.into());
        if code == wanted {
            return options.part(4, len);
        }
        options = options.after(4 + usize::next_multiple_of(len, 4))?;
    }
}

fn text(options: Numbers<'_>, code: u16) -> Option<&str> {
    str::from_utf8(option(options, code)?.bytes).ok()
}
