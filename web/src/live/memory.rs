//! A run of a device's items, to view and to edit. A master writes only when its button is pressed.

use std::collections::BTreeMap;

use leptos::prelude::*;
use wirebench_live::{Command, Mode, Window, WindowStatus};

use super::{Live, Outcome};
use crate::api::Named;
use crate::widgets::{Segments, Select, TextBox};

/// By place in the window: what was typed, and its value if it has one.
#[derive(Clone, Copy, Default)]
pub struct Edits(RwSignal<BTreeMap<u16, (String, Option<u16>)>>);

impl Edits {
    pub fn discard(self) {
        self.0.write().clear();
    }
}

#[derive(Clone, Copy)]
struct Editor {
    live: Live,
    shown: Memo<WindowStatus>,
    /// The items are the stand-in's, so an edit takes effect at once.
    is_own: Memo<bool>,
    is_hex: RwSignal<bool>,
    edits: RwSignal<BTreeMap<u16, (String, Option<u16>)>>,
}

impl Editor {
    fn item(self, offset: u16) -> Option<u16> {
        self.shown.read().items.get(usize::from(offset)).copied().flatten()
    }

    fn write(self, item: u16) -> String {
        let digits = usize::from(self.shown.read().bits.div_ceil(4));
        if self.is_hex.get() { format!("{item:0digits$X}") } else { item.to_string() }
    }

    /// A negative number is two's complement.
    fn parse(self, text: &str) -> Option<u16> {
        let (text, span) = (text.trim(), 1 << self.shown.read_untracked().bits);
        let digits = text.strip_prefix("0x").or(Some(text).filter(|_| self.is_hex.get_untracked()));
        let number =
            digits.map_or_else(|| text.parse(), |digits| i32::from_str_radix(digits, 16)).ok()?;
        let least = if span == 2 { 0 } else { -span / 2 };
        (least..span).contains(&number).then(|| number.rem_euclid(span) as u16)
    }

    fn edit(self, offset: u16, text: String) {
        let value = self.parse(&text);
        self.edits.update(|edits| match text.trim() {
            "" => drop(edits.remove(&offset)),
            _ => drop(edits.insert(offset, (text, value))),
        });
    }

    /// The edits, if all are valid.
    fn changes(self) -> Option<Vec<(u16, u16)>> {
        self.edits.read().iter().map(|(&offset, (_, value))| Some((offset, (*value)?))).collect()
    }

    fn commit(self) {
        if let Some(changes) = untrack(|| self.changes()).filter(|changes| !changes.is_empty()) {
            self.live.command(Command::WriteShown(changes));
            if self.is_own.get_untracked() {
                self.live.edits.discard();
            }
        }
    }

    /// An edit keeps its value, and is written the new way.
    fn set_hex(self, is_hex: bool) {
        self.is_hex.set(is_hex);
        for (text, value) in self.edits.write().values_mut() {
            if let Some(value) = *value {
                *text = untrack(|| self.write(value));
            }
        }
    }
}

#[component]
pub fn Memory(live: Live) -> impl IntoView {
    let shown = live.status(|it| it.window.clone());
    let is_own = live.setting(|it| it.mode == Mode::Slave);
    let editor = Editor { live, shown, is_own, is_hex: RwSignal::new(false), edits: live.edits.0 };
    let bits = Memo::new(move |_| shown.read().bits);
    Effect::new(move || editor.set_hex(bits.get() == 8));
    // An edit stays until the device is seen to hold it, so a failed write loses nothing.
    Effect::new(move || {
        let items = shown.read().items.clone();
        let is_pending = |offset: &u16, value| {
            items.get(usize::from(*offset)).is_none_or(|it| it.is_none() || *it != value)
        };
        editor.edits.maybe_update(|edits| {
            let before = edits.len();
            edits.retain(|offset, (_, value)| is_pending(offset, *value));
            edits.len() != before
        });
    });
    let error = move || match shown.read().error.as_ref() {
        Some(error) => Some(error.text.clone()),
        None => editor.changes().is_none().then(|| {
            let most = editor.write(u16::MAX >> (16 - bits.get().max(1)));
            format!("An item takes 0 to {most}.")
        }),
    };

    view! {
        <div class="tool memory">
            <div class="controls">
                <Place live />
                <Segments
                    label="Show as"
                    choices=vec![(false, "dec"), (true, "hex")]
                    chosen=editor.is_hex
                    on_choose=move |is_hex| editor.set_hex(is_hex)
                />
                <Show when=move || !is_own.get()><Transfer editor /></Show>
                <p class="field-error" role="alert">{error}</p>
            </div>
            <div class="scroll"><Grid editor /></div>
        </div>
    }
}

#[component]
fn Place(live: Live) -> impl IntoView {
    let wrong = live.status(|it| Some(it.window.error.as_ref()?.field.clone()));
    let field =
        move |label: &'static str, name: &'static str, part: fn(&mut Window) -> &mut String| {
            let text = Signal::derive(move || part(&mut live.window.get()).clone());
            let is_invalid = Signal::derive(move || wrong.read().as_deref() == Some(name));
            let on_set = move |text| live.show(|window| *part(window) = text);
            view! { <label class="inline">{label} <TextBox label text is_invalid on_set /></label> }
        };
    let on_choose = move |name: Option<String>| live.show(|it| it.area = name.unwrap_or_default());
    view! {
        {field("Device", "device", |it| &mut it.device)}
        <Select
            label="Area"
            choices=live.areas()
            chosen=Signal::derive(move || Some(live.window.read().area.clone()))
            on_choose
        />
        {field("From", "address", |it| &mut it.address)}
        {field("Count", "count", |it| &mut it.count)}
    }
}

impl Live {
    /// The protocol's areas, for a menu.
    pub fn areas(self) -> Signal<Vec<Named>> {
        Signal::derive(move || {
            let areas = self.abilities.read().areas.clone();
            areas.into_iter().map(|area| Named { name: area.name, title: area.title }).collect()
        })
    }
}

#[component]
fn Transfer(editor: Editor) -> impl IntoView {
    let live = editor.live;
    let count = Memo::new(move |_| editor.edits.read().len());
    view! {
        <button
            disabled=move || live.cannot_send()
            on:click=move |_| live.command(Command::ReadShown)
        >
            "Read"
        </button>
        <Show when=move || { count.get() > 0 }>
            <button
                class="primary"
                disabled=move || live.cannot_send() || editor.changes().is_none()
                on:click=move |_| editor.commit()
            >
                "Write " {count} {move || if count.get() == 1 { " change" } else { " changes" }}
            </button>
            <button class="link" on:click=move |_| live.edits.discard()>"Discard"</button>
        </Show>
        <span aria-live="polite">
            <Outcome report=Memo::new(move |_| editor.shown.read().report.clone()) />
        </span>
    }
}

#[component]
fn Grid(editor: Editor) -> impl IntoView {
    let shape = Memo::new(move |_| {
        editor.shown.with(|it| (it.first_address, it.items.len() as u16, it.bits))
    });
    move || {
        let (first, count, bits) = shape.get();
        let columns = if bits == 16 { 10 } else { 16 };
        let row = move |start: u16| {
            let offsets = start..count.min(start + columns);
            let cells = offsets
                .clone()
                .map(|offset| view! { <Cell editor offset address=first + offset /> });
            let letter = move |offset| match editor.item(offset) {
                Some(item @ 0x20..0x7F) => char::from(item as u8),
                _ => '·',
            };
            let letters = move || offsets.clone().map(letter).collect::<String>();
            let text = (bits == 8).then(|| view! { <td class="text">{letters}</td> });
            let address = first + start;
            let heading = move || {
                if editor.is_hex.get() { format!("0x{address:04X}") } else { address.to_string() }
            };
            view! { <tr><th scope="row">{heading}</th> {cells.collect_view()} {text}</tr> }
        };
        view! {
            <table class="sheet items" class:wide=bits == 16 aria-label="Items">
                <tbody>{(0..count).step_by(columns.into()).map(row).collect_view()}</tbody>
            </table>
        }
    }
}

#[component]
fn Cell(editor: Editor, offset: u16, address: u16) -> impl IntoView {
    let edit = Memo::new(move |_| editor.edits.read().get(&offset).cloned());
    let held =
        Memo::new(move |_| editor.item(offset).map(|item| editor.write(item)).unwrap_or_default());
    let text = move || edit.get().map_or_else(|| held.get(), |(text, _)| text);
    // An emptied cell is being retyped, so it is not filled in again until it is left.
    let on_input = move |event| {
        let text = event_target_value(&event);
        let value = editor.parse(&text);
        editor.edits.write().insert(offset, (text, value));
    };
    let on_change = move |event| {
        editor.edit(offset, event_target_value(&event));
        if editor.is_own.get_untracked() {
            editor.commit();
        }
    };

    view! {
        <td>
            <input
                type="text"
                class="mono"
                class:edited=move || edit.read().is_some()
                aria-label=format!("Address {address}")
                aria-invalid=move || matches!(*edit.read(), Some((_, None))).to_string()
                readonly=move || !editor.shown.read().is_writable
                placeholder="–"
                autocomplete="off"
                prop:value=text
                on:input=on_input
                on:change=on_change
            />
        </td>
    }
}
