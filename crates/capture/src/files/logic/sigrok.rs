//! A session of PulseView or sigrok-cli: a ZIP archive of samples, with a file that describes them.

use super::zip::{self, Member};
use super::{Channel, Recording};
use crate::Error;
use crate::files::{Numbers, printable};

/// sigrok cuts its samples into members of 4 or 10 MiB; its oldest files have only one.
const LARGEST_MEMBER: usize = 256 << 20;
/// Three minutes of eight channels at 24 MHz. Only one member is held at a time.
const MOST_UNPACKED: u64 = 4 << 30;
const LARGEST_METADATA: usize = 1 << 20;
/// A sample is this many bytes at most, with a bit for each channel.
const WIDEST_SAMPLE: usize = 8;

/// Spreadsheets are archives too, so this goes by the first member's name.
pub fn recognises(head: &[u8]) -> bool {
    let starts: [&[u8]; 4] = [b"version", b"metadata", b"logic-1", b"analog-1"];
    zip::first_name(head).is_some_and(|name| starts.iter().any(|start| name.starts_with(start)))
}

pub fn read(file: &[u8]) -> Result<Recording, Error> {
    let wrong = |cause: &str| Error::File(format!("the sigrok session {cause}"));
    let members = zip::members(file).ok_or_else(|| wrong("is cut off or damaged"))?;
    let metadata = members.iter().find(|it| it.name == b"metadata" && it.len <= LARGEST_METADATA);
    let metadata =
        metadata.and_then(Member::unpack).ok_or_else(|| wrong("has no readable metadata"))?;
    let metadata = String::from_utf8_lossy(&metadata);
    let settings = metadata.lines().filter_map(|line| line.split_once('='));
    let settings: Vec<_> = settings.map(|(key, value)| (key.trim(), value.trim())).collect();
    let setting = |wanted: &str| settings.iter().find(|(key, _)| *key == wanted).map(|it| it.1);

    let chunks = chunks(&members, setting("capturefile").unwrap_or("logic-1"));
    if chunks.is_empty() {
        return Err(wrong(
            "has no logic samples; convert any analog channel to logic and save that",
        ));
    }
    let rate = setting("samplerate").and_then(hertz).ok_or_else(|| wrong("has no sample rate"))?;
    let width = setting("unitsize").and_then(|it| it.parse().ok());
    let width = width.filter(|it| (1..=WIDEST_SAMPLE).contains(it));
    let width: usize = width.ok_or_else(|| wrong("has no `unitsize` from 1 to 8"))?;

    let mut recording = Recording { ticks_a_second: rate, ..Recording::default() };
    let mut recorded = 0;
    for bit in 0..8 * width {
        // Channels that were switched off have no name, and may hold anything.
        let name = setting(&format!("probe{}", bit + 1));
        recorded |= u64::from(name.is_some()) << bit;
        let name = name.map_or_else(|| bit.to_string(), |name| printable(name.as_bytes()));
        recording.channels.push(Channel { name, ..Channel::default() });
    }
    let recorded = if recorded == 0 { u64::MAX >> (64 - 8 * width) } else { recorded };
    Samples { width, recorded, last: None }.read(&chunks, &mut recording);
    Ok(recording)
}

/// The members `logic-1`, or `logic-1-1`, `logic-1-2` and so on, in order.
fn chunks<'m, 'a>(members: &'m [Member<'a>], base: &str) -> Vec<&'m Member<'a>> {
    let number = |member: &Member| match member.name.strip_prefix(base.as_bytes())? {
        [] => Some(0),
        [b'-', digits @ ..] => str::from_utf8(digits).ok()?.parse::<u32>().ok(),
        _ => None,
    };
    let key = |(index, member)| Some(u64::from(number(member)?) << 32 | index as u64);
    let mut keys: Vec<u64> = members.iter().enumerate().filter_map(key).collect();
    keys.sort_unstable();
    keys.iter().map(|&key| &members[key as u32 as usize]).collect()
}

/// `1 MHz`, `2.5 kHz` or `500000`.
fn hertz(text: &str) -> Option<f64> {
    let text = text.to_ascii_lowercase().replace(',', ".");
    let text = text.trim_end_matches("hz");
    let prefixes = [('k', 1e3), ('m', 1e6), ('g', 1e9)];
    let prefixed = prefixes.iter().find_map(|&(it, factor)| Some((text.strip_suffix(it)?, factor)));
    let (number, factor) = prefixed.unwrap_or((text, 1.0));
    Some(number.trim().parse::<f64>().ok()? * factor).filter(|rate| (1.0..1e15).contains(rate))
}

struct Samples {
    width: usize,
    /// A bit for each channel that counts.
    recorded: u64,
    last: Option<u64>,
}

impl Samples {
    fn read(&mut self, chunks: &[&Member], recording: &mut Recording) {
        let (mut unpacked, mut held) = (0, Vec::new());
        for chunk in chunks {
            unpacked += chunk.effort();
            if chunk.len > LARGEST_MEMBER || unpacked > MOST_UNPACKED {
                let (all, one) = (MOST_UNPACKED >> 30, LARGEST_MEMBER >> 20);
                let limit = format!("samples are limited to {all} GiB, in parts of {one} MiB");
                return recording.stop_early(&limit);
            }
            let Some(bytes) = chunk.unpack() else {
                return recording.stop_early(&format!("`{}` is damaged", printable(chunk.name)));
            };
            // A sample may lie across two chunks.
            let bytes = if held.is_empty() { bytes } else { [&held, &*bytes].concat().into() };
            let (whole, rest) = bytes.split_at(bytes.len() - bytes.len() % self.width);
            for block in whole.chunks(64 * self.width) {
                self.add(block, recording);
                if recording.is_full() {
                    return recording.stop_full();
                }
            }
            held = rest.into();
        }
    }

    fn add(&mut self, block: &[u8], recording: &mut Recording) {
        // Most blocks are one sample over and over.
        let is_steady = block[self.width..] == block[..block.len() - self.width];
        let telling = if is_steady { &block[..self.width] } else { block };
        for (tick, sample) in (recording.end..).zip(telling.chunks_exact(self.width)) {
            let levels = Numbers::little(sample).number(0, self.width).unwrap_or(0);
            let mut changed = self.last.replace(levels).map_or(u64::MAX, |last| last ^ levels);
            changed &= self.recorded;
            while changed != 0 {
                let bit = changed.trailing_zeros();
                recording.set(bit as usize, tick, levels >> bit & 1 == 1);
                changed &= changed - 1;
            }
        }
        recording.end += (block.len() / self.width) as u64;
    }
}
