//! Runs a real machine through one moment, for every time that its timers can have left.
//!
//! A machine is stored with its timers blanked. It is run twice: with each timer at the least that
//! it can have left, and at the most. A new timer that is the same in both was set from the present
//! moment, and one that differs follows the old timer that differs by as much.

use std::time::Duration;

use wirebench_protocol::machine::{Event, Machine, Timer};
use wirebench_protocol::{Chars, Wire};

use super::zone::Span;
use crate::time::{NEVER, nanos};

/// What a machine's clock always says. Any time does that leaves room to count back from.
const NOW: Duration = Duration::from_secs(1 << 22);
/// What a stored machine has in the place of a timer that has run out, runs, or never will run out.
const PAST: Duration = Duration::from_secs(NOW.as_secs() - 1);
const RUNNING: Duration = NOW;
const ENDLESS: Duration = NOW.saturating_add(Duration::from_nanos(NEVER));

/// What happens to a machine, besides its timers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Input<Frame> {
    Nothing,
    /// With its ninth bit, on a line that has one.
    Character(u8, Option<bool>),
    LineError,
    Request(Frame),
    /// A device and a code.
    Interrupt(u16, u8),
}

/// What a running timer has left.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Left {
    pub span: Span,
    /// The first of the machine's timers from which it is a fixed time apart.
    pub leader: usize,
}

/// A timer afterwards.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Setting {
    /// The old timer from which it counts; `None` for the present moment.
    pub follows: Option<usize>,
    pub after: i64,
}

/// What a slave's answer is doing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Answer {
    None,
    /// It has just been planned, for this timer and this long after what it answers.
    Planned {
        timer: usize,
        delay: i64,
    },
    Pending,
    Sent,
    /// Its time came, and nothing was sent.
    Withheld,
}

/// What a machine does in a moment, apart from its timers.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Deeds {
    pub events: Vec<Event>,
    pub sent: Vec<Wire>,
    pub answer: Answer,
    /// Given a request, it would have taken another one too.
    pub takes_two: bool,
}

/// Why a step has no one outcome.
#[derive(Clone, Copy, Debug)]
pub enum Snag<Timer = usize> {
    /// It depends on whether this timer has more than so much left.
    Depends(Timer, i64),
    /// The machine asks to be woken at a time that is none of its timers.
    Hidden,
}

/// The machine afterwards, blanked; its deeds; and each of its running timers.
pub type Reaction<Timer = Setting> = (Box<dyn Machine>, Deeds, Vec<Timer>);

pub fn probe(machine: &dyn Machine, input: Input<&Wire>, left: &[Left]) -> Result<Reaction, Snag> {
    if let Some(reaction) = uniform(machine, input, left)? {
        return Ok(reaction);
    }
    // A machine that keeps the later of two times, say, has a threshold that no timer shows.
    let width = |timer: usize| left[timer].span.most - left[timer].span.least;
    let loose: Vec<_> =
        (0..left.len()).filter(|&it| left[it].leader == it && width(it) > 0).collect();
    for &leader in &loose {
        let is_uniform =
            |width| Ok(uniform(machine, input, &narrowed(left, leader, width))?.is_some());
        let (mut narrow, mut wide) = (0, width(leader));
        if is_uniform(wide)? {
            continue;
        }
        while wide - narrow > 1 {
            let middle = narrow.midpoint(wide);
            *if is_uniform(middle)? { &mut narrow } else { &mut wide } = middle;
        }
        return Err(Snag::Depends(leader, left[leader].span.least + narrow));
    }
    Err(Snag::Depends(loose[0], left[loose[0]].span.least + width(loose[0]) / 2))
}

/// With each timer at its least, but those of one leader up to `width` more.
fn narrowed(left: &[Left], leader: usize, width: i64) -> Vec<Left> {
    let narrow = |timer: &Left| {
        let most = timer.span.least + if timer.leader == leader { width } else { 0 };
        Left { span: Span { most, ..timer.span }, ..*timer }
    };
    left.iter().map(narrow).collect()
}

/// The reaction, if it is the same at both ends of the spans.
fn uniform(
    machine: &dyn Machine,
    input: Input<&Wire>,
    left: &[Left],
) -> Result<Option<Reaction>, Snag> {
    let (after, deeds, least) = run(machine, input, left.iter().map(|it| it.span.least))?;
    let mut most = least.clone();
    if left.iter().any(|it| !it.span.is_exact()) {
        let other = run(machine, input, left.iter().map(|it| it.span.most))?;
        if *other.0 != *after || other.1 != deeds {
            return Ok(None);
        }
        most = other.2;
    }
    let spans = least.into_iter().zip(most).map(|(least, most)| Span { least, most });
    let settings: Option<_> = spans.map(|span| explain(span, left)).collect();
    Ok(settings.map(|settings| (after, deeds, settings)))
}

fn explain(span: Span, left: &[Left]) -> Option<Setting> {
    if span.is_exact() {
        return Some(Setting { follows: None, after: span.least });
    }
    let is_kept = left.iter().any(|old| old.span == span);
    let fits = |(_, old): &(usize, &Left)| match is_kept {
        true => old.span == span,
        false => old.span.most - old.span.least == span.most - span.least,
    };
    let mut sources = left.iter().enumerate().filter(fits);
    let (index, source) = sources.next()?;
    if sources.any(|(_, other)| other.leader != source.leader) {
        return None;
    }
    Some(Setting { follows: Some(index), after: span.least - source.span.least })
}

fn run(
    stored: &dyn Machine,
    input: Input<&Wire>,
    mut left: impl Iterator<Item = i64>,
) -> Result<Reaction<i64>, Snag> {
    let mut machine = stored.boxed_clone();
    let mut is_due = false;
    machine.visit_timers(&mut |_, time| {
        if *time == RUNNING {
            *time += Duration::from_nanos(left.next().unwrap_or(0) as u64);
            is_due |= *time == NOW;
        }
    });
    let deeds = act(&mut *machine, input, is_due);
    let left = blank(&mut *machine)?;
    Ok((machine, deeds, left))
}

/// In the simulator's order: a machine hears, then its time is up, and then it sends.
fn act(machine: &mut dyn Machine, input: Input<&Wire>, is_due: bool) -> Deeds {
    let had_answer = planned_answer(machine).is_some();
    let mut takes_two = false;
    match input {
        Input::Nothing => {}
        Input::Character(byte, ninth) => {
            let ninth = ninth.as_ref().map(std::slice::from_ref);
            machine.handle_chars(NOW, Chars { bytes: &[byte], ninth });
        }
        Input::LineError => machine.handle_line_error(NOW),
        Input::Request(frame) => {
            // One that declines leaves the exchange open for ever, which is reported.
            let _ = machine.request(NOW, frame.clone());
            takes_two = machine.boxed_clone().request(NOW, frame.clone()).is_ok();
        }
        Input::Interrupt(device, code) => drop(machine.interrupt(device, code)),
    }
    if is_due {
        machine.handle_timeout(NOW);
    }

    let mut sent = Vec::new();
    let answer = match planned_answer(machine) {
        // The search is still to choose how slow the slave is.
        Some(planned) if !had_answer => planned,
        planned => {
            sent.extend(std::iter::from_fn(|| machine.poll_transmit(NOW)));
            match (planned, planned_answer(machine)) {
                (None, _) => Answer::None,
                _ if !sent.is_empty() => Answer::Sent,
                (_, Some(_)) => Answer::Pending,
                (_, None) => Answer::Withheld,
            }
        }
    };
    let events = std::iter::from_fn(|| machine.poll_event()).collect();
    Deeds { events, sent, answer, takes_two }
}

fn planned_answer(machine: &mut dyn Machine) -> Option<Answer> {
    let (mut answer, mut running) = (None, 0);
    let wakes_at = machine.poll_timeout();
    machine.visit_timers(&mut |timer, time| {
        if let Timer::Answer(delay) = timer {
            answer = Some(Answer::Planned { timer: running, delay: nanos(delay) as i64 });
        }
        running += usize::from(blanked(*time, wakes_at) == RUNNING);
    });
    answer
}

/// A timer that has run out goes on running for as long as its machine asks to be woken for it.
fn blanked(time: Duration, wakes_at: Option<Duration>) -> Duration {
    match time {
        _ if time > ENDLESS - Duration::from_nanos(NEVER / 2) => ENDLESS,
        _ if time > NOW || wakes_at.is_some_and(|wakes_at| time >= wakes_at) => RUNNING,
        _ => PAST,
    }
}

/// Returns what the running timers had left. That is less than nothing for one that is overdue.
fn blank(machine: &mut dyn Machine) -> Result<Vec<i64>, Snag> {
    let wakes_at = machine.poll_timeout();
    let (mut left, mut is_shown) = (Vec::new(), wakes_at.is_none());
    machine.visit_timers(&mut |_, time| {
        is_shown |= wakes_at == Some(*time);
        let blank = blanked(*time, wakes_at);
        if blank == RUNNING {
            left.push(nanos(*time) as i64 - nanos(NOW) as i64);
        }
        *time = blank;
    });
    if is_shown { Ok(left) } else { Err(Snag::Hidden) }
}
