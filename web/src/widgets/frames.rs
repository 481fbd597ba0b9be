//! The selection that links the frame list, the inspector and the paste box.

use std::ops::Range;

use leptos::prelude::*;

use crate::api::find::FindRequest;
use crate::api::{Inspection, Request};
use crate::client::Client;

/// The rows that the worker holds, and which row and bytes are selected.
#[derive(Clone, Copy)]
pub struct Frames {
    pub client: Client,
    /// It notifies whenever the rows change, even if their number does not.
    pub count: RwSignal<usize>,
    pub row: RwSignal<Option<usize>>,
    /// Under a filter, how many rows match. The list then has a line for each of those alone.
    pub matching: RwSignal<Option<usize>>,
    /// Under a filter, the line of the selected row, or else of the next that matches.
    matching_line: RwSignal<Option<usize>>,
    pub bookmarked: RwSignal<Vec<usize>>,
    /// That of the selected row, a moment after it is selected.
    pub inspection: RwSignal<Option<Inspection>>,
    pub bytes: RwSignal<Range<usize>>,
    /// An index into the inspection's fields. Bits share their bytes, so `bytes` cannot tell it.
    pub field: RwSignal<Option<usize>>,
    /// Whether rows keep coming, and if so whether the list keeps to the newest.
    pub is_growing: bool,
    pub is_following: RwSignal<bool>,
}

impl Frames {
    pub fn new(client: Client) -> Self {
        let (count, row, inspection, bytes, field, is_following) = Default::default();
        let (matching, matching_line, bookmarked) = Default::default();
        Self {
            client,
            count,
            row,
            matching,
            matching_line,
            bookmarked,
            inspection,
            bytes,
            field,
            is_growing: false,
            is_following,
        }
    }

    pub fn growing(client: Client) -> Self {
        Self { is_growing: true, is_following: RwSignal::new(true), ..Self::new(client) }
    }

    /// Takes note of more rows, and leaves the selection alone while it is among them.
    pub fn grow(self, count: usize) {
        self.count.set(count);
        if self.row.get_untracked().is_some_and(|row| row >= count) {
            self.unselect();
        }
        if count == 0 {
            self.follow();
        }
    }

    /// The number of lines in the list. It notifies whenever they change.
    pub fn lines(self) -> usize {
        let count = self.count.get();
        self.matching.get().unwrap_or(count)
    }

    /// The selected one.
    pub fn line(self) -> Option<usize> {
        let (row, line) = (self.row.get()?, self.matching_line.get());
        if self.matching.read_untracked().is_some() { line } else { Some(row) }
    }

    /// Takes note of how many rows match the filter. Under a new one, the selection is sought.
    pub fn filter(self, matching: Option<usize>, is_new: bool) {
        self.matching.set(matching);
        if let Some(row) = self.row.get_untracked().filter(|_| is_new) {
            self.find_line_of(row);
        }
    }

    fn find_line_of(self, row: usize) {
        self.client
            .ask(Request::Find(FindRequest::LineOf(row)), move |it| self.matching_line.set(it));
    }

    pub fn select_line(self, line: usize) {
        if self.matching.read_untracked().is_none() {
            return self.select_row(line, None);
        }
        self.is_following.set(false);
        self.matching_line.set(Some(line));
        self.client.ask(
            Request::Find(FindRequest::RowOn(line)),
            move |row: Option<Option<usize>>| {
                row.flatten().inspect(|&row| self.inspect(row, None));
            },
        );
    }

    pub fn follow(self) {
        self.is_following.set(self.is_growing);
    }

    pub fn unselect(self) {
        self.row.set(None);
        self.inspection.set(None);
    }

    /// Takes note of new rows. The selection stays where it can.
    pub fn reload(self, count: usize) {
        self.count.set(count);
        if count == 0 {
            self.unselect();
        } else {
            self.select_row(self.row.get_untracked().unwrap_or(0).min(count - 1), None);
        }
    }

    /// Selects a row, and in it a byte, or else what matters most: its fault, or its data.
    pub fn select_row(self, row: usize, byte: Option<usize>) {
        self.is_following.set(false);
        if self.matching.read_untracked().is_some() {
            self.find_line_of(row);
        }
        self.inspect(row, byte);
    }

    fn inspect(self, row: usize, byte: Option<usize>) {
        self.row.set(Some(row));
        self.client.ask(Request::Inspect { row }, move |inspection: Option<Inspection>| {
            if self.row.get_untracked() != Some(row) {
                return;
            }
            self.show(inspection, byte);
        });
    }

    /// Puts a frame in the inspector, and selects in it as [`Self::select_row`] does.
    pub fn show(self, inspection: Option<Inspection>, byte: Option<usize>) {
        let notable = inspection.as_ref().map(notable_bytes).unwrap_or_default();
        self.inspection.set(inspection);
        self.select_bytes(byte.map_or(notable, |byte| byte..byte + 1));
    }

    /// Selects bytes, and with them the field that they are, or else the smallest that holds them.
    pub fn select_bytes(self, bytes: Range<usize>) {
        let field = self.inspection.with_untracked(|inspection| {
            let holds = |range: &Range<usize>| range.start <= bytes.start && bytes.end <= range.end;
            let fields = inspection.iter().flat_map(|it| &it.fields).enumerate();
            let holders = fields.filter(|(_, field)| !bytes.is_empty() && holds(&field.bytes));
            holders.min_by_key(|(_, field)| field.bytes.len()).map(|(index, _)| index)
        });
        self.field.set(field);
        self.bytes.set(bytes);
    }

    pub fn select_field(self, index: usize) {
        let bytes = self
            .inspection
            .with_untracked(|it| Some(it.as_ref()?.fields.get(index)?.bytes.clone()));
        if let Some(bytes) = bytes {
            self.field.set(Some(index));
            self.bytes.set(bytes);
        }
    }
}

fn notable_bytes(inspection: &Inspection) -> Range<usize> {
    let fault = inspection.problems.iter().find(|it| it.is_error).map(|it| it.bytes.clone());
    let data = inspection.fields.iter().find(|it| it.kind == "data").map(|it| it.bytes.clone());
    let mut candidates = fault.into_iter().chain(data);
    candidates.find(|bytes| !bytes.is_empty()).unwrap_or_default()
}
