//! Makes one run with exact times out of a path through the states.
//!
//! The path is taken again with a mark on each moment and each planned answer. At its end the zone
//! holds all the times that the marks can have had, and they are settled one after another.

use super::edges::Loop;
use super::model::{Owner, Sight, Span, Time, UNBOUNDED, World};
use super::{Claim, Entry, Model, State, Violation, replay, words};
use crate::time::{MILLISECOND, Nanos};

/// Something that happens in a run.
#[derive(Clone, Copy)]
pub struct Moment {
    pub time: Nanos,
    pub sight: Sight,
    /// For a planned answer, how much later than its soonest it starts.
    pub lateness: Nanos,
}

pub struct Run {
    pub moments: Vec<Moment>,
    end: Nanos,
    /// If it ends with a round of a loop: of which kind, and from which of the moments.
    round: Option<(Loop, usize)>,
}

impl Run {
    /// If the path ends in a loop, `looping` has its kind and where its first step leads.
    pub fn along(model: &mut Model, path: &[State], looping: Option<(Loop, usize)>) -> Self {
        let mut world = model.unpack(path[0]);
        let mut steps = Vec::new();
        for (index, &state) in path.iter().enumerate().skip(1) {
            let kind = looping.filter(|&(_, from)| index >= from).map(|(kind, _)| kind);
            world = step(model, &world, state, kind);
            mark(&mut world);
            steps.push(world.sights.clone());
        }
        let before_loop = |from: usize| steps[..from - 1].iter().map(Vec::len).sum();
        let round = looping.map(|(kind, from)| (kind, before_loop(from)));
        let (moments, end) = settle(world, &steps);
        Self { moments, end, round }
    }

    pub fn violation(&self, model: &Model, claim: Claim) -> Violation {
        let breach = self.moments.iter().rev().find_map(|moment| match moment.sight {
            Sight::Broke(breach) if breach.claim() == claim => Some(breach),
            _ => None,
        });
        let cause = match (breach, self.round) {
            (Some(breach), _) => words::breach(model.scenario(), breach),
            (None, round) => words::endless(round.map_or(Loop::Open, |(kind, _)| kind)).into(),
        };
        let mut trace = Vec::new();
        for (index, moment) in self.moments.iter().enumerate() {
            let mut add = |text| trace.push(Entry { time: moment.time, text });
            if self.round.is_some_and(|(_, first)| first == index) {
                add(words::LOOP_STARTS.into());
            }
            let is_cause = matches!(moment.sight, Sight::Broke(it) if it.claim() == claim);
            if let Some(text) = words::moment(model, moment).filter(|_| !is_cause) {
                add(text);
            }
        }
        trace.push(Entry { time: self.end, text: cause.clone() });
        Violation { cause, trace, time: self.end, claim, cues: replay::cues(model, &self.moments) }
    }
}

/// The world, with its marks, in which a step from another leads to a state.
fn step(model: &mut Model, from: &World, to: State, kind: Option<Loop>) -> World {
    let next = model.follow(from).unwrap_or_default();
    let found = next.into_iter().find(|world| {
        let mut unmarked = world.clone();
        unmarked.timers.clear(Owner::Mark);
        unmarked.timers.normalise();
        let step = model.step_to(&unmarked);
        step.to == to && kind.is_none_or(|kind| kind.allows(&step))
    });
    found.expect("the search took this step")
}

fn mark(world: &mut World) {
    world.timers.add(Owner::Mark, Time::NOW);
    for sight in &world.sights {
        if let Sight::Planned { node, timer, .. } = *sight {
            let due = world.timers.of(Owner::Machine(node)).nth(timer);
            world.timers.add(Owner::Mark, due.expect("a planned answer has its timer"));
        }
    }
}

/// Gives each step its time, from 0 for the first. Returns the last of them too.
fn settle(mut world: World, steps: &[Vec<Sight>]) -> (Vec<Moment>, Nanos) {
    let marks: Vec<_> = world.timers.of(Owner::Mark).collect();
    let (origin, mut marks) = (marks[0], marks.into_iter());
    let mut settle_next = |choose: &dyn Fn(Span) -> i64| {
        let mark = marks.next().expect("each step and answer was marked");
        let time = choose(world.timers.span(mark, origin));
        world.timers.fix(mark, time, origin);
        time
    };

    let (mut moments, mut now) = (Vec::new(), 0);
    for sights in steps {
        now = settle_next(&inside);
        for &sight in sights {
            let mut lateness = 0;
            if let Sight::Planned { left, .. } = sight {
                // A slave is no slower than usual unless the run needs it to be.
                let soonest = now + left.max(0);
                let due =
                    settle_next(&|span| if span.least == soonest { soonest } else { inside(span) });
                lateness = if due == soonest { 0 } else { due - (now + left) };
            }
            moments.push(Moment { time: now as Nanos, sight, lateness: lateness as Nanos });
        }
    }
    (moments, now as Nanos)
}

/// A round time well within a span. One at its very edge would leave others no room, and a failure
/// that lasts a nanosecond cannot be seen.
fn inside(span: Span) -> i64 {
    let millisecond = MILLISECOND as i64;
    let middle = match span.most {
        UNBOUNDED => span.least + 2 * millisecond,
        most => span.least.midpoint(most),
    };
    let units =
        std::iter::successors(Some(millisecond), |unit| Some(unit / 10).filter(|&it| it > 0));
    let mut rounded = units.map(|unit| middle / unit * unit);
    rounded.find(|&time| time >= span.least.midpoint(middle)).unwrap_or(middle)
}
