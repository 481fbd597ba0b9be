//! As much of ZIP as a sigrok session needs.

use std::borrow::Cow;

use miniz_oxide::inflate::decompress_to_vec_with_limit;
use wirebench_checksum::crc32;

use crate::files::Numbers;

const END: &[u8] = b"PK\x05\x06";
const LISTED: &[u8] = b"PK\x01\x02";
const LOCAL: &[u8] = b"PK\x03\x04";
const STORED: u16 = 0;

pub struct Member<'a> {
    pub name: &'a [u8],
    /// Unpacked, as the archive states it. No more than this is unpacked.
    pub len: usize,
    packed: &'a [u8],
    method: u16,
    crc: u32,
}

/// The name of the first member of a file that starts like an archive.
pub fn first_name(head: &[u8]) -> Option<&[u8]> {
    let header = head.starts_with(LOCAL).then_some(Numbers::little(head))?;
    Some(header.part(30, header.u16(26)?.into())?.bytes)
}

/// What the archive's directory lists, unless that is damaged.
pub fn members(file: &[u8]) -> Option<Vec<Member<'_>>> {
    let end = file.windows(END.len()).rposition(|it| it == END)?;
    let file = Numbers::little(file);
    let mut listed = file.after(file.u32(end + 16)? as usize)?;
    let mut members = Vec::new();
    while listed.bytes.starts_with(LISTED) {
        let length = |header: Numbers, at| header.u16(at).map(usize::from);
        let local = file.after(listed.u32(42)? as usize)?;
        let start = 30 + length(local, 26)? + length(local, 28)?;
        let name = listed.part(46, length(listed, 28)?)?.bytes;
        members.push(Member {
            name,
            len: listed.u32(24)? as usize,
            packed: local.part(start, listed.u32(20)? as usize)?.bytes,
            method: listed.u16(10)?,
            crc: listed.u32(16)?,
        });
        listed = listed.after(46 + name.len() + length(listed, 30)? + length(listed, 32)?)?;
    }
    Some(members)
}

impl<'a> Member<'a> {
    /// Its bytes, unless they are damaged.
    pub fn unpack(&self) -> Option<Cow<'a, [u8]>> {
        let bytes = match self.method {
            STORED => Cow::Borrowed(self.packed),
            _ => Cow::Owned(decompress_to_vec_with_limit(self.packed, self.len).ok()?),
        };
        (bytes.len() == self.len && crc32(&bytes) == self.crc).then_some(bytes)
    }

    /// What it costs to unpack, in bytes.
    pub fn effort(&self) -> u64 {
        self.len.max(self.packed.len()) as u64
    }
}
