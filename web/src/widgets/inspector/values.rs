//! The selected bytes as integers, floats and text, in every order.

use leptos::prelude::*;

use crate::api::{Request, Values};
use crate::widgets::Frames;

#[component]
pub fn ValueTable(frames: Frames) -> impl IntoView {
    let chosen_width = RwSignal::new(None);
    let values = RwSignal::new(Values::default());
    Effect::new(move || {
        let (bytes, width) = (frames.bytes.get(), chosen_width.get());
        let source = frames.inspection.read().as_ref().map(|it| (it.row, it.built_from.clone()));
        let request = match source {
            Some((_, Some(draft))) => Request::InterpretBuilt { draft, bytes, width },
            Some((row, None)) => Request::Interpret { row, bytes, width },
            None => return values.set(Values::default()),
        };
        frames.client.ask(request, move |answer| values.set(answer));
    });

    let width_button = move |width: usize| {
        view! {
            <button
                aria-label=format!("{} bits", 8 * width)
                aria-pressed=move || values.with(|it| it.width == width && it.len > 0).to_string()
                disabled=move || values.with(|it| it.len < width)
                on:click=move |_| chosen_width.set(Some(width))
            >
                {8 * width}
            </button>
        }
    };
    let chosen_type = RwSignal::new(0);
    let body = move || match values.get() {
        Values { len: 0, .. } => {
            view! { <p class="hint">"Select a field, or drag over some bytes."</p> }.into_any()
        }
        values if values.len < 2 * values.width => one_value(values).into_any(),
        values => view! { <ManyValues values chosen_type /> }.into_any(),
    };

    view! {
        <section class="panel values" aria-label="Selected bytes">
            <header>
                <h2>"Selected bytes as"</h2>
                <span class="actions">
                    <span class="segments" role="group" aria-label="Width">
                        {[1, 2, 4, 8].map(width_button)}
                    </span>
                    <span class="muted">"bits"</span>
                </span>
            </header>
            <div class="scroll" tabindex="0">{body}</div>
        </section>
    }
}

/// A row for each order, a column for each type.
fn one_value(Values { types, orders, .. }: Values) -> impl IntoView {
    let rows = orders.into_iter().map(|(order, values)| (order, values.concat()));
    table("Order", types, rows.collect())
}

/// One type at a time: a row for each value, a column for each order.
#[component]
fn ManyValues(values: Values, chosen_type: RwSignal<usize>) -> impl IntoView {
    let Values { types, orders, width, .. } = values;
    let text = types.len() - 1;
    let shown = move || chosen_type.get().min(text);
    let type_button = move |(index, name)| {
        let is_pressed = move || (shown() == index).to_string();
        let choose = move |_| chosen_type.set(index);
        view! { <button aria-pressed=is_pressed on:click=choose>{name}</button> }
    };
    let body = move || {
        let columns = orders.iter().map(|(order, values)| (order.clone(), values[shown()].clone()));
        if shown() == text {
            return table("Order", vec!["text".into()], columns.collect());
        }
        let (headings, columns): (Vec<_>, Vec<_>) = columns.unzip();
        let row = |index: usize| {
            let cells = columns.iter().map(|column| column[index].clone()).collect();
            (format!("+{}", index * width), cells)
        };
        table("Byte", headings, (0..columns[0].len()).map(row).collect())
    };
    view! {
        <div class="segments types" role="group" aria-label="Type">
            {types.into_iter().enumerate().map(type_button).collect_view()}
        </div>
        {body}
    }
}

fn table(
    corner: &'static str,
    headings: Vec<String>,
    rows: Vec<(String, Vec<String>)>,
) -> impl IntoView {
    let heading = |name| view! { <th scope="col">{name}</th> };
    let row = |(name, cells): (String, Vec<String>)| {
        let cells = cells.into_iter().map(|cell| view! { <td>{cell}</td> }).collect_view();
        view! { <tr><th scope="row">{name}</th> {cells}</tr> }
    };
    view! {
        <table>
            <thead>
                <tr>
                    <th scope="col">{corner}</th>
                    {headings.into_iter().map(heading).collect_view()}
                </tr>
            </thead>
            <tbody>{rows.into_iter().map(row).collect_view()}</tbody>
        </table>
    }
}
