//! A file that Wireshark opens with no set-up: a packet for each row.
//!
//! Each packet names the dissector that is to read it, and may hold its frame in another form. So
//! the wire's characters, and what was decided about them, go into the packet's comment.

use std::io::{self, Write};

use wirebench_protocol::{Notation, Role, WiresharkPdu};

use super::{connection, remarks};
use crate::files::pcapng::{
    BYTE_ORDER_MAGIC, COMMENT, CONNECTION, DESCRIPTION, FLAGS, INBOUND, INTERFACE, NAME, NO_TIME,
    OUR_NAME, OUTBOUND, PACKET, SECTION, UPPER_PDU,
};
use crate::{Decoded, Direction, Frame, Row, Spoken};

// The tags that come before an upper-layer PDU.
const DISSECTOR: u16 = 12;
const PORT_TYPE: u16 = 24;
const SOURCE_PORT: u16 = 25;
const DESTINATION_PORT: u16 = 26;
const TCP: u32 = 2;
/// The first of the ports that no service claims.
const CLIENT_PORT: u16 = 0xC000;

pub fn write(decoded: Decoded, spoken: Option<&Spoken>, out: &mut dyn Write) -> io::Result<()> {
    write_header(spoken, out)?;
    // The format has no time before 1970.
    let earliest = decoded.rows().filter_map(Row::time).min().unwrap_or(0);
    let origin = decoded.origin().unwrap_or(0).max(-earliest);
    let mut time = earliest;
    for row in decoded.rows() {
        time = row.time().unwrap_or(time);
        write_packet(
            row,
            connection(row, decoded),
            spoken,
            origin.saturating_add(time) as u64,
            out,
        )?;
    }
    Ok(())
}

fn write_header(spoken: Option<&Spoken>, out: &mut dyn Write) -> io::Result<()> {
    let (version, unknown_length) = (1, u32::MAX);
    let section = Block::new(&[BYTE_ORDER_MAGIC, version, unknown_length, unknown_length]);
    section.write(SECTION, out)?;

    let no_snap_length = 0;
    let mut interface = Block::new(&[UPPER_PDU, no_snap_length]);
    interface.option(NAME, OUR_NAME.as_bytes());
    if let Some(spoken) = spoken {
        let description = format!("{} {}", spoken.description().name, spoken.options());
        interface.option(DESCRIPTION, description.as_bytes());
    }
    interface.write(INTERFACE, out)
}

fn write_packet(
    row: Row,
    connection: Option<u32>,
    spoken: Option<&Spoken>,
    time: u64,
    out: &mut dyn Write,
) -> io::Result<()> {
    let frame = row.frame().filter(|frame| frame.is_intact());
    let data = match frame.zip(spoken).and_then(|(frame, spoken)| pdu(frame, spoken)) {
        Some(pdu) => {
            let is_reply = frame.and_then(Frame::role) == Some(Role::Response);
            let client = CLIENT_PORT | connection.unwrap_or(0) as u16;
            let ports = if is_reply { [pdu.port, client] } else { [client, pdu.port] };
            tagged(pdu.dissector, Some(ports), &pdu.bytes)
        }
        None => tagged("data", None, row.chars().bytes),
    };
    let (interface, len) = (0, data.len() as u32);
    let mut packet = Block::new(&[interface, (time >> 32) as u32, time as u32, len, len]);
    packet.padded(&data);
    packet.option(COMMENT, comment(row, connection).as_bytes());
    if let Some(direction) = row.direction() {
        let flags = if direction == Direction::Tx { OUTBOUND } else { INBOUND };
        packet.option(FLAGS, &flags.to_le_bytes());
    }
    packet.write(PACKET, out)
}

fn pdu(frame: Frame, spoken: &Spoken) -> Option<WiresharkPdu> {
    let request = frame.answers().filter(|_| frame.role() == Some(Role::Response));
    let exchange = request.unwrap_or(frame).number() as u16;
    spoken.dialect().for_wireshark(frame.row().chars().bytes, exchange)
}

/// Tags are big-endian, and their lengths include their padding.
fn tagged(dissector: &str, ports: Option<[u16; 2]>, payload: &[u8]) -> Vec<u8> {
    let mut data = Vec::with_capacity(40 + payload.len());
    let mut tag = |kind: u16, value: &[u8]| {
        let len = value.len().next_multiple_of(4);
        data.extend([kind, len as u16].map(u16::to_be_bytes).as_flattened());
        data.extend(value);
        data.resize(data.len().next_multiple_of(4), 0);
    };
    tag(DISSECTOR, dissector.as_bytes());
    if let Some([source, destination]) = ports {
        tag(PORT_TYPE, &TCP.to_be_bytes());
        tag(SOURCE_PORT, &u32::from(source).to_be_bytes());
        tag(DESTINATION_PORT, &u32::from(destination).to_be_bytes());
    }
    tag(0, &[]);
    data.extend(payload);
    data
}

/// Such as `01 83 02 C0 F1; frame 2; response; answers 1`.
fn comment(row: Row, connection: Option<u32>) -> String {
    let mut parts = Vec::new();
    if let Some(frame) = row.frame() {
        parts.push(format!("frame {}", frame.number()));
        parts.extend((!frame.is_intact()).then(|| "damaged".into()));
        parts.extend(frame.role().map(|role| role.name().into()));
        parts.extend(frame.answers().map(|request| format!("answers {}", request.number())));
        parts.extend(remarks(frame).map(String::from));
    } else {
        parts.push("stray".into());
    }
    parts.extend(connection.map(|number| format!("{CONNECTION}{number}")));
    parts.extend(row.time().is_none().then(|| NO_TIME.into()));
    format!("{}; {}", row.chars().write(Notation::Spaced), parts.join("; "))
}

/// A block's body, little-endian.
struct Block {
    body: Vec<u8>,
    has_options: bool,
}

impl Block {
    fn new(words: &[u32]) -> Self {
        let mut body = Vec::with_capacity(256);
        body.extend(words.iter().flat_map(|word| word.to_le_bytes()));
        Self { body, has_options: false }
    }

    fn padded(&mut self, bytes: &[u8]) {
        self.body.extend(bytes);
        self.body.resize(self.body.len().next_multiple_of(4), 0);
    }

    /// A value too long for one option goes on in the next.
    fn option(&mut self, code: u16, value: &[u8]) {
        for part in value.chunks(u16::MAX.into()) {
            self.body.extend([code, part.len() as u16].map(u16::to_le_bytes).as_flattened());
            self.padded(part);
            self.has_options = true;
        }
    }

    fn write(mut self, kind: u32, out: &mut dyn Write) -> io::Result<()> {
        if self.has_options {
            self.body.extend([0; 4]);
        }
        let len = self.body.len() as u32 + 12;
        out.write_all([kind, len].map(u32::to_le_bytes).as_flattened())?;
        out.write_all(&self.body)?;
        out.write_all(&len.to_le_bytes())
    }
}
