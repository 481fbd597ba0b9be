//! Follows who said what: pairs replies with requests, and spots retries and echoes.

use std::collections::VecDeque;

use wirebench_protocol::{Dialect, Fit, Role};

use super::entry::{Entry, Link, Repeat, Status};
use crate::bits::Bits;
use crate::{Capture, Direction, Micros};

/// How many unanswered requests are kept where one is open at a time, since a reply may be late.
const REMEMBERED: usize = 4;
/// The same where many may be open.
const REMEMBERED_OVERLAPPING: usize = 64;
/// An echo comes sooner than this.
const SLOWEST_ECHO: Micros = 100_000;

/// What gives entries their meaning.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub dialect: &'a dyn Dialect,
    pub capture: &'a Capture,
}

impl<'a> Context<'a> {
    pub fn bytes(self, entry: &Entry) -> &'a [u8] {
        &self.capture.lane(entry.direction).chars().bytes[entry.range()]
    }

    pub fn delay(self, first: &Entry, second: &Entry) -> Option<Micros> {
        Some(second.time(self.capture)? - first.time(self.capture)?)
    }

    fn share_connection(self, one: &Entry, other: &Entry) -> bool {
        let of = |entry: &Entry| self.capture.connection_at(entry.direction, entry.range().start);
        of(one) == of(other)
    }

    /// How well `entry` answers `request`.
    fn fit(self, request: &Entry, entry: &Entry) -> Fit {
        let (asked, told) = (self.bytes(request), self.bytes(entry));
        match entry.role {
            _ if !self.share_connection(request, entry) => Fit::No,
            Some(Role::Response) => self.dialect.answers(asked, told),
            _ if self.dialect.prompts(asked, told) => Fit::Exact,
            _ => Fit::No,
        }
    }
}

#[derive(Clone, Default)]
pub struct Conversation {
    pub(super) expects_echo: bool,
    /// The user says so, or the last request that got its reply was heard only once.
    pub(super) has_no_echo: bool,
    /// Unanswered requests, oldest first.
    pub(super) open: VecDeque<Heard>,
    /// The last frame that was not an echo.
    pub(super) last: Option<Heard>,
    /// The devices of the intact frames.
    pub(super) devices: Bits,
    /// Which way requests go, once a reply has shown it.
    pub(super) requests_go: Option<Direction>,
    /// Something was labelled as sent.
    pub(super) has_sent: bool,
    /// A reply has come in the lane of its request, so the labels do not tell the sides apart.
    pub(super) lanes_are_shared: bool,
    /// The request that the last frame answered by repeating it.
    mirrored: Option<Entry>,
}

#[derive(Clone, Copy)]
pub struct Heard {
    pub entry: Entry,
    index: u32,
    echoed: bool,
    /// It came twice in a row, and the second was an echo or could have been.
    doubled: bool,
}

impl Heard {
    /// Whether `copy` could be its echo.
    pub fn could_echo_as(&self, copy: &Entry, context: Context) -> bool {
        let crosses = self.entry.direction != copy.direction;
        let is_prompt = context.delay(&self.entry, copy).is_none_or(|delay| delay < SLOWEST_ECHO);
        !self.echoed && copy.direction != Some(Direction::Tx) && (crosses || is_prompt)
    }
}

/// What a frame has shown, for the tally.
#[derive(Clone, Copy, Default)]
pub struct Outcome {
    pub fits_exactly: bool,
    pub refuses: bool,
    /// It says nothing that the frame before did not.
    pub is_copy: bool,
    /// It shows that its request was heard twice, or only once.
    pub request_was_doubled: Option<bool>,
}

impl Conversation {
    pub fn new(expects_echo: bool) -> Self {
        Self { expects_echo, ..Self::default() }
    }

    /// Takes in the next frame, and fills in its link and its repeat.
    pub fn hear(&mut self, entry: &mut Entry, index: u32, context: Context) -> Outcome {
        let (bytes, dialect) = (context.bytes(entry), context.dialect);
        let is_intact = entry.status == Status::Intact;
        self.has_sent |= entry.direction == Some(Direction::Tx);
        if is_intact && let Some(device) = dialect.device(bytes) {
            self.devices.set(device.into());
        }

        let original = self.original_of(entry, context).copied();
        if let Some(original) = original.filter(|it| self.is_echo(it, entry, context)) {
            entry.repeat = Some(Repeat::Echo);
            self.note_echo(original.index);
            return Outcome { is_copy: true, ..Outcome::default() };
        }

        let outcome = self.pair(entry, context);
        let is_new_request = entry.role == Some(Role::Request) && entry.link == Link::None;
        if is_new_request && dialect.expects_reply(bytes) {
            entry.link = Link::Unanswered;
            entry.repeat = original.map(|_| Repeat::Retry);
        }
        let is_first_copy =
            |it: Heard| it.entry.repeat.is_none() && it.could_echo_as(entry, context);
        let doubled = original.is_some_and(is_first_copy);
        let heard = Heard { entry: *entry, index, echoed: false, doubled };
        if entry.link == Link::Unanswered {
            self.await_reply(heard, original, dialect);
        }
        self.last = Some(heard);

        let refuses = is_intact && entry.role == Some(Role::Response) && dialect.refuses(bytes);
        Outcome { refuses, is_copy: original.is_some(), ..outcome }
    }

    /// The last frame, if `entry` is a copy of it in the same role, or a copy cut short.
    pub(super) fn original_of(&self, entry: &Entry, context: Context) -> Option<&Heard> {
        self.last.as_ref().filter(|last| {
            let (before, now) = (context.bytes(&last.entry), context.bytes(entry));
            let is_cut_short = entry.status == Status::Damaged && before.starts_with(now);
            let is_copy = last.entry.role == entry.role && (before == now || is_cut_short);
            is_copy && context.share_connection(&last.entry, entry)
        })
    }

    /// Where the open request is that `entry` answers best; the newest among equals.
    pub(super) fn request_for(&self, entry: &Entry, context: Context) -> Option<(usize, Fit)> {
        let fits = self.open.iter().map(|open| context.fit(&open.entry, entry)).enumerate();
        fits.filter(|(_, fit)| *fit != Fit::No).max_by_key(|(_, fit)| *fit)
    }

    fn is_echo(&self, original: &Heard, copy: &Entry, context: Context) -> bool {
        let was_sent = original.entry.direction == Some(Direction::Tx);
        let is_heard_back = was_sent && copy.direction == Some(Direction::Rx);
        let is_expected = self.expects_echo && copy.role != Some(Role::Response);
        is_heard_back || is_expected && original.could_echo_as(copy, context)
    }

    fn note_echo(&mut self, index: u32) {
        let open = self.open.iter_mut().filter(|open| open.index == index);
        for heard in open.chain(&mut self.last) {
            heard.echoed = true;
            heard.doubled = true;
        }
    }

    /// A retry takes the place of the request that it `repeats`.
    fn await_reply(&mut self, request: Heard, repeats: Option<Heard>, dialect: &dyn Dialect) {
        if let Some(repeats) = repeats {
            self.open.retain(|open| open.index != repeats.index);
        }
        let most = if dialect.overlaps() { REMEMBERED_OVERLAPPING } else { REMEMBERED };
        if self.open.len() == most {
            self.open.pop_front();
        }
        self.open.push_back(request);
    }

    fn pair(&mut self, entry: &mut Entry, context: Context) -> Outcome {
        let mirrored = self.mirrored.take();
        let Some((at, fit)) = self.request_for(entry, context) else {
            // A second reply to a request that was "answered" by its own copy: that was the echo.
            let is_second =
                mirrored.is_some_and(|request| context.fit(&request, entry) == Fit::Exact);
            return Outcome {
                request_was_doubled: is_second.then_some(true),
                ..Outcome::default()
            };
        };
        let request = self.open[at];
        let first_closed = if context.dialect.overlaps() { at } else { 0 };
        if first_closed == 0 && at + 1 == self.open.len() {
            self.open.clear();
        } else {
            self.open.drain(first_closed..=at);
        }
        entry.link = Link::Answers(request.index);

        let is_copy = context.bytes(&request.entry) == context.bytes(entry);
        let fits_exactly = fit == Fit::Exact;
        self.mirrored = is_copy.then_some(request.entry);
        if request.entry.direction != entry.direction {
            self.requests_go = request.entry.direction.or(self.requests_go);
        } else if fits_exactly && !is_copy && entry.status == Status::Intact {
            self.lanes_are_shared = true;
        }
        let request_was_doubled = (!is_copy).then_some(request.doubled);
        if fits_exactly && !is_copy {
            self.has_no_echo = !request.doubled && !self.expects_echo;
        }
        Outcome { fits_exactly, request_was_doubled, ..Outcome::default() }
    }
}
