//! Packet captures: [`pcap`] and [`pcapng`] give packets, [`headers`] finds their payloads,
//! [`connection`] puts those in order, and [`weave`] joins the connections that matter.

mod connection;
mod headers;
pub mod pcap;
pub mod pcapng;
mod weave;

use wirebench_protocol::Wire;

use super::exports::{Written, options};
use super::{Opened, counted};
use crate::detect::Contenders;
use crate::{Direction, Error, Micros};
use connection::Connections;
use headers::Content;

/// Each is held, in about 100 bytes, until all are in order.
const MOST_PACKETS: usize = 12_000_000;
/// Each takes about 2 kB.
const MOST_CONNECTIONS: usize = 400_000;

pub struct Packet<'a> {
    /// The type of its first header, by the numbers of tcpdump.org.
    link: u32,
    data: &'a [u8],
    time: Option<Micros>,
    direction: Option<Direction>,
    /// In our own export: the interface's description, and the packet's comment.
    ours: Option<(&'a str, &'a str)>,
}

/// Gives each packet of a file, or stops with the offset from which the file is damaged.
type Reader<'a> = fn(&'a [u8], &mut dyn FnMut(Packet<'a>)) -> Result<(), usize>;

pub fn open<'a>(
    file: &'a [u8],
    title: &str,
    read: Reader<'a>,
    contenders: &Contenders,
) -> Result<Opened, Error> {
    let mut opened = Opened { origin: "wirebench's own pcapng".into(), ..Opened::default() };
    let (mut connections, mut wire) = (Connections::default(), Wire::default());
    let (mut packets, mut unread, mut fragments, mut unknown_link) = (0, 0, 0_usize, None);
    let end = read(file, &mut |packet| {
        if packets == MOST_PACKETS || connections.all.len() == MOST_CONNECTIONS {
            unread += 1;
            return;
        }
        packets += 1;
        if add_ours(&packet, &mut wire, &mut opened).is_some() {
            return;
        }
        match headers::content(packet.link, packet.data) {
            Content::Segment(segment) => connections.add(segment, packet.time),
            Content::Serial(bytes) => connections.add_serial(bytes, packet.direction, packet.time),
            Content::Fragment => fragments += 1,
            Content::UnknownLink => unknown_link = Some(packet.link),
            Content::Other => {}
        }
    });

    if let Err(at) = end {
        if packets == 0 {
            return Err(Error::File(format!("the capture is damaged or cut off at byte {at}")));
        }
        let packets = counted(packets, "packet");
        opened.notes.push(format!("The file is damaged or cut off at byte {at}, after {packets}."));
    }
    if unread > 0 {
        opened.notes.push(format!(
            "Only the first {packets} of {} packets were read, since a capture is limited to \
             {MOST_PACKETS} packets and {MOST_CONNECTIONS} connections.",
            packets + unread
        ));
    }
    if fragments > 0 {
        opened.notes.push(format!("Left out: {}.", counted(fragments, "IP fragment")));
    }
    if !opened.capture.is_empty() {
        if connections.has_data() {
            opened.notes.push("Left out: the packets that wirebench did not write.".into());
        }
        return Ok(opened);
    }
    if let Some(link) = unknown_link {
        let link = headers::link_name(link);
        if !connections.has_data() {
            let fix = "export the serial bytes from Wireshark as text";
            return Err(Error::File(format!("the capture's packets are {link}; {fix}")));
        }
        opened.notes.push(format!("Left out: the packets that are {link}."));
    }
    if !connections.has_data() {
        let packets = counted(packets, "packet");
        opened.notes.push(format!("The capture has {packets}, and no data over TCP or UDP."));
    }
    let carriers = weave::weave(&connections, contenders, &mut opened);
    Ok(Opened { origin: format!("{title}{carriers}"), ..opened })
}

/// Adds a packet of our own export, whose comment has the wire's characters.
fn add_ours(packet: &Packet, wire: &mut Wire, opened: &mut Opened) -> Option<()> {
    let (description, comment) = packet.ours?;
    let (characters, remarks) = comment.split_once(';')?;
    let time = packet.time.filter(|_| !remarks.contains(pcapng::NO_TIME));
    let mut numbers = remarks.split("; ").filter_map(|it| it.strip_prefix(pcapng::CONNECTION));
    let (direction, connection) = (packet.direction, numbers.next().and_then(|it| it.parse().ok()));
    let row = Written { characters, time, direction, connection, is_garbled: false };
    row.push(wire, &mut opened.capture)?;
    if let (None, Some((name, rest))) = (&opened.stated, description.split_once(' ')) {
        opened.stated = Some((name.into(), options(rest)));
    }
    Some(())
}
