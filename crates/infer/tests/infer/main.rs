//! Inference, judged by what its definitions do with traffic that it has not seen.

mod cases;
mod check;
mod device;
mod line;
mod nothing;
mod random;

use wirebench_capture::{Capture, Decoded, Decoder, Piece, Source};
use wirebench_infer::{Inference, Inferred, NothingFound};
use wirebench_protocol::definition;

fn infer(input: impl Into<Vec<u8>>) -> Result<Inferred, NothingFound> {
    Inference::new(&Source::from_bytes(input.into(), None).unwrap(), None).unwrap().finish()
}

/// The frames of `stream` that the real decoder finds intact.
fn intact_frames(definition: &str, stream: &[u8]) -> Vec<Vec<u8>> {
    let dialect = definition::parse(definition).unwrap().dialect(&Default::default());
    let (mut capture, mut decoder) = (Capture::default(), Decoder::new(dialect.into(), false));
    capture.push(Piece::new(stream));
    decoder.update(&capture);
    let intact = Decoded::new(&capture, &decoder).frames().filter(|frame| frame.is_intact());
    intact.map(|frame| frame.row().chars().bytes.to_vec()).collect()
}

/// `WIREBENCH_ROUNDS` multiplies their number, and `WIREBENCH_SEED` is the first.
fn seeds(usual: u64) -> std::ops::Range<u64> {
    let setting = |name, default| std::env::var(name).map_or(default, |it| it.parse().unwrap());
    let first = setting("WIREBENCH_SEED", 0);
    first..first + usual * setting("WIREBENCH_ROUNDS", 1)
}
