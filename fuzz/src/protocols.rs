//! The decoders of the built-in protocols, and of those that a user defines.

use std::sync::{Arc, LazyLock};

use wirebench_capture::{Analysis, Capture, Direction, Piece};
use wirebench_protocol::definition::{GALLERY, parse};
use wirebench_protocol::{Chars, Options, Protocol, Role, Subject, build, protocols, unbuild};

use crate::{checks, text_and_bytes};

/// Every protocol in the registry and the gallery, under each choice of its options.
pub static DIALECTS: LazyLock<Vec<(Arc<dyn Protocol>, Options)>> = LazyLock::new(|| {
    let gallery = GALLERY.iter().map(|(_, source)| parse(source).expect("a tested definition"));
    let dialects = |protocol: Arc<dyn Protocol>| {
        let choices = protocol.description().choices(&Options::default()).expect("none is fixed");
        choices.into_iter().map(move |options| (protocol.clone(), options))
    };
    protocols().into_iter().chain(gallery).flat_map(dialects).collect()
});

/// A byte that picks the dialect, and then pieces, as for `decode`.
pub fn decoder(data: &[u8]) {
    if let [pick, pieces @ ..] = data {
        let (protocol, options) = &DIALECTS[usize::from(*pick) % DIALECTS.len()];
        decode(protocol, options, pieces);
    }
}

/// A definition, and after a zero byte some pieces, as for `decode`.
pub fn definition(data: &[u8]) {
    let (source, pieces) = text_and_bytes(data);
    let Ok(protocol) = parse(&source) else { return };
    let options = Options::default();
    let dialect = protocol.dialect(&options);
    let mut capture = Capture::default();
    for message in dialect.messages() {
        let examples = message.example();
        let fields: Vec<_> = examples.iter().map(|(name, it)| (&name[..], &it[..])).collect();
        if let Ok(wire) = build(&*dialect, &message.name, &fields) {
            capture.push(Piece::new(wire.chars()));
        }
    }
    checks::analysis(&Analysis::of_capture(capture, "", &protocol, &options).expect("no options"));
    decode(&protocol, &options, pieces);
}

/// Each piece is a byte of flags, a length, and that many bytes. From the lowest, the flags are
/// two bits of direction, a gap, a first ninth bit, and four bits of delay.
fn decode(protocol: &Arc<dyn Protocol>, options: &Options, mut data: &[u8]) {
    let dialect = protocol.dialect(options);
    let is_nine_bit = data.first().is_some_and(|flags| flags & 8 != 0);
    let mut capture = if is_nine_bit { Capture::nine_bit() } else { Capture::default() };
    let (mut time, mut last) = (0, None);
    while let [flags, len, rest @ ..] = data {
        let bytes;
        (bytes, data) = rest.split_at(rest.len().min((*len).into()));
        let ninth: Vec<_> = (0..bytes.len()).map(|at| at == 0 && flags & 8 != 0).collect();
        let chars = Chars { bytes, ninth: is_nine_bit.then_some(&ninth) };
        time += 1 << (2 * (flags >> 4));
        let mut piece = Piece::new(chars);
        piece.direction = [Direction::Tx, Direction::Rx].get(usize::from(flags & 3)).copied();
        (piece.after_gap, piece.time) = (flags & 4 != 0, Some(time));
        capture.push(piece);

        // A fuzzer seldom gets a check right, and no method may panic whatever its bytes.
        let role = [Role::Request, Role::Response].get(usize::from(flags & 3)).copied();
        let mut subject = Subject::new(chars, role, true);
        subject.request = last.replace(bytes);
        checks::dissection(&dialect.dissect(&subject), bytes.len());
        dialect.answers(subject.request.unwrap_or_default(), bytes);
        dialect.for_wireshark(bytes, 0);
        if data.is_empty() {
            unbuild(&*dialect, chars, role);
        }
    }
    checks::analysis(&Analysis::of_capture(capture, "", protocol, options).expect("its options"));
}
