//! A set of ways in which some points can lie in time, as a bound on the difference of each pair.
//!
//! Every bound is kept as tight as the others imply, so equal sets have equal matrices.

use crate::verify::pool::{Reader, Writer};

/// No bound at all.
pub const UNBOUNDED: i64 = i64::MAX;

/// The least and the most that a time can be, in nanoseconds. Both are possible.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Span {
    pub least: i64,
    pub most: i64,
}

impl Span {
    pub fn exactly(time: i64) -> Self {
        Self { least: time, most: time }
    }

    pub fn is_exact(self) -> bool {
        self.least == self.most
    }

    pub fn plus(self, time: i64) -> Self {
        Self { least: self.least + time, most: sum(self.most, time) }
    }
}

fn sum(one: i64, other: i64) -> i64 {
    if one == UNBOUNDED || other == UNBOUNDED { UNBOUNDED } else { one.saturating_add(other) }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Zone {
    points: usize,
    /// In row `a` and column `b`, the most that point `a` can be after point `b`.
    bounds: Vec<i64>,
}

impl Zone {
    /// With one point.
    pub fn new() -> Self {
        Self { points: 1, bounds: vec![0] }
    }

    fn from_fn(points: usize, mut bound: impl FnMut(usize, usize) -> i64) -> Self {
        let mut bounds = Vec::with_capacity(points * points);
        for row in 0..points {
            bounds.extend(
                (0..points).map(|column| if row == column { 0 } else { bound(row, column) }),
            );
        }
        Self { points, bounds }
    }

    pub fn points(&self) -> usize {
        self.points
    }

    fn most(&self, point: usize, after: usize) -> i64 {
        self.bounds[point * self.points + after]
    }

    /// How long after another a point can be.
    pub fn span(&self, point: usize, after: usize) -> Span {
        Span { least: -self.most(after, point), most: self.most(point, after) }
    }

    /// With one more point, the last, which is anywhere in a span after another.
    pub fn with_point(&self, span: Span, after: usize) -> Self {
        let new = self.points;
        Self::from_fn(new + 1, |row, column| match (row == new, column == new) {
            (true, _) => sum(span.most, self.most(after, column)),
            (_, true) => sum(self.most(row, after), -span.least),
            _ => self.most(row, column),
        })
    }

    /// Keeps the ways in which a point is within `span` after another. There must be some.
    pub fn narrow(&mut self, point: usize, span: Span, after: usize) {
        self.tighten(point, after, span.most);
        self.tighten(after, point, -span.least);
    }

    fn tighten(&mut self, point: usize, after: usize, most: i64) {
        if most >= self.most(point, after) {
            return;
        }
        for row in 0..self.points {
            let to_after = sum(self.most(row, point), most);
            for column in 0..self.points {
                let through = sum(to_after, self.most(after, column));
                let bound = &mut self.bounds[row * self.points + column];
                *bound = through.min(*bound);
            }
        }
    }

    /// The zone of other points, each of which is some time after one of these.
    pub fn select(&self, points: &[(usize, i64)]) -> Self {
        Self::from_fn(points.len(), |row, column| {
            let ((point, shift), (other, other_shift)) = (points[row], points[column]);
            sum(self.most(point, other), shift - other_shift)
        })
    }

    pub fn write(&self, out: &mut Writer) {
        out.index(self.points);
        for row in 0..self.points {
            let others = (0..self.points).filter(|&column| column != row);
            others.for_each(|column| out.signed(self.most(row, column)));
        }
    }

    pub fn read(from: &mut Reader) -> Self {
        Self::from_fn(from.index(), |_, _| from.signed())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn narrowing_one_pair_narrows_all_that_depend_on_it() {
        let span = |least, most| Span { least, most };
        let mut zone = Zone::new().with_point(span(2, 10), 0).with_point(span(1, 3), 1);
        assert_eq!(zone.span(2, 0), span(3, 13));
        zone.narrow(2, span(5, 6), 0);
        assert_eq!((zone.span(1, 0), zone.span(2, 1)), (span(2, 5), span(1, 3)));
        assert_eq!(zone.select(&[(0, 1), (2, 10)]).span(1, 0), span(14, 15));
    }
}
