//! How fast a protocol encodes and decodes the intact frames of its own example.

use std::hint::black_box;
use std::sync::Arc;

use wirebench_capture::{Analysis, Capture, Choices, Decoded, Decoder, Frame, Piece, Source};
use wirebench_protocol::{Dialect, Options, Values, protocol, unbuild};

use super::stopwatch;
use crate::api::benchmark::FrameRates;

/// The example is repeated to this many frames, so that starting a decoder does not count.
const FRAMES: usize = 500;

pub fn rates(name: &str) -> Result<FrameRates, String> {
    let protocol = protocol(name).map_err(|error| error.to_string())?;
    let dialect: Arc<dyn Dialect> = protocol.dialect(&Options::default()).into();
    let source = Source::from_text(protocol.description().example);
    let mut choices = Choices::default();
    choices.protocol = Some(protocol);
    let analysis = source.and_then(|source| Analysis::new(&source, &choices));
    let analysis = analysis.map_err(|error| error.to_string())?;

    let (frames, messages): (Vec<_>, Vec<_>) = (analysis.decoded().frames())
        .filter(|frame| frame.is_intact())
        .filter_map(|frame| Some((frame, message_of(&*dialect, frame)?)))
        .unzip();
    let capture = stream_of(&frames);

    let encode = || {
        for (message, values) in messages.iter().cycle().take(FRAMES) {
            let _ = black_box(dialect.encode(message, black_box(values)));
        }
    };
    let decode = || {
        let mut decoder = Decoder::new(dialect.clone(), false);
        decoder.update(black_box(&capture));
        decoder
    };
    // A rate of frames means nothing unless they are all found.
    let found = Decoded::new(&capture, &decode()).frames().filter(|it| it.is_intact()).count();
    if found != FRAMES {
        return Err(format!("{name} decoded {found} of its {FRAMES} frames"));
    }

    let times = stopwatch::time(vec![Box::new(encode), Box::new(|| drop(black_box(decode())))]);
    Ok(FrameRates {
        protocol: name.into(),
        frame_len: capture.len() as f64 / FRAMES as f64,
        encoding: times[0].divided_by(FRAMES).per_second(),
        decoding: times[1].divided_by(FRAMES).per_second(),
    })
}

/// The message and values that encode to exactly this frame.
fn message_of(dialect: &dyn Dialect, frame: Frame) -> Option<(String, Values)> {
    let recipe = unbuild(dialect, frame.row().chars(), frame.role()).filter(|it| it.is_exact)?;
    let fields: Vec<_> = recipe.fields.iter().map(|(name, text)| (&**name, &**text)).collect();
    let message = dialect.messages().into_iter().find(|it| it.name == recipe.message)?;
    Some((recipe.message.clone(), message.values(&fields).ok()?))
}

/// The frames over and over, with their directions, but no gaps or times to help the decoder.
fn stream_of(frames: &[Frame]) -> Capture {
    let is_nine_bit = frames.iter().any(|frame| frame.row().chars().ninth.is_some());
    let mut capture = if is_nine_bit { Capture::nine_bit() } else { Capture::default() };
    for frame in frames.iter().cycle().take(FRAMES) {
        let mut piece = Piece::new(frame.row().chars());
        piece.direction = frame.row().direction();
        capture.push(piece);
    }
    capture
}
