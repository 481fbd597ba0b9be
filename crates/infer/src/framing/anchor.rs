//! Things that recur in a sample, and so may mark its frames.

use std::collections::BTreeMap;

use super::FEWEST_CELLS;
use crate::sample::Sample;

const MOST_PAIRS: usize = 48;
const USUAL_DELIMITERS: &[u8] = b"\n\r\x03;";

/// A byte, a pair of bytes, or the sample's gaps.
pub struct Anchor {
    /// Where it is, in order.
    pub places: Vec<usize>,
    pub is_usual_delimiter: bool,
}

impl Anchor {
    pub fn all(sample: &Sample) -> Vec<Self> {
        let mut singles = vec![Vec::new(); 256];
        for (place, &byte) in sample.bytes.iter().enumerate() {
            singles[usize::from(byte)].push(place);
        }
        let mut all = vec![Self { places: sample.gaps.clone(), is_usual_delimiter: true }];
        all.extend(Self::pairs(&sample.bytes, &singles));
        for (byte, places) in (0..=u8::MAX).zip(singles) {
            all.push(Self { places, is_usual_delimiter: USUAL_DELIMITERS.contains(&byte) });
        }
        all.retain(|anchor| anchor.places.len() > FEWEST_CELLS);
        all
    }

    /// Those that are commoner than their bytes would make them. They stand out where data hides
    /// each byte of a marker.
    fn pairs(bytes: &[u8], singles: &[Vec<usize>]) -> impl Iterator<Item = Self> {
        let mut pairs = BTreeMap::<_, Vec<_>>::new();
        for (place, pair) in bytes.windows(2).enumerate() {
            pairs.entry([pair[0], pair[1]]).or_default().push(place);
        }
        let mut ranked = Vec::new();
        for (pair, places) in pairs.into_iter().filter(|it| it.1.len() > FEWEST_CELLS) {
            let [first, second] = pair.map(|byte| singles[usize::from(byte)].len() as f32);
            let (count, expected) = (places.len() as f32, first * second / bytes.len() as f32);
            ranked.push((count * (count / expected).log2(), places));
        }
        ranked.sort_by(|one, other| other.0.total_cmp(&one.0));
        ranked.truncate(MOST_PAIRS);
        ranked.into_iter().map(|(_, places)| Self { places, is_usual_delimiter: false })
    }

    /// The chance of meeting it at any one offset.
    pub fn density(&self, bytes: &[u8]) -> f32 {
        self.places.len() as f32 / (bytes.len() + 1) as f32
    }
}
