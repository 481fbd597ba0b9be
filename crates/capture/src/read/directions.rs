//! Settles the direction and time of each run, from its own label or from the lines above it.

use wirebench_protocol::Role;

use super::label::Label;
use super::page::Page;
use super::run::Run;
use crate::{Direction, Micros};

/// How many lines above a run may hold its header.
const HEADER_REACH: usize = 5;
/// And how many below it may hold its direction, as in indented JSON.
const FOOTER_REACH: usize = 3;

/// Gives each run its direction, and a time if it has none. Returns whether any direction rests on
/// a doubtful label, such as "read" or an arrow with no opposite; these count only if `credulous`.
pub fn assign(page: &Page, runs: &mut [Run], credulous: bool) -> bool {
    let headers = headers(page, runs);
    let own = || runs.iter().map(|run| &run.label);
    let rules = Rules::new(own(), headers.iter().map(|header| &header.label), credulous);
    // Where bytes have labels of their own, the lines around them are chatter and not headers.
    let has_own_labels = [Direction::Tx, Direction::Rx]
        .map(|it| own().any(|label| rules.direction(label) == Some(it)));

    let mut headers = headers.iter().peekable();
    let mut last: Option<Run> = None;
    let mut has_any = false;
    let before_own = runs.partition_point(|run| (run.text.start as usize) < page.cut.own.start);
    for (index, run) in runs.iter_mut().enumerate() {
        let header = headers.next_if(|header| header.run == index);
        let before = last.filter(|last| goes_on(page, last, run));
        let opens_line = last.is_none_or(|last| last.line != run.line);
        let is_own_record = run.label.has_words && opens_line;

        let from_header = header.and_then(|header| rules.direction(&header.label));
        let inherited = from_header.or(before.and_then(|before| before.direction));
        let inherited = inherited.filter(|&direction| {
            run.label.role.is_none() && !(is_own_record && has_own_labels[direction as usize])
        });
        run.direction = rules.direction(&run.label).or(inherited);
        let inherited_time = header.and_then(|it| it.time).or(before.and_then(|it| it.time));
        run.time = run.time.or(inherited_time);
        has_any |= run.direction.is_some();
        if let Some(record) = page.cut.record.filter(|_| index + 1 == before_own) {
            (run.direction, run.time) = record;
        }
        last = Some(*run);
    }
    if !has_any {
        runs.iter_mut().for_each(|run| run.direction = footer(page, run).or(run.direction));
        return false;
    }
    rules.is_doubtful
}

/// The direction in a field such as `"dir": "tx"`, further down in the record that holds `run`.
fn footer(page: &Page, run: &Run) -> Option<Direction> {
    let below = page.lines[run.line as usize + 1..].iter().take(FOOTER_REACH);
    let fields = below.map(|line| page.blanked(line.text.range()).trim_ascii_start());
    fields.take_while(|field| field.starts_with(b"\"")).find_map(Label::direction_in)
}

/// Whether `run` belongs to the same record of the log as `last`.
fn goes_on(page: &Page, last: &Run, run: &Run) -> bool {
    let is_next_line = run.line == last.line + 1 && !page.lines[run.line as usize].after_empty;
    let is_alike = !run.label.has_words || run.label.id == last.label.id;
    run.continues || run.line == last.line || is_next_line && is_alike
}

/// What the lines above a run say about it.
struct Header {
    run: usize,
    label: Label,
    time: Option<Micros>,
}

fn headers(page: &Page, runs: &[Run]) -> Vec<Header> {
    // A heading such as "TX" belongs to its column, not to the row below it.
    let first_row =
        page.table.as_ref().filter(|it| it.has_directions()).map_or(0, |it| it.first_row);
    let mut headers = Vec::new();
    let mut first_free = 0;
    for (index, run) in runs.iter().enumerate() {
        let line = run.line as usize;
        let first = first_free.max(line.saturating_sub(HEADER_REACH));
        first_free = line + 1;
        let mut header = Header { run: index, label: Label::default(), time: None };
        for above in (first..line).rev().filter(|above| above + 1 != first_row) {
            header.label = Label::of_header(page, &page.lines[above]);
            header.time = page.lines[above].time;
            // A line with a time starts a record.
            if header.label.names_a_direction()
                || header.time.is_some()
                || page.lines[above].after_empty
            {
                break;
            }
        }
        if header.label.names_a_direction() || header.time.is_some() {
            headers.push(header);
        }
    }
    headers
}

/// For each kind of label, whether it was seen for tx and for rx.
#[derive(Clone, Copy, Default)]
struct Seen {
    words: [bool; 2],
    verbs: [bool; 2],
    marks: [bool; 2],
}

impl Seen {
    fn with<'a>(mut self, labels: impl Iterator<Item = &'a Label>) -> Self {
        for label in labels {
            match (label.word, label.verb, label.mark) {
                (Some(direction), ..) => self.words[direction as usize] = true,
                (_, Some(direction), _) => self.verbs[direction as usize] = true,
                (.., Some(direction)) => self.marks[direction as usize] = true,
                _ => {}
            }
        }
        self
    }
}

/// Which kinds of label count in one text.
struct Rules {
    verbs: bool,
    marks: bool,
    bold_marks: bool,
    /// Where only one side has a label, as in "Sent" and "Response", a role labels the other.
    by_role: Option<(Role, Direction)>,
    is_doubtful: bool,
}

impl Rules {
    fn new<'a>(
        own: impl Iterator<Item = &'a Label>,
        headers: impl Iterator<Item = &'a Label>,
        credulous: bool,
    ) -> Self {
        let own = Seen::default().with(own);
        let Seen { words, marks, .. } = own.with(headers);
        let has_both_marks = marks == [true; 2];
        let has_sure_labels = words.contains(&true) || has_both_marks;
        let verbs_count = has_sure_labels || credulous;
        let by_role = match [0, 1].map(|side| own.words[side] || verbs_count && own.verbs[side]) {
            [true, false] => Some((Role::Response, Direction::Rx)),
            [false, true] => Some((Role::Request, Direction::Tx)),
            _ => None,
        };
        Self {
            verbs: verbs_count,
            marks: has_both_marks,
            bold_marks: credulous && words != [true; 2],
            by_role,
            is_doubtful: !has_sure_labels,
        }
    }

    fn direction(&self, label: &Label) -> Option<Direction> {
        let sure_mark = label.mark.filter(|_| self.marks);
        let verb = label.verb.filter(|_| self.verbs);
        let bold_mark = label.mark.filter(|_| self.bold_marks && label.mark_is_bold);
        let by_role = self.by_role.filter(|(role, _)| label.role == Some(*role));
        label.word.or(sure_mark).or(verb).or(bold_mark).or(by_role.map(|(_, direction)| direction))
    }
}
