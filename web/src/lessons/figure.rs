//! The tables and the chart that go with explanations.

use leptos::prelude::*;
use wirebench_lessons::figures::{Curve, Figure, Name};

use super::model::Lessons;
use crate::api::lessons::LessonRequest;
use crate::axis::{Axis, ColumnLine, RowLine, percent};
use crate::route::Page;

#[component]
pub fn FigureView(lessons: Lessons, name: Name) -> impl IntoView {
    let figure = RwSignal::new(None::<Figure>);
    lessons.ask(LessonRequest::Figure(name), move |drawn| drop(figure.try_set(Some(drawn))));
    move || {
        let Figure { title, table, note, curves, verified } = figure.get()?;
        let chart = (!curves.is_empty()).then(|| view! { <Chart curves /> });
        let link = verified.map(|name| {
            view! { <a href=Page::Verify.address_of(&name)>"See this search on the Verify page"</a> }
        });
        Some(view! {
            <figure>
                <figcaption>{title}</figcaption>
                {chart}
                <Table rows=table />
                <small class="muted">{note}</small>
                {link}
            </figure>
        })
    }
}

/// Its first row and its first column are headings.
#[component]
pub fn Table(mut rows: Vec<Vec<String>>) -> impl IntoView {
    let headings = rows.remove(0).into_iter().map(|text| view! { <th scope="col">{text}</th> });
    let row = |mut cells: Vec<String>| {
        let heading = cells.remove(0);
        let cells = cells.into_iter().map(|text| view! { <td>{text}</td> });
        view! { <tr><th scope="row">{heading}</th> {cells.collect_view()}</tr> }
    };
    view! {
        <table>
            <thead><tr>{headings.collect_view()}</tr></thead>
            <tbody>{rows.into_iter().map(row).collect_view()}</tbody>
        </table>
    }
}

/// Per cent against bytes. Each curve has a colour and a dash of its own.
#[component]
fn Chart(curves: Vec<Curve>) -> impl IntoView {
    let sizes = Axis::new(2.0, 256.0);
    let row = |share: u8| view! { <RowLine y=f64::from(100 - share) label=format!("{share}%") /> };
    let column = |size: u16| view! { <ColumnLine x=sizes.x(size.into()) label=size.to_string() /> };
    let line = |(index, curve): (usize, &Curve)| {
        let point =
            |&(size, share): &(f64, f64)| format!("{:.1},{:.1} ", sizes.x(size), 100.0 - share);
        let points: String = curve.points.iter().map(point).collect();
        view! { <polyline data-curve=index points=points /> }
    };
    let key = |(index, curve): (usize, &Curve)| {
        view! {
            <span>
                <svg aria-hidden="true"><polyline data-curve=index points="0,6 26,6" /></svg>
                {curve.title.clone()}
            </span>
        }
    };
    view! {
        <div class="curves">
            <svg role="img" aria-label="Overhead against bytes of data. The table has the figures.">
                {[0, 25, 50, 75, 100].map(row)}
                {[2, 8, 32, 128].map(column)}
                <text class="tick" x=percent(100.0) y="100%" dy="30" text-anchor="end">"bytes of data"</text>
                <svg viewBox="0 0 100 100" preserveAspectRatio="none">
                    {curves.iter().enumerate().map(line).collect_view()}
                </svg>
            </svg>
        </div>
        <p class="keys">{curves.iter().enumerate().map(key).collect_view()}</p>
    }
}
