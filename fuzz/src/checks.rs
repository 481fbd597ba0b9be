//! What must hold for anything that was decoded.

use wirebench_capture::{Analysis, Choices, Direction, Format, Source};
use wirebench_protocol::{Dissection, Field};

pub fn export(analysis: &Analysis, format: Format) -> Vec<u8> {
    let mut file = Vec::new();
    analysis.write(format, Default::default(), &mut file).expect("memory takes any export");
    file
}

/// Every byte is in one row, and every row can be shown and exported.
pub fn analysis(analysis: &Analysis) {
    let decoded = analysis.decoded();
    let in_rows: usize = decoded.rows().map(|row| row.chars().bytes.len()).sum();
    assert_eq!(in_rows, decoded.capture().len());
    assert_eq!(decoded.items(0).count(), decoded.item_count());
    for frame in decoded.frames() {
        dissection(&frame.inspect(), frame.row().chars().bytes.len());
    }
    for format in [Format::Text, Format::Jsonl, Format::Csv, Format::Summary, Format::Pcapng] {
        export(analysis, format);
    }
}

/// Whatever points at bytes points inside the frame.
pub fn dissection(dissection: &Dissection, len: usize) {
    fn check(field: &Field, len: usize) {
        assert!(field.bytes.start <= field.bytes.end && field.bytes.end <= len, "{field:?}");
        field.children.iter().for_each(|child| check(child, len));
    }
    dissection.fields.iter().for_each(|field| check(field, len));
}

/// An export gives each direction's characters again.
pub fn round_trip(original: &Analysis, format: Format) {
    let source = Source::from_bytes(export(original, format), None).expect("a short export");
    let again = Analysis::new(&source, &Choices::default()).expect("our own export");
    for direction in [None, Some(Direction::Tx), Some(Direction::Rx)] {
        let characters = |analysis: &Analysis| -> Vec<u16> {
            let rows = analysis.decoded().rows().filter(|row| row.direction() == direction);
            rows.flat_map(|row| row.chars().values()).collect()
        };
        assert_eq!(characters(&again), characters(original), "{format:?}");
    }
}
