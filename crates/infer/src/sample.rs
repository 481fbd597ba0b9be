//! The start of a capture, as one run of bytes to search.

use std::ops::Range;

use wirebench_capture::{Capture, Decoded, Decoder, Direction, Piece};
use wirebench_protocol::definition;

/// The bytes of each direction one after the other, so that no frame is interleaved with another.
pub struct Sample {
    pub bytes: Vec<u8>,
    /// The offsets that follow a pause, a line break or a change of direction, in order.
    pub gaps: Vec<usize>,
    /// Whether it ends where its capture does.
    pub is_whole: bool,
    lanes: Vec<(Option<Direction>, usize)>,
    capture: Capture,
}

impl Sample {
    /// The first `most` bytes of `whole`.
    pub fn new(whole: &Capture, most: usize) -> Self {
        let mut capture = Capture::default();
        for mut piece in whole.last_pieces(whole.len()) {
            let len = piece.chars.bytes.len().min(most - capture.len());
            piece.chars = piece.chars.slice(0..len);
            capture.push(piece);
        }

        let (mut bytes, mut gaps, mut lanes) = (Vec::new(), Vec::new(), Vec::new());
        for direction in [None, Some(Direction::Tx), Some(Direction::Rx)] {
            lanes.push((direction, bytes.len()));
            let is_in_lane = |piece: &Piece| piece.direction == direction;
            for piece in capture.last_pieces(capture.len()).filter(is_in_lane) {
                gaps.push(bytes.len());
                bytes.extend_from_slice(piece.chars.bytes);
            }
        }
        Self { bytes, gaps, is_whole: whole.len() <= most, lanes, capture }
    }

    /// Where the decoder finds intact frames with this definition. None, if it is refused.
    pub fn intact_frames(&self, definition: &str) -> Vec<Range<usize>> {
        let Ok(protocol) = definition::parse(definition) else { return Vec::new() };
        let mut decoder = Decoder::new(protocol.dialect(&Default::default()).into(), false);
        decoder.update(&self.capture);

        let mut found = Vec::new();
        for &(direction, offset) in &self.lanes {
            let intact = Decoded::new(&self.capture, &decoder).frames().filter(|it| it.is_intact());
            for row in intact.map(|frame| frame.row()).filter(|row| row.direction() == direction) {
                found.push(offset + row.range().start..offset + row.range().end);
            }
        }
        found
    }

    /// The share of its bytes that are in `frames`.
    pub fn share_in(&self, frames: &[Range<usize>]) -> f64 {
        frames.iter().map(Range::len).sum::<usize>() as f64 / self.bytes.len().max(1) as f64
    }
}
