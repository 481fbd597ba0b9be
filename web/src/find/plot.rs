//! Any number of the matching frames, over time.

use std::fmt::Write;

use leptos::ev::MouseEvent;
use leptos::html::Div;
use leptos::prelude::*;
use wirebench_capture::format_delay;
use wirebench_capture::survey::Point;

use super::asking::{keep_asking, refresh};
use super::{Search, Working};
use crate::api::find::{FindRequest, Plotted, Progress};
use crate::widgets::share_across;
use crate::words::{counted, duration};

/// The chart's size in its own units. The style sheet stretches it.
const SIZE: f64 = 1000.0;

#[component]
pub fn Chart(search: Search) -> impl IntoView {
    let plot = RwSignal::<Progress<Plotted>>::default();
    let applied = Memo::new(move |_| search.filtered.read().found.applied.clone());
    let request = move || {
        applied.track();
        FindRequest::Plot(search.plotted.get())
    };
    keep_asking(search.frames, 200, request, move |answer| refresh(plot, answer));

    let names = Memo::new(move |_| plot.read().found.names.clone());
    let caption = move || match &plot.read().found {
        Plotted { mistake: Some(mistake), .. } => format!("Nothing to draw: {mistake}."),
        Plotted { count: 0, .. } => "No intact frame that the list shows has this field.".into(),
        Plotted { count, .. } => {
            format!(
                "{} from the frames that the list shows. Click one to go there.",
                counted(*count, "value")
            )
        }
    };
    view! {
        <section class="panel field-chart" aria-label="Chart">
            <header>
                <label class="inline">
                    "Field"
                    <input type="text" class="mono" list="chart-fields" spellcheck="false" bind:value=search.plotted />
                </label>
                <datalist id="chart-fields">
                    {move || names.get().into_iter().map(|name| view! { <option value=name /> }).collect_view()}
                </datalist>
                <Working done=Signal::derive(move || plot.read().done) />
            </header>
            <Show when=move || !plot.read().found.points.is_empty()><Drawing search plot /></Show>
            <p class="hint">{caption}</p>
        </section>
    }
}

#[component]
fn Drawing(search: Search, plot: RwSignal<Progress<Plotted>>) -> impl IntoView {
    let area = NodeRef::<Div>::new();
    let frame = Memo::new(move |_| Bounds::of(&plot.read().found.points));
    let on_click = move |event: MouseEvent| {
        let (x, bounds) = (SIZE * share_across(area, &event), frame.get_untracked());
        let rectangle = area.get_untracked().map(|area| area.get_bounding_client_rect());
        let y = rectangle.map_or(0.0, |it| SIZE * (event.client_y() - it.top()) / it.height());
        let distance =
            |point: &&Point| (bounds.x(point) - x).hypot((bounds.y(point) - y) / 2.0) as u32;
        let nearest = plot.read_untracked().found.points.iter().min_by_key(distance).copied();
        nearest.inspect(|point| search.go_to(point.place));
    };
    let extreme = move |pick: fn(&Bounds) -> Option<Point>, title| {
        let point = move || pick(&frame.read());
        let text = move || Some(value(point()?.value, plot.read().found.is_of_times));
        let go = move |_| _ = point().inspect(|point| search.go_to(point.place));
        view! { <button class="link" title=title on:click=go>{text}</button> }
    };
    let moment = move |at: u64| {
        if plot.read().found.is_timed { duration(at) } else { format!("row {}", at + 1) }
    };

    view! {
        <figure>
            <div class="extremes">
                {extreme(|it| it.most, "Go to the highest")} {extreme(|it| it.least, "Go to the lowest")}
            </div>
            <div class="area" node_ref=area on:click=on_click>
                <svg role="img" aria-label=search.plotted viewBox=format!("0 0 {SIZE} {SIZE}") preserveAspectRatio="none">
                    <path class="line" d=move || path(&plot.read().found.points, frame.get(), false) />
                    <path class="dots" d=move || path(&plot.read().found.points, frame.get(), true) />
                </svg>
            </div>
            <div class="moments muted">
                <span>{move || moment(frame.get().first)}</span> <span>{move || moment(frame.get().last)}</span>
            </div>
        </figure>
    }
}

#[derive(Clone, Copy, PartialEq)]
struct Bounds {
    first: u64,
    last: u64,
    least: Option<Point>,
    most: Option<Point>,
}

impl Bounds {
    fn of(points: &[Point]) -> Self {
        let at = |point: Option<&Point>| point.map_or(0, |point| point.at);
        let least = points.iter().copied().min_by(|one, other| one.value.total_cmp(&other.value));
        let most = points.iter().copied().max_by(|one, other| one.value.total_cmp(&other.value));
        Self { first: at(points.first()), last: at(points.last()), least, most }
    }

    fn x(self, point: &Point) -> f64 {
        scaled(point.at as f64, self.first as f64, self.last as f64)
    }

    fn y(self, point: &Point) -> f64 {
        let value = |extreme: Option<Point>| extreme.map_or(0.0, |it| it.value);
        SIZE - scaled(point.value, value(self.least), value(self.most))
    }
}

fn scaled(value: f64, least: f64, most: f64) -> f64 {
    SIZE * if most > least { (value - least) / (most - least) } else { 0.5 }
}

fn path(points: &[Point], bounds: Bounds, as_dots: bool) -> String {
    let mut path = String::new();
    for point in points {
        let pen = if as_dots || path.is_empty() { 'M' } else { 'L' };
        let _ = write!(path, "{pen}{} {}h0", bounds.x(point) as i32, bounds.y(point) as i32);
    }
    path
}

fn value(value: f64, is_time: bool) -> String {
    match is_time {
        true => format_delay((value * 1e6).round() as i64),
        false if value.fract() == 0.0 && value.abs() < 1e15 => (value as i64).to_string(),
        false => format!("{:?}", value as f32),
    }
}
