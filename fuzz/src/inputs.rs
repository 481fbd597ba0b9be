//! What is pasted or opened as a capture.

use std::io::Cursor;

use wirebench_capture::{
    Analysis, Capture, Choices, Format, Identified, Loading, Reading, Source, Unframed, read_bytes,
};
use wirebench_protocol::{Options, protocol};

use crate::fixtures::recordings::zip;
use crate::{checks, text_and_bytes};

/// One input in four is read in a notation that it may not be in.
fn reading_for(data: &[u8]) -> Option<Reading> {
    Reading::ALL.get(data.len() % (4 * Reading::ALL.len())).map(|(reading, ..)| *reading)
}

/// Trying every protocol takes most of the time, so seven inputs in eight name one.
fn choices_for(data: &[u8]) -> Choices {
    let mut choices = Choices::default();
    choices.protocol = protocol("modbus-rtu").ok().filter(|_| data.len() % 8 != 1);
    choices.options = Options::from_iter(choices.protocol.as_ref().map(|_| ("mmodbus", "off")));
    choices
}

/// A log, in any encoding.
pub fn paste(data: &[u8]) {
    let Ok(source) = Source::from_bytes(data.into(), None) else { return };
    let mut choices = Choices::default();
    choices.reading = reading_for(data);
    let Ok(analysis) = Analysis::new(&source, &choices) else { return };
    checks::analysis(&analysis);
    let text = source.text().unwrap_or_default();
    for place in analysis.decoded().rows().flat_map(|row| analysis.text_of(row)) {
        assert!(place.start <= place.end && place.end <= text.len());
    }
    analysis.byte_at(text.len() / 2, 0..text.len());
}

/// Bytes in a text box.
pub fn typed(data: &[u8]) {
    let _ = read_bytes(&String::from_utf8_lossy(data), reading_for(data));
}

/// Frames, one a line. The search for their check is slow, so they are few.
pub fn identify(data: &[u8]) {
    if let Ok(source) = Source::from_bytes(data[..data.len().min(100)].into(), None) {
        let _ = Identified::new(&source, reading_for(data).or(Some(Reading::Hex)));
    }
}

/// pcap, pcapng, VCD, a sigrok session, or one of our exports.
pub fn file(data: &[u8]) {
    // Anything else is a log, which has its own target and takes much longer.
    let is_known =
        Source::from_bytes(data.into(), None).is_ok_and(|it| Unframed::needs_no_reading(&it));
    if !is_known && !wirebench_capture::journal::recognises(data) {
        return;
    }
    let loading = Loading::new(Cursor::new(data.to_vec()), None, &choices_for(data));
    let Ok(analysis) = loading.and_then(Loading::finish) else { return };
    checks::analysis(&analysis);
    let formats = [Format::Text, Format::Csv, Format::Jsonl, Format::Pcapng];
    checks::round_trip(&analysis, formats[data.len() % formats.len()]);
}

/// A session's metadata and samples. In a whole file, the archive's CRC would guard them.
pub fn sigrok(data: &[u8]) {
    let (metadata, samples) = text_and_bytes(data);
    file(&zip(&[("metadata".into(), metadata.as_bytes()), ("logic-1-1".into(), samples)]));
}

/// A recording gives the same, however it is cut into chunks.
pub fn journal(data: &[u8]) {
    let read = |chunk_len| {
        let mut reader = wirebench_capture::journal::Reader::default();
        let mut capture = Capture::default();
        let result = data.chunks(chunk_len).try_for_each(|it| reader.feed(it, &mut capture));
        (result, capture)
    };
    assert_eq!(read(7), read(usize::MAX));
    file(data);
}
