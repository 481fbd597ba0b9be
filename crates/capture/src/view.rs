//! The decoder's result, as the lists, inspectors and exports see it.

use std::ops::Range;

use wirebench_protocol::machine::{Access, Addressable, Area};
use wirebench_protocol::{
    Chars, Dialect, Dissection, Fit, Numbering, Problem, Role, Severity, Subject,
};

use crate::decoder::{Entry, Link, Status};
use crate::filter::Filter;
use crate::{Capture, Counts, Decoder, Direction, Item, Micros, Repeat};

/// A capture as rows: its frames and its runs of stray bytes, in wire order.
#[derive(Clone, Copy)]
pub struct Decoded<'a> {
    capture: &'a Capture,
    decoder: &'a Decoder,
    origin: Option<Micros>,
    numbering: Numbering,
    filter: Option<&'a Filter>,
}

impl<'a> Decoded<'a> {
    /// The rows that `decoder` found in `capture` at its last update.
    pub fn new(capture: &'a Capture, decoder: &'a Decoder) -> Self {
        let has_frames = decoder.tally().counts.frames > 0;
        let rows = decoder.entries().iter().take_while(|_| capture.has_times());
        let mut frames = rows.filter(|entry| entry.status != Status::Stray || !has_frames);
        let origin = frames.find_map(|entry| entry.time(capture));
        Self { capture, decoder, origin, numbering: Numbering::default(), filter: None }
    }

    /// The same rows with addresses shown another way.
    pub fn numbered(self, numbering: Numbering) -> Self {
        Self { numbering, ..self }
    }

    /// The same rows, of which [`Self::rows`] and [`Self::frames`] give only those that match.
    pub fn matching(self, filter: &'a Filter) -> Self {
        Self { filter: Some(filter), ..self }
    }

    /// The number of rows.
    pub fn len(self) -> usize {
        self.decoder.entries().len()
    }

    /// Whether there are none.
    pub fn is_empty(self) -> bool {
        self.len() == 0
    }

    /// The totals.
    pub fn counts(self) -> Counts {
        self.decoder.tally().counts
    }

    /// Whether any row has a time.
    pub fn has_times(self) -> bool {
        self.origin.is_some()
    }

    /// What the rows were found in.
    pub fn capture(self) -> &'a Capture {
        self.capture
    }

    /// The protocol's tables of registers or bits, if it has any.
    pub fn areas(self) -> &'static [Area] {
        self.addressable().map_or(&[], Addressable::areas)
    }

    fn addressable(self) -> Option<&'a dyn Addressable> {
        self.dialect()?.stations()?.addressable()
    }

    pub(crate) fn dialect(self) -> Option<&'a dyn Dialect> {
        self.decoder.dialect()
    }

    /// How many rows will stay as they are, but for getting a reply, if more bytes come.
    pub(crate) fn settled_len(self) -> usize {
        self.decoder.settled_len()
    }

    /// Whether an item passes the filter, if there is one.
    pub(crate) fn admits(self, item: Item) -> bool {
        self.filter.is_none_or(|filter| filter.matches(item))
    }

    /// The first frame's time, as the source gives it.
    pub fn origin(self) -> Option<Micros> {
        self.origin
    }

    /// The row at `index`, from 0.
    pub fn row(self, index: usize) -> Option<Row<'a>> {
        self.decoder.entries().get(index).map(|entry| Row { decoded: self, entry, index })
    }

    /// Every row.
    pub fn rows(self) -> impl Iterator<Item = Row<'a>> {
        let all = (0..self.len()).filter_map(move |index| self.row(index));
        all.filter(move |row| self.admits(Item::Row(*row)))
    }

    /// Every frame.
    pub fn frames(self) -> impl Iterator<Item = Frame<'a>> {
        self.rows().filter_map(Row::frame)
    }
}

/// A frame, or a run of stray bytes.
#[derive(Clone, Copy)]
pub struct Row<'a> {
    decoded: Decoded<'a>,
    entry: Entry,
    index: usize,
}

impl<'a> Row<'a> {
    /// Its place among the rows, from 0.
    pub fn index(self) -> usize {
        self.index
    }

    /// Its characters.
    pub fn chars(self) -> Chars<'a> {
        self.entry.chars(self.decoded.capture)
    }

    /// Which way it went, as the source labels it.
    pub fn direction(self) -> Option<Direction> {
        self.entry.direction
    }

    /// Its time, from the first frame.
    pub fn time(self) -> Option<Micros> {
        Some(self.entry.time(self.decoded.capture)? - self.decoded.origin?)
    }

    /// The frame, unless it is stray bytes.
    pub fn frame(self) -> Option<Frame<'a>> {
        let dialect = self.decoded.decoder.dialect()?;
        (self.entry.status != Status::Stray).then_some(Frame { row: self, dialect })
    }

    /// The bytes that some of its characters stand for, which in Modbus ASCII are half as many.
    pub fn unspell(self, part: Range<usize>) -> Vec<u8> {
        let bytes = self.chars().bytes;
        match self.frame() {
            Some(frame) => frame.dialect.unspell(bytes, part),
            None => bytes.get(part).unwrap_or_default().to_vec(),
        }
    }

    /// Where it is among all the characters of its direction.
    pub fn range(self) -> Range<usize> {
        self.entry.range()
    }
}

/// A frame, good or damaged.
#[derive(Clone, Copy)]
pub struct Frame<'a> {
    row: Row<'a>,
    dialect: &'a dyn Dialect,
}

impl<'a> Frame<'a> {
    /// Its row, which has its bytes, direction and time.
    pub fn row(self) -> Row<'a> {
        self.row
    }

    /// Its place among the frames, from 1.
    pub fn number(self) -> usize {
        self.row.entry.number as usize
    }

    /// Whether it is whole and its check is right.
    pub fn is_intact(self) -> bool {
        self.row.entry.status == Status::Intact
    }

    /// Whether it is an intact reply that refuses its request.
    pub fn is_refusal(self) -> bool {
        let is_reply = self.is_intact() && self.role() == Some(Role::Response);
        is_reply && self.dialect.refuses(self.row.chars().bytes)
    }

    /// Whether it is a request that should have a reply and has none.
    pub fn is_unanswered(self) -> bool {
        self.row.entry.link == Link::Unanswered
    }

    /// Its role, as decoded.
    pub fn role(self) -> Option<Role> {
        self.row.entry.role
    }

    /// The device that it is to or from.
    pub fn device(self) -> Option<u16> {
        self.dialect.device(self.row.chars().bytes)
    }

    /// Why it is the same as the frame before, if it is.
    pub fn repeat(self) -> Option<Repeat> {
        self.row.entry.repeat
    }

    /// The request that it answers.
    pub fn answers(self) -> Option<Frame<'a>> {
        let Link::Answers(index) = self.row.entry.link else { return None };
        self.row.decoded.row(index as usize)?.frame()
    }

    /// Whether it is intact, and just what the request in a row asks for. If so, that request.
    pub(crate) fn could_answer(self, row: usize) -> Option<Frame<'a>> {
        let request = self.row.decoded.row(row).filter(|_| self.is_intact())?;
        let fit = self.dialect.answers(request.chars().bytes, self.row.chars().bytes);
        request.frame().filter(|_| fit == Fit::Exact)
    }

    /// Its reply.
    pub fn reply(self) -> Option<Frame<'a>> {
        let Link::AnsweredBy(index) = self.row.entry.link else { return None };
        self.row.decoded.row(index as usize)?.frame()
    }

    /// The time from the start of its request to its own start.
    pub fn delay(self) -> Option<Micros> {
        Some(self.row.time()? - self.answers()?.row.time()?)
    }

    /// What it shows a device to hold: it is an intact reply to an intact request, or a broadcast.
    pub fn accesses(self) -> Vec<Access> {
        let bytes = |frame: Self| frame.row.chars().bytes;
        let data =
            self.row.decoded.addressable().filter(|_| self.is_intact() && !self.is_refusal());
        match (data, self.role(), self.answers()) {
            (Some(data), Some(Role::Response), Some(request)) if request.is_intact() => {
                data.overheard(bytes(request), Some(bytes(self)))
            }
            (Some(data), Some(Role::Request), _) if self.dialect.is_broadcast(bytes(self)) => {
                data.overheard(bytes(self), None)
            }
            _ => Vec::new(),
        }
    }

    /// Its meaning, fields and problems.
    pub fn explain(self) -> Dissection {
        self.dissect(false)
    }

    /// The same, with a child field for each item of a list.
    pub fn inspect(self) -> Dissection {
        self.dissect(true)
    }

    /// Appends its meaning to `out`, and returns its problems. It is quicker than [`Self::explain`].
    pub fn summarise(self, out: &mut String) -> Vec<Problem> {
        let mut problems = self.dialect.summarise(&self.subject(false), out);
        self.add_line_problems(&mut problems);
        problems
    }

    fn dissect(self, itemised: bool) -> Dissection {
        let mut dissection = self.dialect.dissect(&self.subject(itemised));
        self.add_line_problems(&mut dissection.problems);
        dissection
    }

    fn subject(self, itemised: bool) -> Subject<'a> {
        let mut subject = Subject::new(self.row.chars(), self.role(), self.is_intact());
        let request = self.answers().filter(|_| self.role() == Some(Role::Response));
        subject.request = request.map(|request| request.row.chars().bytes);
        subject.numbering = self.row.decoded.numbering;
        subject.itemised = itemised;
        subject
    }

    fn add_line_problems(self, problems: &mut Vec<Problem>) {
        problems.extend(self.pause());
        problems.extend(self.line_error());
    }

    /// The data bits may all be right, so this only warns.
    fn line_error(self) -> Option<Problem> {
        let range = self.row.range();
        let lane = self.row.decoded.capture.lane(self.row.direction());
        let at = lane.line_error_in(range.clone())? - range.start;
        let text = format!(
            "Character {} had a parity or framing error, so a receiver drops the frame",
            at + 1
        );
        Some(Problem::new(Severity::Warning, at..at + 1, text))
    }

    /// A log's times are too rough to spoil a frame whose check is right, so this only warns.
    fn pause(self) -> Option<Problem> {
        let allowed = self.dialect.longest_pause()?;
        let range = self.row.range();
        let lane = self.row.decoded.capture.lane(self.row.direction());
        let pause = lane.longest_pause(range.start, range.end - 1)?;
        (pause > allowed.as_micros() as Micros).then(|| {
            let (pause, allowed) = (format_delay(pause), allowed.as_millis());
            let text = format!("It pauses for {pause}; a receiver gives up after {allowed} ms");
            Problem::new(Severity::Warning, 0..0, text)
        })
    }
}

/// A delay as people read it: `0.42 ms`, `6.7 ms`, `31 ms`, `12.5 s`.
pub fn format_delay(delay: Micros) -> String {
    let millis = delay as f64 / 1e3;
    match delay.abs() {
        0 => "0 ms".into(),
        1..1_000 => format!("{millis:.2} ms"),
        1_000..10_000 => format!("{millis:.1} ms"),
        10_000..10_000_000 => format!("{millis:.0} ms"),
        _ => format!("{:.1} s", millis / 1e3),
    }
}
