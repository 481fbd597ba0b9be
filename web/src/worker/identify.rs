//! Identifies a check, and marks it on the frames.

use wirebench_capture::{Identified, Reading, Source};
use wirebench_checksum::Kind;
use wirebench_checksum::identify::{Candidate, Layout};
use wirebench_protocol::{Chars, Notation};

use super::present::sentence;
use crate::api::{CheckCandidate, Findings, Handover, Mark, MarkedFrame};

const MOST_LISTED: usize = 100;
/// A longer stretch of one mark is shown by its two ends.
const LONGEST_PART: usize = 96;

pub fn findings(text: String, reading: Option<&str>) -> Result<Findings, String> {
    let identified = Source::from_text(text)
        .and_then(|source| Identified::new(&source, reading.and_then(Reading::named)))
        .map_err(|error| sentence(&error))?;
    let count = identified.frames.len();
    let summary = match count {
        0 => String::new(),
        1 => format!("1 frame, read as {}", identified.how_it_was_read),
        _ => format!("{count} frames, read as {}", identified.how_it_was_read),
    };
    Ok(Findings {
        summary,
        candidates: identified.candidates.iter().map(|it| present(it, &identified)).collect(),
        unmarked: marked_frames(&identified.frames, None),
        unlisted: count.saturating_sub(MOST_LISTED),
        notes: identified.notes,
    })
}

fn present(candidate: &Candidate, identified: &Identified) -> CheckCandidate {
    let Candidate { check, layout, bits, .. } = candidate;
    let mut facts =
        vec![("Check", layout.field.to_string()), ("Covers", layout.covered.to_string())];
    if let Kind::Crc(params) = check.algorithm.kind() {
        facts.push(("Parameters", params.to_string().replace(',', " ")));
    }
    facts.push(("Evidence", format!("{bits:.0} bits; {}", identified.fit_of(candidate))));
    CheckCandidate {
        name: check.to_string(),
        strength: candidate.strength().name().into(),
        facts: facts.into_iter().map(|(label, value)| (label.into(), value)).collect(),
        notes: candidate.notes.iter().map(ToString::to_string).collect(),
        frames: marked_frames(&identified.frames, Some(candidate)),
        handover: handover(candidate, &identified.frames).unwrap_or_default(),
    }
}

fn handover(candidate: &Candidate, frames: &[Vec<u8>]) -> Option<Handover> {
    let frame = frames.iter().find(|frame| fault(candidate, frame).is_none())?;
    let bytes = candidate.layout.covered.read(frame)?;
    let algorithm = candidate.check.algorithm;
    Some(Handover {
        algorithm: algorithm.to_string(),
        bytes: Chars::from(&bytes[..]).write(Notation::Spaced),
        expected: algorithm.hex(algorithm.compute(&bytes)).to_string(),
    })
}

fn marked_frames(frames: &[Vec<u8>], candidate: Option<&Candidate>) -> Vec<MarkedFrame> {
    let frames = &frames[..frames.len().min(MOST_LISTED)];
    let is_text = frames.iter().flatten().all(|&byte| byte == b' ' || byte.is_ascii_graphic());
    let marked = |(index, frame): (usize, &Vec<u8>)| {
        let parts = parts(frame, candidate.map(|it| &it.layout)).into_iter();
        MarkedFrame {
            number: index + 1,
            parts: parts.map(|(mark, bytes)| (mark, spell(bytes, is_text))).collect(),
            fault: candidate.and_then(|candidate| fault(candidate, frame)),
        }
    };
    frames.iter().enumerate().map(marked).collect()
}

fn parts<'a>(frame: &'a [u8], layout: Option<&Layout>) -> Vec<(Mark, &'a [u8])> {
    let check = layout.and_then(|it| it.field.range(frame)).map(|range| (Mark::Check, range));
    let covered = layout.and_then(|it| it.covered.range(frame)).map(|range| (Mark::Covered, range));
    let mut marks: Vec<_> = check.into_iter().chain(covered).collect();
    marks.sort_by_key(|(_, range)| range.start);

    let (mut parts, mut done) = (Vec::new(), 0);
    for (mark, range) in marks {
        parts.extend([(Mark::Outside, &frame[done..range.start]), (mark, &frame[range.clone()])]);
        done = range.end;
    }
    parts.push((Mark::Outside, &frame[done..]));
    parts.retain(|(_, bytes)| !bytes.is_empty());
    parts
}

fn spell(bytes: &[u8], is_text: bool) -> String {
    if bytes.len() > LONGEST_PART {
        let (start, end) = (&bytes[..LONGEST_PART / 2], &bytes[bytes.len() - LONGEST_PART / 2..]);
        format!("{} … {}", spell(start, is_text), spell(end, is_text))
    } else if is_text {
        String::from_utf8_lossy(bytes).into()
    } else {
        Chars::from(bytes).write(Notation::Spaced)
    }
}

fn fault(candidate: &Candidate, frame: &[u8]) -> Option<String> {
    let Candidate { check, layout, .. } = candidate;
    let held = layout.field.read(frame, check.algorithm.width());
    let Some((held, bytes)) = held.zip(layout.covered.read(frame)) else {
        return Some("does not have this layout".into());
    };
    let computed = check.compute(&bytes);
    let hex = |value| check.algorithm.hex(value);
    (held != computed).then(|| format!("holds 0x{}, should be 0x{}", hex(held), hex(computed)))
}
