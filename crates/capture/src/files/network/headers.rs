//! Takes the link, IP and transport headers off a packet.

use super::pcapng::UPPER_PDU;
use crate::files::Numbers;

const IPV4: u16 = 0x0800;
const IPV6: u16 = 0x86DD;
const VLAN_TAGS: [u16; 3] = [0x8100, 0x88A8, 0x9100];
const TCP: u8 = 6;
const UDP: u8 = 17;

pub enum Content<'a> {
    Segment(Segment<'a>),
    /// A serial line's bytes, with no network around them.
    Serial(&'a [u8]),
    Fragment,
    UnknownLink,
    /// Neither TCP nor UDP, or too short to tell.
    Other,
}

/// An address and a port.
pub type End<'a> = (&'a [u8], u16);

pub struct Segment<'a> {
    pub from: End<'a>,
    pub to: End<'a>,
    /// TCP's number for the payload's first byte. UDP has none.
    pub sequence: Option<u32>,
    /// It opens a connection, or accepts one.
    pub opens: bool,
    pub accepts: bool,
    pub payload: &'a [u8],
}

pub fn content(link: u32, packet: &[u8]) -> Content<'_> {
    let packet = Numbers::big(packet);
    let content = match link {
        // Loopback, as BSD, macOS and Windows have it.
        0 | 108 => packet.after(4).and_then(ip),
        1 => by_ether_type(packet, 12, 14),
        12 | 14 | 101 | 228 | 229 => ip(packet),
        // Linux "cooked", in its two versions.
        113 => by_ether_type(packet, 14, 16),
        276 => by_ether_type(packet, 0, 20),
        // Set aside for users, and so taken by serial sniffers.
        147..=162 => Some(Content::Serial(packet.bytes)),
        // SEL's RTAC serial.
        250 => packet.after(12).map(|rest| Content::Serial(rest.bytes)),
        UPPER_PDU => upper_pdu(packet),
        _ => Some(Content::UnknownLink),
    };
    content.unwrap_or(Content::Other)
}

/// Words to follow "the packets are".
pub fn link_name(link: u32) -> String {
    match link {
        186 | 189 | 220 | 249 | 266 | 288 => "USB's".into(),
        105 | 119 | 127 => "Wi-Fi's own".into(),
        _ => format!("of link type {link}"),
    }
}

fn by_ether_type(packet: Numbers, type_at: usize, len: usize) -> Option<Content> {
    let (mut ether_type, mut rest) = (packet.u16(type_at)?, packet.after(len)?);
    while VLAN_TAGS.contains(&ether_type) {
        (ether_type, rest) = (rest.u16(2)?, rest.after(4)?);
    }
    [IPV4, IPV6].contains(&ether_type).then(|| ip(rest))?
}

fn upper_pdu(mut rest: Numbers) -> Option<Content> {
    loop {
        let tag = rest.u16(0)?;
        rest = rest.after(4 + usize::from(rest.u16(2)?))?;
        if tag == 0 {
            return Some(Content::Serial(rest.bytes));
        }
    }
}

fn ip(packet: Numbers) -> Option<Content> {
    // The length cuts off Ethernet's padding. It is 0 where the network card is to fill it in.
    let within = |stated: u16, before: usize| {
        packet.part(0, before + usize::from(stated)).filter(|_| stated > 0).unwrap_or(packet)
    };
    let first = *packet.bytes.first()?;
    let (protocol, addresses, rest) = match first >> 4 {
        4 if packet.u16(6)? & 0x3FFF != 0 => return Some(Content::Fragment),
        4 => {
            let rest = within(packet.u16(2)?, 0).after(4 * usize::from(first & 0xF))?;
            (*packet.bytes.get(9)?, packet.part(12, 8)?, rest)
        }
        6 => {
            let (mut next, mut rest) =
                (*packet.bytes.get(6)?, within(packet.u16(4)?, 40).after(40)?);
            // Hop-by-hop options, routing, and destination options.
            while let (0 | 43 | 60, [following, len, ..]) = (next, rest.bytes) {
                (next, rest) = (*following, rest.after(8 + 8 * usize::from(*len))?);
            }
            if next == 44 {
                return Some(Content::Fragment);
            }
            (next, packet.part(8, 32)?, rest)
        }
        _ => return None,
    };
    transport(protocol, addresses.bytes, rest).map(Content::Segment)
}

fn transport<'a>(protocol: u8, addresses: &'a [u8], rest: Numbers<'a>) -> Option<Segment<'a>> {
    let (from, to) = addresses.split_at(addresses.len() / 2);
    let (from, to, payload) = ((from, rest.u16(0)?), (to, rest.u16(2)?), rest.after(8)?.bytes);
    let datagram = Segment { from, to, sequence: None, opens: false, accepts: false, payload };
    if protocol != TCP {
        return (protocol == UDP).then_some(datagram);
    }
    let flags = rest.u16(12)?;
    let (synchronises, resets, acknowledges) = (flags & 2 != 0, flags & 4 != 0, flags & 16 != 0);
    let header_len = Some(4 * usize::from(flags >> 12)).filter(|&len| len >= 20 && !resets)?;
    Some(Segment {
        sequence: Some(rest.u32(4)?.wrapping_add(synchronises.into())),
        opens: synchronises && !acknowledges,
        accepts: synchronises && acknowledges,
        payload: rest.after(header_len)?.bytes,
        ..datagram
    })
}
