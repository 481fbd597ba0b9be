//! Sends bytes as they are typed, and remembers them.

use leptos::ev::{KeyboardEvent, SubmitEvent};
use leptos::prelude::*;
use wirebench_live::{Command, Script};
use wirebench_protocol::spelling::{hex_characters, text_bytes};

use super::tools::Tool;
use super::{Live, Outcome};
use crate::api::Named;
use crate::widgets::{Menu, MenuItem, Segments, Select};

const HISTORY: usize = 20;
const ENDINGS: [(&str, &[u8]); 4] =
    [("no line end", b""), ("CR LF", b"\r\n"), ("LF", b"\n"), ("CR", b"\r")];

#[derive(Clone, Default, PartialEq)]
struct Entry {
    text: String,
    is_text: bool,
    /// An index into [`ENDINGS`].
    ending: usize,
}

impl Entry {
    fn characters(&self) -> Result<Vec<u16>, String> {
        if !self.is_text {
            return hex_characters(&self.text);
        }
        let bytes = [&text_bytes(&self.text)?, ENDINGS[self.ending].1].concat();
        Ok(bytes.into_iter().map(u16::from).collect())
    }
}

#[derive(Clone, Copy, Default)]
pub struct Typed {
    entry: RwSignal<Entry>,
    /// The newest first.
    history: RwSignal<Vec<Entry>>,
    /// While the arrow keys walk the history: where they are, and what was being typed.
    recalled: RwSignal<Option<(usize, Entry)>>,
}

impl Typed {
    fn remember(self) {
        let entry = self.entry.get_untracked();
        self.history.update(|history| {
            history.retain(|other| *other != entry);
            history.truncate(HISTORY - 1);
            history.insert(0, entry);
        });
        self.recalled.set(None);
        self.entry.update(|entry| entry.text.clear());
    }

    fn recall(self, step: isize) {
        let (at, unsent) = match self.recalled.get_untracked() {
            Some((at, unsent)) => (at.checked_add_signed(step), unsent),
            None => (Some(0).filter(|_| step > 0), self.entry.get_untracked()),
        };
        match at.map(|at| (at, self.history.read_untracked().get(at).cloned())) {
            Some((at, Some(entry))) => {
                self.entry.set(entry);
                self.recalled.set(Some((at, unsent)));
            }
            Some((_, None)) => {}
            None => {
                self.entry.set(unsent);
                self.recalled.set(None);
            }
        }
    }
}

#[component]
pub fn SendBox(live: Live) -> impl IntoView {
    let (typed, entry) = (live.typed, live.typed.entry);
    let error = RwSignal::new(None);
    let send = move |event: SubmitEvent| {
        event.prevent_default();
        let characters = entry.read_untracked().characters();
        error.set(characters.as_ref().err().map(|why| format!("Not sent: {why}.")));
        if let Some(characters) = characters.ok().filter(|it| !it.is_empty()) {
            live.command(Command::Play(Script::once(characters)));
            typed.remember();
        }
    };
    let on_key = move |event: KeyboardEvent| {
        match event.key().as_str() {
            "ArrowUp" => typed.recall(1),
            "ArrowDown" => typed.recall(-1),
            _ => return,
        }
        event.prevent_default();
    };
    let on_input = move |event| {
        entry.update(|entry| entry.text = event_target_value(&event));
        error.set(None);
    };
    let is_text = Memo::new(move |_| entry.read().is_text);
    let placeholder = move || match is_text.get() {
        true => r"Text to send, with \r, \n or \xNN",
        false => "Hex to send, such as 01 03 00",
    };
    // The request form shows the same outcome beside its own button.
    let report = live.status(|it| it.report.clone());
    let report =
        Memo::new(move |_| report.get().filter(|_| live.shown_tool() != Some(Tool::Request)));

    view! {
        <form class="send-box" on:submit=send>
            <input
                type="text"
                class="mono"
                aria-label="Bytes to send"
                aria-invalid=move || error.read().is_some().to_string()
                aria-describedby="send-box-note"
                spellcheck="false"
                autocomplete="off"
                placeholder=placeholder
                prop:value=move || entry.read().text.clone()
                on:input=on_input
                on:keydown=on_key
            />
            <Segments
                label="Send as"
                choices=vec![(false, "as hex"), (true, "as text")]
                chosen=is_text
                on_choose=move |is_text| entry.update(|entry| entry.is_text = is_text)
            />
            <Show when=move || is_text.get()><Ending entry /></Show>
            <History typed />
            <button disabled=move || live.cannot_send()>"Send"</button>
            <p id="send-box-note" aria-live="polite">
                <Show
                    when=move || error.read().is_some()
                    fallback=move || view! { <Outcome report /> }
                >
                    <span class="field-error">{error}</span>
                </Show>
            </p>
        </form>
    }
}

#[component]
fn Ending(entry: RwSignal<Entry>) -> impl IntoView {
    let choices = ENDINGS.map(|(name, _)| Named::plain(name)).to_vec();
    let chosen = Signal::derive(move || Some(ENDINGS[entry.read().ending].0.to_string()));
    let on_choose = move |name: Option<String>| {
        let ending = ENDINGS.iter().position(|(other, _)| name.as_deref() == Some(other));
        entry.update(|entry| entry.ending = ending.unwrap_or(0));
    };
    view! { <Select label="Line end" choices chosen on_choose /> }
}

#[component]
fn History(typed: Typed) -> impl IntoView {
    let item = move |entry: Entry| {
        let label = entry.text.clone();
        view! { <MenuItem label on_choose=move || typed.entry.set(entry.clone()) /> }
    };
    view! {
        <Show when=move || !typed.history.read().is_empty()>
            <Menu label="History">
                {move || typed.history.get().into_iter().map(item).collect_view()}
            </Menu>
        </Show>
    }
}
