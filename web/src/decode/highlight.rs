//! Colours the selected frame in the paste box.
//!
//! A text box cannot be styled in parts. So an invisible copy of its text lies behind it, wrapped
//! in the same way, and that copy's backgrounds show through.

use std::ops::Range;

use leptos::html::{Div, Span, Textarea};
use leptos::prelude::*;

use super::model::Decode;
use crate::api::{Inspection, MOST_SHOWN};

/// A stretch of the text that has one colour.
struct Mark {
    text: Range<usize>,
    kind: String,
    is_selected: bool,
}

#[component]
pub fn Highlight(decode: Decode, area: NodeRef<Textarea>, backdrop: NodeRef<Div>) -> impl IntoView {
    let frames = decode.frames;
    let first_mark = NodeRef::<Span>::new();
    let copy = move || {
        let text = decode.text.read();
        let marks = frames.inspection.with(|it| Some(marks(it.as_ref()?, &frames.bytes.get())))?;
        let (first, last) = (marks.first()?.text.start, marks.last()?.text.end);
        // Just after a keystroke the marks belong to the text before it, and may not fit.
        let part = |range: Range<usize>| text.get(range).unwrap_or_default().to_owned();
        let mut at = first;
        let coloured = marks.into_iter().map(|Mark { text, kind, is_selected }| {
            let gap = part(std::mem::replace(&mut at, text.end)..text.start);
            view! { {gap} <mark data-kind=kind class:selected=is_selected>{part(text)}</mark> }
        });
        Some(view! {
            {part(0..first)}
            <span node_ref=first_mark>{coloured.collect_view()}</span>
            {part(last..text.len().min(MOST_SHOWN))}
            "\n"
        })
    };

    Effect::new(move || {
        frames.inspection.track();
        request_animation_frame(move || {
            // The page may have been left since.
            let (Some(Some(area)), Some(Some(backdrop))) =
                (area.try_get_untracked(), backdrop.try_get_untracked())
            else {
                return;
            };
            // Someone who is typing or clicking in the box is already looking at the right place.
            let has_focus = document().active_element().is_some_and(|it| it.id() == area.id());
            if let Some(mark) =
                first_mark.get_untracked().filter(|it| it.is_connected() && !has_focus)
            {
                let (top, height) = (f64::from(mark.offset_top()), f64::from(area.client_height()));
                if !(area.scroll_top()..area.scroll_top() + height * 0.85).contains(&top) {
                    area.set_scroll_top(top - height / 3.0);
                }
            }
            backdrop.set_scroll_top(area.scroll_top());
        });
    });

    view! { <div class="backdrop" aria-hidden="true" node_ref=backdrop>{copy}</div> }
}

fn marks(inspection: &Inspection, selected: &Range<usize>) -> Vec<Mark> {
    const WIDEST_SEPARATOR: usize = 2;
    let mut places: Vec<_> = inspection.text.iter().enumerate().collect();
    // A dump of words shows each pair of bytes the other way round.
    places.sort_by_key(|(_, text)| text.start);

    let mut marks: Vec<Mark> = Vec::new();
    for (byte, text) in places {
        let field = inspection.fields.iter().find(|field| field.bytes.contains(&byte));
        let kind = field.map_or("marker", |field| &field.kind);
        let is_selected = selected.contains(&byte);
        match marks.last_mut() {
            // Several bytes can come from one piece of text, such as a dump's `*`.
            Some(last) if text.start < last.text.end => last.is_selected |= is_selected,
            Some(last)
                if (&*last.kind, last.is_selected) == (kind, is_selected)
                    && text.start <= last.text.end + WIDEST_SEPARATOR =>
            {
                last.text.end = text.end;
            }
            _ => marks.push(Mark { text: text.clone(), kind: kind.into(), is_selected }),
        }
    }
    marks
}
