//! What the charts draw with. Textbook code is hollow and dashed, and tuned code is solid.

use leptos::prelude::*;

use crate::api::benchmark::Code;
use crate::axis::{Place, percent};

pub type Point = (Place, Place);

#[component]
pub fn Dot(code: Code, at: Point) -> impl IntoView {
    view! { <circle class=code.name() cx=percent(at.0) cy=percent(at.1) r="3.5" /> }
}

#[component]
pub fn Stroke(class: &'static str, from: Point, to: Point) -> impl IntoView {
    view! {
        <line class=class x1=percent(from.0) y1=percent(from.1) x2=percent(to.0) y2=percent(to.1) />
    }
}

#[component]
pub fn Legend() -> impl IntoView {
    let entry = |code: Code| {
        view! {
            <span>
                <svg class="chart" aria-hidden="true">
                    <Stroke class=code.name() from=(0.0, 50.0) to=(100.0, 50.0) />
                    <Dot code at=(50.0, 50.0) />
                </svg>
                {code.name()}
            </span>
        }
    };
    view! { <span class="legend">{Code::ALL.map(entry)}</span> }
}
