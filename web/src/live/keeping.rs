//! Keeps each recording as it is made, and brings the last one back after a reload or a crash.

use js_sys::{Array, Uint8Array};
use leptos::prelude::*;
use leptos::task::spawn_local;

use super::Live;
use crate::api::{Choices, Input, Link, LiveRequest, Request};
use crate::export::{Exporter, Subject};
use crate::storage::{About, Kind};

#[derive(Clone, Copy, Default)]
pub struct Recordings {
    kept: RwSignal<Vec<Kept>>,
    /// Until a kept one is back, the worker's having none says nothing.
    is_restoring: StoredValue<bool>,
}

/// One of the worker's recordings, and the capture that it is kept as.
#[derive(Clone)]
struct Kept {
    number: u32,
    id: String,
    source: Source,
}

#[derive(Clone, Copy, PartialEq)]
enum Source {
    Adapter,
    Demo,
    /// An earlier visit or another tab, whose recording is not ours to add to.
    Elsewhere,
}

impl Live {
    pub(super) fn keep_recordings(self) {
        self.client.on_news(move |news: Array| {
            self.keep(news.get(0).as_f64().unwrap_or_default() as u32, &news.get(1).into());
        });
    }

    fn keep(self, number: u32, bytes: &Uint8Array) {
        if let Some(kept) = untrack(|| self.kept_as(number)) {
            return self.search.captures.append(&kept.id, bytes);
        }
        let (name, source) = match self.link.get_untracked() {
            Link::Demo => ("Demo", Source::Demo),
            _ => ("Recording", Source::Adapter),
        };
        let id = self.search.keep(name, Kind::Recording, self.choices(), bytes);
        self.recordings.kept.write().push(Kept { number, id, source });
        self.recordings.is_restoring.set_value(false);
    }

    fn kept_as(self, number: u32) -> Option<Kept> {
        self.recordings.kept.read().iter().find(|kept| kept.number == number).cloned()
    }

    /// Takes note of which recording the worker shows.
    pub(super) fn follow_recording(self, number: Option<u32>) {
        if !self.recordings.is_restoring.get_value() {
            self.search
                .shown
                .set(number.and_then(|it| untrack(|| self.kept_as(it))).map(|it| it.id));
        }
    }

    /// The recording that is shown, if it is an earlier visit's, which a connection will not add to.
    pub(super) fn ended_recording(self) -> Option<About> {
        let kept = self.kept_as(self.snapshot.read().recording?)?;
        self.search.captures.about(&kept.id).filter(|_| kept.source == Source::Elsewhere)
    }

    /// Gives a new worker the recording that was shown.
    pub(super) fn restore_recording(self) {
        let before = self.recordings.kept.try_update(std::mem::take).unwrap_or_default();
        if let Some((id, _)) = untrack(|| self.search.capture()) {
            let goes_on = before.iter().any(|it| it.id == id && it.source == Source::Adapter);
            self.restore(id, goes_on);
        }
    }

    /// Shows a recording from a workspace file, unless the page has one.
    pub fn show_kept(self, id: String) {
        if self.search.shown.id.read_untracked().is_none() {
            self.search.shown.set(Some(id.clone()));
            if self.is_awake() {
                self.restore(id, false);
            }
        }
    }

    fn restore(self, id: String, goes_on: bool) {
        let Recordings { kept, is_restoring } = self.recordings;
        is_restoring.set_value(true);
        let take = move |id: String, restored: Result<Option<u32>, String>| {
            is_restoring.set_value(false);
            match restored {
                Ok(Some(number)) => {
                    self.search.take_stored_filter();
                    let source = if goes_on { Source::Adapter } else { Source::Elsewhere };
                    kept.write().push(Kept { number, id, source });
                }
                Ok(None) => {}
                Err(why) => self.refusal.set(Some(why)),
            }
            self.refresh_now();
        };
        spawn_local(async move {
            let request = Request::Live(LiveRequest::Restore { goes_on });
            match self.search.captures.bytes(&id).await {
                Ok(file) => {
                    self.client.ask_with(request, &file, move |restored| take(id, restored))
                }
                Err(why) => take(id, Err(why)),
            }
        });
    }

    /// What the Decode page needs to read the recording as it is read here.
    pub(super) fn choices(self) -> Choices {
        let settings = self.settings.read_untracked();
        Choices {
            protocol: settings.protocol.clone(),
            options: settings.options.clone(),
            ..Choices::default()
        }
    }

    pub(super) fn export(self, exporter: Exporter, format: usize) {
        // Its answer comes after the worker's newest bytes.
        self.ask(LiveRequest::HandOver, move |()| {
            spawn_local(async move {
                let Some(id) = self.search.shown.id.get_untracked() else {
                    return exporter.error.set(Some("Nothing has been recorded yet.".into()));
                };
                let (name, choices, filter) =
                    (self.search.name(), self.choices(), self.search.applied());
                match self.search.captures.bytes(&id).await {
                    Ok(file) => exporter.run(
                        Subject { name, input: Input::File, file: file.into(), choices, filter },
                        format,
                    ),
                    Err(why) => exporter.error.set(Some(why)),
                }
            });
        });
    }
}
