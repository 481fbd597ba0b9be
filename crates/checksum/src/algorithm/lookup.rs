//! Finding an algorithm by what someone typed.

use core::{array, fmt, iter};

use super::{Algorithm, AlgorithmError, algorithms};

/// The algorithm with this name or alias, whatever its case and punctuation.
///
/// Text with a `=` is read as [`CrcParams`](super::CrcParams).
pub fn algorithm(name: &str) -> Result<Algorithm, AlgorithmError> {
    if name.contains('=') {
        return Algorithm::from_params(name.parse()?);
    }
    let is_named = |it: &&Algorithm| names(it).any(|own| letters(own).eq(letters(name)));
    let found = algorithms().iter().find(is_named);
    found.copied().ok_or_else(|| AlgorithmError::UnknownName(NearNames::to(name)))
}

fn names(algorithm: &Algorithm) -> impl Iterator<Item = &'static str> + use<> {
    algorithm.name.into_iter().chain(algorithm.aliases.iter().copied())
}

fn letters(name: &str) -> impl Iterator<Item = char> + Clone {
    name.chars().filter(|it| it.is_alphanumeric()).map(|it| it.to_ascii_uppercase())
}

/// Up to three names like an unknown one, the nearest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NearNames([Option<&'static str>; 3]);

impl NearNames {
    fn to(typed: &str) -> Self {
        let most_slips = (letters(typed).count() / 3).min(3);
        let mut near = (0..=most_slips).flat_map(|slips| {
            algorithms().iter().filter_map(move |algorithm| {
                let nearest = names(algorithm).min_by_key(|name| slips_between(typed, name))?;
                (slips_between(typed, nearest) == slips).then_some(nearest)
            })
        });
        let is_blank = letters(typed).next().is_none();
        Self(array::from_fn(|_| near.next().filter(|_| !is_blank)))
    }
}

impl fmt::Display for NearNames {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let separators = iter::once("; the nearest: ").chain(iter::repeat(", "));
        for (separator, name) in separators.zip(self.0.iter().flatten()) {
            write!(f, "{separator}{name}")?;
        }
        Ok(())
    }
}

/// The edit distance from `typed` to the nearest part of `name`, so that "ccitt" finds its CRCs.
fn slips_between(typed: &str, name: &str) -> usize {
    const LONGEST_NAME: usize = 31;
    let len = letters(name).count().min(LONGEST_NAME);
    let mut row = [0; LONGEST_NAME + 1];
    for typed in letters(typed) {
        let above = row;
        row[0] += 1;
        for (at, letter) in letters(name).take(len).enumerate() {
            let replaced = above[at] + usize::from(letter != typed);
            row[at + 1] = replaced.min(above[at + 1] + 1).min(row[at] + 1);
        }
    }
    row[..=len].iter().copied().min().unwrap_or(0)
}
