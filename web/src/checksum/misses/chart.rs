//! The chart: a column for each check, a row for each kind of damage, and a bar in each cell.

use leptos::prelude::*;
use wirebench_checksum::LONGEST_FRAME;

use super::model::Misses;
use crate::api::checksum::{DAMAGES, Missed};
use crate::checksum::job::Progress;
use crate::widgets::{NumberBox, Select};

#[component]
pub fn ChartPanel(misses: Misses) -> impl IntoView {
    let Misses { columns, len, names, .. } = misses;
    let parts = Signal::derive(move || {
        let done = columns.read().iter().map(|column| column.cells.len()).sum();
        (done, columns.read().len() * DAMAGES.len())
    });
    // Added by a button, since the arrow keys change a closed menu at every step.
    let candidate = RwSignal::new(None);
    let add = move |_| candidate.get().into_iter().for_each(|name| misses.add(name));

    view! {
        <section class="panel chart" aria-label="Missed errors">
            <header>
                <h2>"Errors that pass"</h2>
                <span class="muted">"in frames with"</span>
                <NumberBox
                    label="Data bytes"
                    unit="data bytes"
                    range=1..=LONGEST_FRAME as u32
                    value=len
                    on_set=move |len| misses.set_len(len)
                />
                <span class="actions">
                    <Select
                        label="Another check"
                        automatic=Signal::stored("Another check".to_string())
                        choices=names
                        chosen=candidate
                        on_choose=move |name| candidate.set(name)
                    />
                    <button disabled=move || candidate.read().is_none() on:click=add>"Add"</button>
                </span>
            </header>
            <div class="scroll" tabindex="0"><Chart misses /></div>
            <Progress job=misses.charting parts on_resume=move || misses.chart_the_rest() />
            <footer class="muted">
                "Longer bars are worse; each tick is a thousandfold. "
                "Errors fall in the data or the check. "
                "≈ and < mark samples, with their 95% interval; the rest is exact."
            </footer>
        </section>
    }
}

#[component]
fn Chart(misses: Misses) -> impl IntoView {
    let columns = misses.columns;
    let names =
        Memo::new(move |_| columns.read().iter().map(|it| it.name.clone()).collect::<Vec<_>>());
    let heading = move |name: String| {
        let (title, label) = (name.clone(), format!("Remove {name}"));
        let remove = move |_| misses.remove(&name);
        view! {
            <th scope="col">
                <span title=title.clone()>{title.clone()}</span>
                <button class="link" aria-label=label on:click=remove>"×"</button>
            </th>
        }
    };
    let row = move |(row, (_, title)): (usize, (_, &'static str))| {
        let cell = move |column: usize| {
            let missed = Memo::new(move |_| columns.read().get(column)?.cells.get(row).cloned());
            view! { <td>{move || missed.get().map(|missed| view! { <Cell missed /> })}</td> }
        };
        view! {
            <tr>
                <th scope="row">{title}</th>
                {move || (0..names.read().len()).map(cell).collect_view()}
            </tr>
        }
    };

    view! {
        <table aria-label="Errors that pass">
            <thead>
                <tr>
                    <th scope="col">"Damage"</th>
                    {move || names.get().into_iter().map(heading).collect_view()}
                </tr>
            </thead>
            <tbody>{DAMAGES.into_iter().enumerate().map(row).collect_view()}</tbody>
        </table>
    }
}

#[component]
fn Cell(missed: Missed) -> impl IntoView {
    let Missed { headline, detail, bar, interval } = missed;
    let is_none = bar == 0.0;
    // In whole thousandths, which need no code to print fractions.
    let x = |length: f32| (length * 1000.0) as u32;
    let whisker = interval.map(|(low, high)| format!("M{} 0v8m0-4H{}m0-4v8", x(low), x(high)));
    view! {
        <b class:muted=is_none>{headline}</b>
        <svg viewBox="0 0 1000 8" preserveAspectRatio="none" aria-hidden="true">
            <path class="scale" d="M0 0v8m0-4H1000m0-4v8M250 1v6M500 1v6M750 1v6" />
            <rect class:sampled=interval.is_some() y="1" width=x(bar) height="6" />
            <path class="whisker" d=whisker />
        </svg>
        <small class="muted">{detail}</small>
    }
}
