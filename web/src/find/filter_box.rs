//! The filter's text box, with its completions and its mistake.

use leptos::ev::{KeyboardEvent, MouseEvent};
use leptos::html::Input;
use leptos::prelude::*;
use wirebench_capture::filter::Completion;

use super::Search;
use crate::api::find::FindRequest;
use crate::widgets::{byte_offset, reveal};

#[derive(Clone, Copy)]
struct Completer {
    search: Search,
    field: NodeRef<Input>,
    offers: RwSignal<Vec<Completion>>,
    /// The one that the arrow keys are on.
    active: RwSignal<Option<usize>>,
    /// It counts the requests, since only the last one's answer fits the text.
    turn: StoredValue<u32>,
}

impl Completer {
    fn close(self) {
        self.turn.try_update_value(|turn| *turn += 1);
        self.offers.try_set(Vec::new());
        self.active.try_set(None);
    }

    fn offer(self) {
        self.close();
        let Some(field) = self.field.get_untracked() else { return };
        let (mut text, turn) = (field.value(), self.turn.get_value());
        let caret = field.selection_start().ok().flatten().unwrap_or(u32::MAX);
        text.truncate(byte_offset(&text, caret as usize));
        self.search.ask(FindRequest::Complete(text), move |offers| {
            if self.turn.try_get_value() == Some(turn) {
                self.offers.set(offers);
            }
        });
    }

    fn accept(self, index: usize) {
        let offer = self.offers.read_untracked().get(index).cloned();
        let Some((Completion { at, text: word, .. }, field)) =
            offer.zip(self.field.get_untracked())
        else {
            return;
        };
        let old = field.value();
        let Some((before, after)) = old.get(..at.start).zip(old.get(at.end..)) else { return };
        let caret = before.encode_utf16().chain(word.encode_utf16()).count() as u32;
        field.set_value(&format!("{before}{word}{after}"));
        let _ = field.set_selection_range(caret, caret);
        self.search.set_filter(field.value());
        self.offer();
    }

    /// Returns whether the key was its own.
    fn take_key(self, key: &str) -> bool {
        let (count, active) = (self.offers.read_untracked().len(), self.active.get_untracked());
        match (key, active) {
            ("ArrowDown", _) if count == 0 => self.offer(),
            ("ArrowDown", _) => self.active.set(Some(active.map_or(0, |at| (at + 1) % count))),
            ("ArrowUp", _) if count > 0 => {
                self.active.set(Some((active.unwrap_or(0) + count - 1) % count))
            }
            ("Enter" | "Tab", Some(index)) => self.accept(index),
            ("Enter" | "Escape", _) if count > 0 => self.close(),
            ("Escape", _) => self.search.set_filter(String::new()),
            _ => return false,
        }
        true
    }
}

#[component]
pub fn FilterBox(search: Search, field: NodeRef<Input>) -> impl IntoView {
    let (offers, active, turn) = Default::default();
    let completer = Completer { search, field, offers, active, turn };
    let on_input = move |event| {
        search.set_filter(event_target_value(&event));
        completer.offer();
    };
    let on_key = move |event: KeyboardEvent| {
        if completer.take_key(&event.key()) {
            event.prevent_default();
        }
    };
    Effect::new(move || {
        let option = active.get().and_then(|index| document().get_element_by_id(&option_id(index)));
        if let Some((list, option)) = option.and_then(|it| Some((it.parent_element()?, it))) {
            reveal(&list, &option);
        }
    });
    let option = move |(index, Completion { text, help, .. })| {
        // Not on a click, before which the box would lose the focus.
        let choose = move |event: MouseEvent| {
            event.prevent_default();
            completer.accept(index);
        };
        let is_active = move || (active.get() == Some(index)).to_string();
        view! {
            <li role="option" id=option_id(index) aria-selected=is_active on:mousedown=choose>
                <code>{text}</code> <span class="muted">{help}</span>
            </li>
        }
    };
    let is_closed = move || offers.read().is_empty();

    view! {
        <div class="filter">
            <input
                type="text"
                class="mono"
                role="combobox"
                aria-label="Filter"
                aria-autocomplete="list"
                aria-controls="filter-offers"
                aria-describedby="filter-mistake"
                aria-expanded=move || (!is_closed()).to_string()
                aria-activedescendant=move || active.get().map(option_id)
                aria-invalid=move || search.filtered.read().found.mistake.is_some().to_string()
                placeholder="Filter: device == 1 and not ok"
                spellcheck="false"
                autocomplete="off"
                autocapitalize="off"
                node_ref=field
                prop:value=search.text
                on:input=on_input
                on:click=move |_| completer.offer()
                on:keydown=on_key
                on:blur=move |_| completer.close()
            />
            <ul id="filter-offers" class="menu-panel" role="listbox" aria-label="Completions" tabindex="-1" hidden=is_closed>
                {move || offers.get().into_iter().enumerate().map(option).collect_view()}
            </ul>
        </div>
    }
}

fn option_id(index: usize) -> String {
    format!("filter-offer-{index}")
}

/// The text again, with the place marked.
#[component]
pub fn FilterMistake(search: Search) -> impl IntoView {
    let mistake = move || {
        let (mistake, text) = (search.filtered.read().found.mistake.clone()?, search.text.get());
        let part = |range| text.get(range).map(String::from);
        let (start, end) = (mistake.at.start, mistake.at.end);
        Some(view! {
            <code>{part(0..start)?} <mark>{part(start..end)?}</mark> {part(end..text.len())?}</code>
            <span>{mistake.text}</span>
        })
    };
    view! { <p id="filter-mistake" class="filter-mistake" aria-live="polite">{mistake}</p> }
}
