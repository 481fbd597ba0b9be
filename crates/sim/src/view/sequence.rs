//! The sequence diagram: who sent what to whom, and what the nodes made of it.

use std::ops::Range;

use serde::{Deserialize, Serialize};
use wirebench_protocol::Role;

use super::sent::{self, Meaning, Sent, overlap};
use super::{Lanes, clock, counted, lasting};
use crate::scenario::{FaultKind, MASTER};
use crate::time::{MILLISECOND, Nanos};
use crate::wire::{Transmission, bit_times, character_time};
use crate::{Happening, Note, Player, Scenario, Trace};

/// How much of the trace is drawn.
const MOST_FRAMES: usize = 40;
const MOST_NOTES: usize = 80;
/// A silence is long if it outlasts so many characters, and this time. No usual gap does.
const LONG_SILENCE: (u64, Nanos) = (10, 2 * MILLISECOND);

/// A line of the diagram: a frame, or a note on some lifelines.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Event {
    /// The frame's number; `None` for a note.
    pub frame: Option<u64>,
    /// When it began.
    pub time: String,
    /// How long all wires were silent before a frame, and whether that is unusually long.
    pub silence: Option<(String, bool)>,
    /// The sender's lane, or the first that a note is on.
    pub from: usize,
    /// The receiver's lane, or the last that a note is on. `None` if a frame is for all or nobody.
    pub to: Option<usize>,
    /// The same by name.
    pub who: String,
    /// What it says.
    pub text: String,
    /// What the wire did to a frame.
    pub harm: Option<String>,
    /// What sort of thing it is.
    pub tone: Tone,
    /// How much of a frame has been sent, up to 1.
    pub progress: f32,
}

/// What sort of thing an [`Event`] is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Tone {
    /// A request, or something that a device did.
    #[default]
    Plain,
    /// An answer.
    Reply,
    /// A refusal, or trouble that a node dealt with.
    Warning,
    /// Damage, or trouble that nobody dealt with.
    Error,
}

/// The latest events, or those around the frame `focus` if that is older.
pub fn sequence(player: &Player, lanes: &Lanes, focus: Option<u64>) -> Vec<Event> {
    let (scenario, trace) = (&**player.simulation().scenario(), player.trace());
    let diagram = Diagram { scenario, trace, lanes, frames: sent::frames(trace) };
    let shown = diagram.shown(focus);
    let start_of = |index| diagram.frames.get(index).map(|frame: &Sent| frame.time.start);
    let from = if shown.start == 0 { 0 } else { start_of(shown.start).unwrap_or(0) + 1 };
    let time = from..start_of(shown.end).unwrap_or(Nanos::MAX);

    let mut events = diagram.notes(time);
    events.extend(shown.map(|index| (diagram.frames[index].time.start, diagram.frame(index))));
    // What causes a frame is noted at the moment that it begins, and comes first.
    events.sort_by_key(|(time, _)| *time);
    events.into_iter().map(|(_, event)| event).collect()
}

struct Diagram<'a> {
    scenario: &'a Scenario,
    trace: &'a Trace,
    lanes: &'a Lanes,
    frames: Vec<Sent<'a>>,
}

impl Diagram<'_> {
    fn shown(&self, focus: Option<u64>) -> Range<usize> {
        let latest = self.frames.len().saturating_sub(MOST_FRAMES);
        let focus = self.frames.iter().position(|frame| Some(frame.number) == focus);
        // In whole steps, so that choosing a neighbour seldom moves the rest.
        let step = MOST_FRAMES / 2;
        let around = |index: usize| index.saturating_sub(step / 2) / step * step;
        let first = focus.filter(|&index| index < latest).map_or(latest, around);
        first..self.frames.len().min(first + MOST_FRAMES)
    }

    fn name(&self, node: usize) -> &str {
        &self.scenario.nodes[node].name
    }

    fn frame(&self, index: usize) -> Event {
        let (frame, before) = (&self.frames[index], &self.frames[..index]);
        let (meaning, bytes) = (frame.meaning(self.scenario, before), frame.content().bytes);
        let receiver = self.receiver(frame, &meaning, &bytes);
        let harm = self.harm(frame, receiver.ok());
        let tone = match meaning.role {
            _ if harm.is_some() => Tone::Error,
            Some(Role::Response) if self.scenario.dialect.refuses(&bytes) => Tone::Warning,
            Some(Role::Response) => Tone::Reply,
            None if frame.node != MASTER => Tone::Reply,
            _ => Tone::Plain,
        };
        let summary = Some(meaning.dissection.summary).filter(|it| !it.is_empty());
        let sent = self.trace.time.end.min(frame.time.end) - frame.time.start;
        let receiver_name = receiver.map_or_else(|all| all, |node| self.name(node));
        Event {
            frame: Some(frame.number),
            time: clock(frame.time.start, 1),
            silence: self.silence(frame, before),
            from: self.lanes.of(frame.node),
            to: receiver.ok().map(|node| self.lanes.of(node)),
            who: format!("{} to {receiver_name}", self.name(frame.node)),
            text: summary.unwrap_or_else(|| counted(bytes.len(), "byte")),
            harm,
            tone,
            progress: sent as f32 / (frame.time.end - frame.time.start) as f32,
        }
    }

    /// The node that a frame is meant for, or else a word for who is.
    fn receiver(&self, frame: &Sent, it: &Meaning, bytes: &[u8]) -> Result<usize, &'static str> {
        let dialect = &self.scenario.dialect;
        match it.role {
            Some(Role::Response) if frame.node != MASTER => return Ok(it.asker.unwrap_or(MASTER)),
            Some(Role::Request) if !dialect.expects_reply(bytes) => return Err("all"),
            _ => {}
        }
        let device = dialect.device(bytes);
        let owns = |&node: &usize| {
            let addresses = &self.scenario.nodes[node].setup.devices;
            node != frame.node && device.is_some_and(|device| addresses.contains(&device))
        };
        let owner = (MASTER + 1..self.scenario.nodes.len()).find(owns);
        owner.or((frame.node != MASTER).then_some(MASTER)).ok_or("nobody")
    }

    fn silence(&self, frame: &Sent, before: &[Sent]) -> Option<(String, bool)> {
        let last_end = before.iter().map(|other| other.time.end).max()?;
        let silence = frame.time.start.checked_sub(last_end).filter(|&time| time > 0)?;
        let (characters, time) = LONG_SILENCE;
        let long = time.max(characters * character_time(self.scenario.bus.line));
        Some((lasting(silence), silence >= long))
    }

    /// The worst that has happened to a frame so far.
    fn harm(&self, frame: &Sent, receiver: Option<usize>) -> Option<String> {
        let so_far = frame.time.start..frame.time.end.min(self.trace.time.end);
        let is_hit = |wire, time: &Range<Nanos>| wire == frame.wire && overlap(time, &so_far);
        let is_cut = self.scenario.faults.iter().any(|fault| match (fault.kind, receiver) {
            (FaultKind::Cut(first), Some(receiver)) => {
                (frame.node < first) != (receiver < first)
                    && is_hit(frame.wire, &(fault.schedule.at..fault.schedule.until))
            }
            _ => false,
        });
        let has_rival =
            self.frames.iter().any(|it| it.node != frame.node && is_hit(it.wire, &it.time));
        let lost = frame.characters().filter(|it| it.is_lost && it.start < so_far.end).count();
        let flips = self.trace.flips.iter().filter(|flip| is_hit(flip.wire, &flip.time)).count();
        Some(match () {
            () if frame.characters().all(|it| it.is_lost) => "lost".into(),
            () if is_cut => "wire cut".into(),
            () if has_rival => "collision".into(),
            () if lost > 0 => format!("{} lost", counted(lost, "byte")),
            () if flips > 0 => format!("{} flipped", counted(flips, "bit")),
            () if frame.parts.iter().any(|part| self.has_pause(part)) => "paused".into(),
            () => return None,
        })
    }

    fn has_pause(&self, part: &Transmission) -> bool {
        let pitch = part.line.character_bits() + u32::from(self.scenario.bus.idle_bits);
        // Each start is rounded to a nanosecond.
        let longest = bit_times(part.line, pitch.into()) + 1;
        part.characters.windows(2).any(|pair| pair[1].start - pair[0].start > longest)
    }

    /// What several nodes noted at once is one event.
    fn notes(&self, time: Range<Nanos>) -> Vec<(Nanos, Event)> {
        let notes: Vec<_> = self.trace.notes.iter().filter(|it| time.contains(&it.time)).collect();
        let groups = notes.chunk_by(|a, b| (a.time, a.happening) == (b.time, b.happening));
        let event = |group: &[&Note]| {
            let (text, tone) = self.words(group[0])?;
            let lanes = group.iter().map(|note| self.lanes.of(note.node));
            let who = match group {
                [only] => self.name(only.node).into(),
                _ => counted(group.len(), "node"),
            };
            let (from, to, time) = (lanes.clone().min()?, lanes.max(), clock(group[0].time, 1));
            Some((group[0].time, Event { time, from, to, who, text, tone, ..Event::default() }))
        };
        let mut events: Vec<_> = groups.rev().filter_map(event).take(MOST_NOTES).collect();
        events.reverse();
        events
    }

    fn words(&self, note: &Note) -> Option<(String, Tone)> {
        // Some masters do not wait for their time-out once they have heard a reply go wrong.
        let on_hearing = || self.trace.sightings.iter().any(|it| it.heard.end == note.time);
        let (text, tone) = match note.happening {
            Happening::Took(_) => return None,
            Happening::Changed { point, value } => {
                let point = self.scenario.nodes[note.node].kind.points()[point];
                return Some((format!("{} is now {}", point.name, point.show(value)), Tone::Plain));
            }
            Happening::Collision(other) => {
                return Some((format!("talks over {}", self.name(other)), Tone::Error));
            }
            Happening::Pressed => ("button pressed", Tone::Plain),
            Happening::LineError(error) => (error.name(), Tone::Warning),
            Happening::Retrying if on_hearing() => ("bad reply: tries again", Tone::Warning),
            Happening::Retrying => ("time-out: tries again", Tone::Warning),
            Happening::Ignored(_) => ("ignored: not the reply it waits for", Tone::Warning),
            Happening::GaveUp if on_hearing() => ("bad reply: gives up", Tone::Error),
            Happening::GaveUp => ("time-out: gives up", Tone::Error),
            Happening::Unnoticed => ("unnoticed: took a damaged frame as right", Tone::Error),
            Happening::StaleReply => ("unnoticed: took an earlier request's reply", Tone::Error),
            Happening::TakenTwice => ("took a request that another took too", Tone::Error),
            Happening::Overdue => ("too late: broadcasts after t_w", Tone::Error),
        };
        Some((text.into(), tone))
    }
}
