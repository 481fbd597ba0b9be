//! The filter and the bookmarks of the capture on a page, and moving about in it.

use leptos::prelude::*;
use serde::de::DeserializeOwned;
use wasm_bindgen::JsValue;
use wirebench_capture::Anchor;

use super::asking::{keep_asking, refresh};
use crate::api::find::{Filtered, FindRequest, Progress, Sought, Surveyed};
use crate::api::{Choices, Request};
use crate::storage::{About, Bookmark, Captures, Kind, Shown};
use crate::widgets::Frames;

/// What the side column shows.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Tab {
    #[default]
    Frame,
    Devices,
    Plot,
    Registers,
    Bookmarks,
}

#[derive(Clone, Copy)]
pub struct Search {
    pub frames: Frames,
    pub captures: Captures,
    /// The kept capture that the rows are of. An example is none.
    pub shown: Shown,
    /// The filter as it is typed, right or wrong.
    pub text: RwSignal<String>,
    pub(super) filtered: RwSignal<Progress<Filtered>>,
    pub(super) surveyed: RwSignal<Progress<Surveyed>>,
    pub(super) tab: RwSignal<Tab>,
    /// The name of what is plotted.
    pub(super) plotted: RwSignal<String>,
    pub(super) bookmarks: Memo<Vec<Bookmark>>,
    /// Those of a capture that is not kept.
    unkept: RwSignal<Vec<Bookmark>>,
    /// The row and the label of each anchor that is in the capture.
    pub(super) places: RwSignal<Vec<(Anchor, usize, String)>>,
    /// The bookmark whose note is to be typed next.
    pub(super) newest: RwSignal<Option<Anchor>>,
    /// Why the last jump went nowhere.
    pub(super) remark: RwSignal<&'static str>,
}

impl Search {
    pub fn new(frames: Frames, captures: Captures, shown: Shown) -> Self {
        let (text, filtered, surveyed, tab, places, newest, remark) = Default::default();
        let (unkept, plotted) =
            (RwSignal::<Vec<Bookmark>>::default(), RwSignal::new("delay".into()));
        let bookmarks = Memo::new(move |_| {
            let about = shown.id.get().and_then(|id| captures.about(&id));
            about.map_or_else(|| unkept.get(), |about| about.bookmarks)
        });
        Self {
            frames,
            captures,
            shown,
            text,
            filtered,
            surveyed,
            tab,
            plotted,
            bookmarks,
            unkept,
            places,
            newest,
            remark,
        }
    }

    /// Keeps all of it up to date, for as long as the page is shown.
    pub(super) fn watch(self) {
        let filter = move || FindRequest::Filter(self.text.get());
        keep_asking(self.frames, 0, filter, move |filtered| self.take_filtered(filtered));
        keep_asking(
            self.frames,
            400,
            || FindRequest::Statistics,
            move |it| refresh(self.surveyed, it),
        );
        Effect::new(move || {
            self.frames.count.track();
            self.place_bookmarks(self.bookmarks.read().iter().map(|it| it.at).collect());
        });
        Effect::watch(
            move || self.frames.row.get(),
            move |_, _, _| refresh(self.remark, ""),
            false,
        );
    }

    fn take_filtered(self, filtered: Progress<Filtered>) {
        // Until a pass is done, it may not have reached the selected row.
        let has_ended = filtered.done >= 1.0 && self.filtered.read_untracked().done < 1.0;
        let is_new =
            self.applied() != filtered.found.applied || has_ended && !self.frames.is_growing;
        if is_new
            || filtered.found.lines.is_some()
            || self.frames.matching.read_untracked().is_some()
        {
            self.frames.filter(filtered.found.lines, is_new);
        }
        refresh(self.filtered, filtered);
    }

    pub(super) fn ask<T: DeserializeOwned>(
        self,
        request: FindRequest,
        then: impl FnOnce(T) + 'static,
    ) {
        self.frames.client.ask(Request::Find(request), |answer: Option<T>| _ = answer.map(then));
    }

    /// The id of the kept capture, and all about it.
    pub fn capture(self) -> Option<(String, About)> {
        let id = self.shown.id.get()?;
        self.captures.about(&id).map(|about| (id, about))
    }

    pub fn name(self) -> String {
        untrack(|| self.capture()).map_or("capture".into(), |(_, about)| about.name)
    }

    /// Keeps the capture anew, with the filter and the bookmarks that it has so far. Returns its id.
    pub fn keep(self, name: &str, kind: Kind, choices: Choices, content: &JsValue) -> String {
        let filter = self.text.get_untracked();
        let bookmarks = self.unkept.try_update(std::mem::take).unwrap_or_default();
        let about = About { filter, bookmarks, ..About::new(name, kind, choices) };
        let id = self.captures.add(&about, content);
        self.shown.set(Some(id.clone()));
        id
    }

    pub fn change(self, change: impl FnOnce(&mut About)) {
        if let Some(id) = self.shown.id.get_untracked() {
            self.captures.change(&id, change);
        }
    }

    /// Leaves the capture that was shown, which stays kept.
    pub fn leave(self) {
        self.leave_with_filter();
        refresh(self.text, String::new());
    }

    /// The same, but the filter goes on to the next capture.
    pub fn leave_with_filter(self) {
        self.shown.set(None);
        refresh(self.unkept, Vec::new());
    }

    pub fn take_stored_filter(self) {
        if let Some((_, about)) = untrack(|| self.capture()) {
            self.text.set(about.filter);
        }
    }

    pub fn set_filter(self, text: String) {
        self.change(|about| about.filter.clone_from(&text));
        self.text.set(text);
    }

    /// The filter in force.
    pub fn applied(self) -> String {
        self.filtered.read_untracked().found.applied.clone()
    }

    /// Selects a row, and drops the filter if that hides it.
    pub(super) fn go_to(self, row: usize) {
        self.frames.select_row(row, None);
        self.ask(FindRequest::LineOf(row), move |line| {
            self.ask(FindRequest::RowOn(line), move |there: Option<usize>| {
                if there != Some(row) && self.filtered.read_untracked().done >= 1.0 {
                    self.set_filter(String::new());
                }
            });
        });
    }

    pub(super) fn go_to_problem(self, is_forward: bool) {
        let from = match (self.frames.row.get_untracked(), is_forward) {
            (Some(row), true) => row + 1,
            (Some(row), false) => row.wrapping_sub(1),
            (None, true) => 0,
            (None, false) => self.frames.count.get_untracked().wrapping_sub(1),
        };
        self.seek_problem(from, is_forward);
    }

    fn seek_problem(self, from: usize, is_forward: bool) {
        self.ask(FindRequest::Problem { from, is_forward }, move |sought| match sought {
            Sought::Found(row) => self.frames.select_row(row, None),
            Sought::NotBefore(row) => self.seek_problem(row, is_forward),
            Sought::Nowhere if is_forward => self.remark.set("No later problem"),
            Sought::Nowhere => self.remark.set("No earlier problem"),
        });
    }

    /// Bookmarks the selected row, unless it is already, and goes to its note.
    pub(super) fn bookmark(self) {
        let Some(row) = self.frames.row.get_untracked() else {
            return self.remark.set("Select a frame first");
        };
        self.ask(FindRequest::Anchor(row), move |at: Option<Anchor>| {
            let Some(at) = at else { return };
            let held = self.places.read_untracked().iter().find(|it| it.1 == row).map(|it| it.0);
            if held.is_none() && self.bookmarks.read_untracked().iter().all(|it| it.at != at) {
                self.change_bookmarks(&|all| all.push(Bookmark { at, note: String::new() }));
            }
            self.newest.set(held.or(Some(at)));
            self.tab.set(Tab::Bookmarks);
        });
    }

    pub(super) fn change_bookmarks(self, change: &dyn Fn(&mut Vec<Bookmark>)) {
        match untrack(|| self.capture()) {
            Some(_) => self.change(|about| change(&mut about.bookmarks)),
            None => self.unkept.update(change),
        }
    }

    fn place_bookmarks(self, anchors: Vec<Anchor>) {
        if anchors.is_empty() && self.places.read_untracked().is_empty() {
            return;
        }
        self.ask(
            FindRequest::Resolve(anchors.clone()),
            move |found: Vec<Option<(usize, String)>>| {
                let place =
                    |(at, found): (_, Option<_>)| found.map(|(row, label)| (at, row, label));
                let places: Vec<_> = anchors.into_iter().zip(found).filter_map(place).collect();
                refresh(self.frames.bookmarked, places.iter().map(|it| it.1).collect());
                refresh(self.places, places);
            },
        );
    }
}
