//! Picks the cells that follow one another, from among all that a stride allows.

use std::ops::Range;

use super::{Anchor, Stride};

/// What it costs to say that a chain of cells stops, at damage or noise.
const BREAK: f32 = 3.0;

/// The best cells that lead from `anchor` to itself and do not overlap, with their bits.
///
/// An anchor in the data may lead to another by chance, but seldom starts a long chain.
pub fn longest(anchor: &Anchor, stride: Stride, bytes: &[u8]) -> (Vec<Range<usize>>, f32) {
    let places = &anchor.places;
    let link = -anchor.density(bytes).log2();
    let lead = |&place: &usize| places.binary_search(&(place + stride.size(&bytes[place..])?)).ok();
    let next: Vec<_> = places.iter().map(lead).collect();

    // The most bits from each anchor on: if a cell starts there, and if none has to.
    let mut taken = vec![f32::NEG_INFINITY; places.len()];
    let mut free = vec![0.0; places.len() + 1];
    for index in (0..places.len()).rev() {
        if let Some(next) = next[index] {
            taken[index] = link + taken[next].max(free[next + 1] - BREAK);
        }
        free[index] = taken[index].max(free[index + 1]);
    }

    let mut cells = Vec::new();
    let (mut index, mut cost_to_skip) = (0, 0.0);
    while index < places.len() {
        match next[index].filter(|_| taken[index] >= free[index + 1] - cost_to_skip) {
            Some(next) => {
                cells.push(places[index]..places[next]);
                (index, cost_to_skip) = (next, BREAK);
            }
            None => (index, cost_to_skip) = (index + 1, 0.0),
        }
    }
    (cells, free[0])
}
