//! A box for a file's text, with numbered lines, that points at the line that is wrong.

use leptos::html::{Div, Textarea};
use leptos::prelude::*;

use crate::api::Mistake;

#[component]
pub fn SourceEditor(
    /// Its accessible name.
    label: &'static str,
    #[prop(into)] text: Signal<String>,
    #[prop(into)] mistake: Signal<Option<Mistake>>,
    /// Called at each key.
    #[prop(into)]
    on_edit: Callback<(String,)>,
) -> impl IntoView {
    let (area, scroller) = (NodeRef::<Textarea>::new(), NodeRef::<Div>::new());
    let wrong_line = Memo::new(move |_| mistake.read().as_ref().map(|it| it.line));

    // The box has no scrolling of its own: it lies over these, which wrap as its text does.
    let lines = move || {
        let wrong_line = wrong_line.get();
        let line = |(number, line): (usize, &str)| {
            view! { <div class:wrong=Some(number) == wrong_line>{line.to_owned()}</div> }
        };
        (1..).zip(text.read().split('\n')).map(line).collect_view()
    };
    let go_to = move |line: usize| {
        let (Some(area), Some(scroller)) = (area.get_untracked(), scroller.get_untracked()) else {
            return;
        };
        let caret = start_of(&area.value(), line);
        let _ = area.set_selection_range(caret, caret);
        let _ = area.focus();
        if let Ok(Some(wrong)) = scroller.query_selector(".wrong") {
            super::reveal(&scroller, &wrong);
        }
    };
    let explain = move |Mistake { line, text }| {
        view! {
            <p class="notice error">
                <button type="button" class="link" on:click=move |_| go_to(line)>
                    "Line " {line}
                </button>
                <span>{text}</span>
            </p>
        }
    };

    view! {
        <div class="source-editor">
            <div class="scroll" node_ref=scroller>
                <div class="sheet-of-lines">
                    <div class="lines" aria-hidden="true">{lines}</div>
                    <textarea
                        node_ref=area
                        aria-label=label
                        aria-invalid=move || wrong_line.get().is_some().to_string()
                        spellcheck="false"
                        autocomplete="off"
                        autocapitalize="off"
                        prop:value=text
                        on:input=move |event| on_edit.run((event_target_value(&event),))
                    />
                </div>
            </div>
            <div role="alert">{move || mistake.get().map(explain)}</div>
        </div>
    }
}

/// Where a line starts, from line 1, in the UTF-16 units that browsers count.
fn start_of(text: &str, line: usize) -> u32 {
    let before = text.split_inclusive('\n').take(line.saturating_sub(1));
    before.flat_map(str::encode_utf16).count() as u32
}
