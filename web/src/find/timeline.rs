//! Traffic and problems from the capture's start to its end. A click jumps to the place.

use std::fmt::Write;

use leptos::ev::{KeyboardEvent, MouseEvent};
use leptos::html::Div;
use leptos::prelude::*;
use wirebench_capture::survey::Traffic;

use super::Search;
use crate::widgets::share_across;
use crate::words::duration;

/// With fewer rows, the list shows as much.
const WORTHWHILE: usize = 30;

#[component]
pub fn Timeline(search: Search) -> impl IntoView {
    let (frames, strip) = (search.frames, NodeRef::<Div>::new());
    let stretches = Memo::new(move |_| search.surveyed.read().found.timeline.clone());
    // A stretch's own place is its first problem, so the rows before it are counted.
    let selected = Memo::new(move |_| {
        let (row, mut rows) = (frames.row.get()?, 0);
        stretches.read().iter().position(|stretch| {
            rows += stretch.map_or(0, |it| it.items);
            rows > row
        })
    });
    let go_to =
        move |stretch: Option<Traffic>| stretch.inspect(|it| search.go_to(it.place)).is_some();

    let on_click = move |event: MouseEvent| {
        let all = stretches.get_untracked();
        let at = (share_across(strip, &event) * all.len() as f64) as usize;
        // A problem is a narrow mark, so a near miss counts.
        let distance = |(index, it): &(usize, Traffic)| {
            let away = index.abs_diff(at);
            if it.problems > 0 && away <= all.len() / 100 { (0, away) } else { (1, away) }
        };
        let busy = all.iter().enumerate().filter_map(|(index, it)| Some((index, (*it)?)));
        go_to(busy.min_by_key(distance).map(|(_, stretch)| stretch));
    };
    let on_key = move |event: KeyboardEvent| {
        let (all, at) = (stretches.get_untracked(), selected.get_untracked().unwrap_or(0));
        let (before, after) = (all.iter().take(at), all.iter().skip(at + 1));
        let stretch = match event.key().as_str() {
            "ArrowLeft" => before.flatten().last(),
            "ArrowRight" => after.flatten().next(),
            "Home" => all.iter().flatten().next(),
            "End" => all.iter().flatten().last(),
            _ => return,
        };
        event.prevent_default();
        go_to(stretch.copied());
    };
    let span = move || match search.surveyed.read().found.duration {
        Some(micros) => duration(micros),
        None => format!("{} rows", frames.count.get()),
    };

    view! {
        <div class="timeline" hidden=move || frames.count.get() < WORTHWHILE>
            <div
                role="slider"
                aria-label="Timeline"
                aria-valuemin="0"
                aria-valuemax=move || stretches.read().len()
                aria-valuenow=move || selected.get().unwrap_or(0)
                title="Traffic, with problems in red below it. Click to go there."
                tabindex="0"
                node_ref=strip
                on:click=on_click
                on:keydown=on_key
            >
                <svg viewBox=move || format!("0 0 {} 100", stretches.read().len().max(1)) preserveAspectRatio="none">
                    <path class="busy" d=move || traffic(&stretches.read()) />
                    <path class="troubled" d=move || problems(&stretches.read()) />
                    <path class="here" d=move || selected.get().map(|at| format!("M{at}.5 0V100")) />
                </svg>
            </div>
            <span class="muted">{span}</span>
        </div>
    }
}

fn traffic(stretches: &[Option<Traffic>]) -> String {
    bars(stretches.iter().map(|it| it.map_or(0, |it| it.items)).collect(), 62, 6, -1)
}

fn problems(stretches: &[Option<Traffic>]) -> String {
    bars(stretches.iter().map(|it| it.map_or(0, |it| it.problems)).collect(), 32, 20, 1)
}

/// Bars from one base line, up or down. A count of 1 among thousands still gets the `least` height.
fn bars(counts: Vec<usize>, tallest: usize, least: usize, way: isize) -> String {
    let (most, mut path) = (counts.iter().copied().max().unwrap_or(0), String::new());
    for (at, count) in counts.into_iter().enumerate().filter(|(_, count)| *count > 0) {
        let height = least + ((tallest - least) as f64 * count as f64 / most as f64) as usize;
        let _ = write!(path, "M{at} {}v{}h1V{0}z", 65 + 2 * way, way * height as isize);
    }
    path
}
