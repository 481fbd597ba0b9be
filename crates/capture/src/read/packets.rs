//! Takes the Ethernet, IP and TCP headers off packets that were copied whole from a sniffer.

use std::ops::Range;

use super::run::{Run, Runs};

/// Enough for the longest link, IP and TCP headers' fixed parts.
const PEEKED: usize = 104;
/// Enough to know the IP header.
const GLANCED: usize = 30;
/// Where the IP header starts: bare, loopback, Ethernet, Linux "cooked", a VLAN, "cooked" 2.
const LINK_LENGTHS: [usize; 6] = [0, 4, 14, 16, 18, 20];
/// Ethernet pads shorter packets to this.
const SHORTEST_ETHERNET: usize = 60;
const TCP: u8 = 6;
const UDP: u8 = 17;

/// Returns whether there were any.
pub fn strip_headers(found: &Runs, runs: &mut Vec<Run>) -> bool {
    let mut any = false;
    let (mut index, mut start) = (0, Vec::new());
    while index < runs.len() {
        let Some(payload) = payload_of(found, &runs[index..], &mut start) else {
            index += 1;
            continue;
        };
        any = true;
        let mut seen = 0;
        for run in &mut runs[index..] {
            let is_padding = run.continues && seen < SHORTEST_ETHERNET;
            if seen >= payload.end && !is_padding {
                break;
            }
            let (first, len) = (run.cells.start as usize, run.cells.len());
            let within = |offset: usize| first + offset.saturating_sub(seen).min(len);
            run.cells = (within(payload.start)..within(payload.end)).into();
            run.continues = seen > payload.start;
            seen += len;
            index += 1;
        }
    }
    runs.retain(|run| run.cells.len() > 0);
    any
}

/// Where the payload lies, if `runs` start with a packet. `start` is room for its first bytes.
fn payload_of(found: &Runs, runs: &[Run], start: &mut Vec<u8>) -> Option<Range<usize>> {
    if runs[0].cells.len() < 8 || runs[0].continues {
        return None;
    }
    peek(found, runs, GLANCED, start);
    LINK_LENGTHS.iter().find_map(|&link| ip_header(start, link))?;
    peek(found, runs, PEEKED, start);
    LINK_LENGTHS.iter().find_map(|&link| payload(start, link))
}

fn peek(found: &Runs, runs: &[Run], len: usize, start: &mut Vec<u8>) {
    start.clear();
    for run in runs {
        start.extend(found.bytes(run).take(len - start.len()));
        if start.len() == len {
            break;
        }
    }
}

/// The length of the IP header at `link`, that of its packet, and the protocol inside.
fn ip_header(packet: &[u8], link: usize) -> Option<(usize, usize, u8)> {
    let word = |high: u8, low: u8| usize::from(u16::from_be_bytes([high, low]));
    match *packet.get(link..)? {
        [first @ 0x45..=0x4F, _, high, low, _, _, 0 | 0x40, 0, _, protocol, ..] => {
            Some((4 * usize::from(first & 0xF), word(high, low), protocol))
        }
        // An IPv6 header has too little that is fixed to be known without its EtherType.
        [0x60..=0x6F, _, _, _, high, low, protocol, ..]
            if packet[..link].ends_with(&[0x86, 0xDD]) =>
        {
            Some((40, 40 + word(high, low), protocol))
        }
        _ => None,
    }
}

/// Where the payload lies, if `packet` has an IP header at `link` and then a TCP or UDP one.
fn payload(packet: &[u8], link: usize) -> Option<Range<usize>> {
    let (header_len, total, protocol) = ip_header(packet, link)?;
    let transport = link + header_len;
    let transport_len = match protocol {
        TCP => Some(4 * usize::from(packet.get(transport + 12)? >> 4)).filter(|&len| len >= 20)?,
        UDP => 8,
        _ => return None,
    };
    Some(transport + transport_len..link + total).filter(|payload| payload.start <= payload.end)
}
