//! The ways to choose some positions out of many.

use alloc::vec::Vec;
use core::ops::{ControlFlow, Range};

/// How many ways there are to choose `size` of `among`. It must fit 128 bits with some to spare.
pub(super) fn count(among: usize, size: usize) -> u128 {
    (0..size)
        .fold(1, |ways, taken| ways * among.saturating_sub(taken) as u128 / (taken as u128 + 1))
}

/// Visits each ascending choice of `size` positions, until `visit` breaks.
pub(super) fn each<T>(
    among: Range<usize>,
    size: usize,
    mut visit: impl FnMut(&[usize]) -> ControlFlow<T>,
) -> ControlFlow<T> {
    if size > among.len() {
        return ControlFlow::Continue(());
    }
    let mut chosen: Vec<_> = among.clone().take(size).collect();
    loop {
        visit(&chosen)?;
        let has_room = |&index: &usize| chosen[index] + size - index < among.end;
        let Some(moved) = (0..size).rev().find(has_room) else {
            return ControlFlow::Continue(());
        };
        chosen[moved] += 1;
        for index in moved + 1..size {
            chosen[index] = chosen[index - 1] + 1;
        }
    }
}
