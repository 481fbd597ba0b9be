//! The panel in which a definition is written.

use leptos::prelude::*;

use super::Definitions;
use super::infer::{Evidence, Inferrer};
use crate::download::download;
use crate::share::{ShareButton, Shared};
use crate::widgets::SourceEditor;

/// The keys, in brief. `docs/definitions.md` has them all.
const KEYS: [(&str, &str); 7] = [
    ("name, title, order", "order is \"big\" or \"little\", for every number"),
    (
        "[frame]",
        "start, end, longest, fields; and size, or length = { at, width, order, from, to }",
    ),
    ("[check]", "algorithm, from, to, at, order, prefix, written = \"hex\", over, plus, xor"),
    ("[stuffing]", "kind is \"slip\", \"hdlc\" or \"cobs\""),
    ("[[message]]", "name, when = { field = value }, fields, size, length, role, answers"),
    (
        "A field",
        "name, type, at, size, order, scale, offset, unit, names, default, bits, split, items, kind",
    ),
    ("Types", "u8 to u64, i8 to i64, f32, f64, text, bytes"),
];

#[component]
pub fn DefinitionEditor(definitions: Definitions, inferrer: Inferrer) -> impl IntoView {
    let text = Signal::derive(move || definitions.source().unwrap_or_default());
    let reception = Memo::new(move |_| definitions.reception(definitions.open.get()?));
    let mistake = Signal::derive(move || reception.get()?.mistake);
    let named = move || reception.get()?.named;
    let save = move |_| {
        let name = named().map_or("definition".into(), |it| it.name);
        if let Err(why) = download(&format!("{name}.toml"), &text.get()) {
            definitions.store.problem.set(Some(why.into()));
        }
    };
    let delete = move |_| {
        inferrer.dismiss();
        definitions.delete();
    };
    let key = |(keys, help)| view! { <dt><code>{keys}</code></dt> <dd>{help}</dd> };

    view! {
        <section class="panel definition" aria-label="Definition">
            <header>
                <h2>{move || named().map_or("Definition".into(), |it| it.title)}</h2>
                <span class="actions">
                    <ShareButton content=move |()| Ok(Shared::Definition(text.get_untracked())) />
                    <button on:click=save>"Save file"</button>
                    <button on:click=delete>"Delete"</button>
                    <button on:click=move |_| definitions.open.set(None)>"Close"</button>
                </span>
            </header>
            <Evidence inferrer />
            <SourceEditor
                label="Definition text"
                text
                mistake
                on_edit=move |source| definitions.rewrite(source)
            />
            <details>
                <summary>"What a definition can say"</summary>
                <dl>{KEYS.map(key)}</dl>
            </details>
        </section>
    }
}
