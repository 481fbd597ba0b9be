//! The packets of a pcap file, as tcpdump writes it.

use super::Packet;
use crate::Micros;
use crate::files::Numbers;

const HEADER_LEN: usize = 24;
/// Each magic number, with how many of its fractions make a microsecond and the length of a
/// packet's header. The last is written by some routers.
const VARIANTS: [(u32, u32, usize); 3] =
    [(0xA1B2_C3D4, 1, 16), (0xA1B2_3C4D, 1000, 16), (0xA1B2_CD34, 1, 24)];

fn variant(file: &[u8]) -> Option<(Numbers<'_>, u32, usize)> {
    [Numbers::little(file), Numbers::big(file)].into_iter().find_map(|file| {
        let (_, fractions, header_len) = VARIANTS.iter().find(|it| file.u32(0) == Some(it.0))?;
        Some((file, *fractions, *header_len))
    })
}

pub fn recognises(head: &[u8]) -> bool {
    variant(head).is_some()
}

pub fn read<'a>(file: &'a [u8], each: &mut dyn FnMut(Packet<'a>)) -> Result<(), usize> {
    let (file, fractions, header_len) = variant(file).ok_or(0_usize)?;
    // The upper bits tell of a frame check sequence.
    let link = file.u32(20).ok_or(file.bytes.len())? & 0xFFFF;
    let packet_at = |at: usize| {
        let record = file.after(at)?;
        let seconds = Micros::from(record.u32(0)?);
        let time = seconds * 1_000_000 + Micros::from(record.u32(4)? / fractions);
        let data = record.part(header_len, record.u32(8)? as usize)?.bytes;
        Some(Packet { link, data, time: Some(time), direction: None, ours: None })
    };
    let mut at = HEADER_LEN;
    while at < file.bytes.len() {
        let packet = packet_at(at).ok_or(at)?;
        at += header_len + packet.data.len();
        each(packet);
    }
    Ok(())
}
