//! Rules for how far it is from one anchor to the next.

use wirebench_checksum::identify::Order;

use super::Anchor;
use crate::format::Number;

const SHORTEST_FRAME: usize = 3;
const LONGEST_FIXED: usize = 1024;
const LONGEST_COUNTED: usize = 4096;
/// The most bytes from an anchor to a length, and the most that a length leaves uncounted.
const FURTHEST_LENGTH: usize = 12;
const MOST_UNCOUNTED: usize = 24;
/// This many of an anchor's places show its stride as well as all would.
const MOST_PLACES: usize = 2048;
/// Chance gives a few strides this good in every sample. They are weeded out later.
const LEAST_BITS: f32 = 10.0;
const MOST_OF_EACH_KIND: usize = 3;

#[derive(Clone, Copy)]
pub enum Stride {
    Fixed(usize),
    /// A number, and this many bytes more.
    Counted(Number, usize),
}

/// How often a stride leads from an anchor to another.
#[derive(Clone, Copy, Default)]
struct Hits {
    count: usize,
    first_value: usize,
    has_other_values: bool,
}

impl Stride {
    /// Those that lead from `anchor` to itself more often than chance would.
    pub fn likely(anchor: &Anchor, bytes: &[u8]) -> Vec<Self> {
        let places = &anchor.places[..anchor.places.len().min(MOST_PLACES)];
        let density = anchor.density(bytes);
        let mut likely = Vec::new();
        for mut group in [fixed(places), counted(places, bytes)] {
            group.retain(|&(_, hits)| surprise(hits, places.len(), density) >= LEAST_BITS);
            group.sort_by_key(|&(_, hits)| std::cmp::Reverse(hits));
            likely.extend(group.iter().take(MOST_OF_EACH_KIND).map(|&(stride, _)| stride));
        }
        likely
    }

    /// The size of the cell at the start of `ahead`.
    pub fn size(self, ahead: &[u8]) -> Option<usize> {
        match self {
            Self::Fixed(size) => Some(size),
            Self::Counted(number, uncounted) => {
                Some(number.read(ahead)? + uncounted).filter(|&size| holds(size, number))
            }
        }
    }
}

fn holds(size: usize, number: Number) -> bool {
    (number.end().max(SHORTEST_FRAME)..=LONGEST_COUNTED).contains(&size)
}

fn fixed(places: &[usize]) -> Vec<(Stride, usize)> {
    let mut hits = [0; LONGEST_FIXED + 1];
    for (index, place) in places.iter().enumerate() {
        let distances = places[index + 1..].iter().map(|later| later - place);
        distances.take_while(|&it| it <= LONGEST_FIXED).for_each(|distance| hits[distance] += 1);
    }
    // Any multiple of a size fits about as well.
    let mut is_multiple = [false; LONGEST_FIXED + 1];
    for size in SHORTEST_FRAME..=LONGEST_FIXED / 2 {
        for multiple in (2 * size..=LONGEST_FIXED).step_by(size) {
            is_multiple[multiple] |= hits[size] * 10 >= hits[multiple] * 9;
        }
    }
    let sizes = (SHORTEST_FRAME..=LONGEST_FIXED).filter(|&size| !is_multiple[size]);
    sizes.map(|size| (Stride::Fixed(size), hits[size])).collect()
}

fn counted(places: &[usize], bytes: &[u8]) -> Vec<(Stride, usize)> {
    let mut is_anchor = vec![false; bytes.len()];
    places.iter().for_each(|&place| is_anchor[place] = true);

    let mut strides = Vec::new();
    for number in Number::all(FURTHEST_LENGTH) {
        let mut hits = [Hits::default(); MOST_UNCOUNTED + 1];
        let mut is_wide = false;
        for &place in places {
            let value = number.read(&bytes[place..]).filter(|&value| value <= LONGEST_COUNTED);
            let Some(value) = value else { continue };
            let landings = is_anchor.iter().skip(place + value).zip(&mut hits);
            for (uncounted, (&is_hit, hits)) in landings.enumerate() {
                if is_hit && holds(value + uncounted, number) {
                    hits.add(value);
                    is_wide |= value > 0xFF;
                }
            }
        }
        // Otherwise its low byte says the same. And a number that never varies is a fixed size.
        if is_wide || (number.width, number.order) == (1, Order::Big) {
            let varied = hits.iter().enumerate().filter(|(_, hits)| hits.has_other_values);
            strides.extend(varied.map(|(more, hits)| (Stride::Counted(number, more), hits.count)));
        }
    }
    strides
}

impl Hits {
    fn add(&mut self, value: usize) {
        if self.count == 0 {
            self.first_value = value;
        }
        self.has_other_values |= value != self.first_value;
        self.count += 1;
    }
}

/// The bits of luck in so many `hits`, where each try has this `chance`: the Chernoff bound.
fn surprise(hits: usize, tries: usize, chance: f32) -> f32 {
    let (hits, tries) = (hits as f32, tries as f32);
    if hits <= tries * chance {
        return 0.0;
    }
    let term = |seen: f32, share: f32| seen * (seen.max(1.0) / (tries * share)).log2();
    term(hits, chance) + term(tries - hits, 1.0 - chance)
}
