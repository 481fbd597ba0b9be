//! The list of frames. It asks the worker for the rows in view, and draws only those.

use std::ops::Range;

use leptos::ev::KeyboardEvent;
use leptos::html::Div;
use leptos::prelude::*;
use web_sys::Element;

use super::Frames;
use super::measure::on_resize;
use crate::api::{Request, Row, Verdict};

/// In pixels, as in the style sheet. The header is as high as a row.
const ROW_HEIGHT: f64 = 27.0;
/// Browsers cap an element's height. Beyond this, a pixel of scrolling stands for several.
const TALLEST: f64 = 8_000_000.0;
/// Rows drawn above and below the view, so that scrolling shows no gap.
const MARGIN: usize = 12;

/// Where the rows are, in a scrolled area that may be shorter than all of them together.
#[derive(Clone, Copy, Default, PartialEq)]
struct Viewport {
    rows: usize,
    height: f64,
    scroll_top: f64,
}

impl Viewport {
    fn content_height(self) -> f64 {
        (self.rows as f64 * ROW_HEIGHT).min(TALLEST)
    }

    fn scale(self) -> f64 {
        let hidden = |height: f64| (height - self.height).max(1.0);
        hidden(self.rows as f64 * ROW_HEIGHT) / hidden(self.content_height())
    }

    /// How far down all the rows the top of the view is.
    fn top(self) -> f64 {
        self.scroll_top * self.scale()
    }

    fn page(self) -> usize {
        (self.height / ROW_HEIGHT) as usize
    }

    fn drawn(self) -> Range<usize> {
        let first = (self.top() / ROW_HEIGHT) as usize;
        first.saturating_sub(MARGIN)..self.rows.min(first + self.page() + MARGIN)
    }

    fn offset_of(self, row: usize) -> f64 {
        row as f64 * ROW_HEIGHT - self.top() + self.scroll_top
    }

    fn scroll_to_end(self) -> f64 {
        (self.content_height() - self.height).max(0.0)
    }

    /// The nearest scroll position at which `row` is in view.
    fn scroll_to_show(self, row: usize) -> f64 {
        let start = row as f64 * ROW_HEIGHT;
        self.top().max(start + ROW_HEIGHT - self.height).min(start) / self.scale()
    }
}

#[component]
pub fn FrameList(frames: Frames, #[prop(into)] has_times: Signal<bool>) -> impl IntoView {
    let grid = NodeRef::<Div>::new();
    let (height, scroll_top) = (RwSignal::new(0.0), RwSignal::new(0.0));
    let viewport = Memo::new(move |_| {
        let at =
            Viewport { rows: frames.lines(), height: height.get(), scroll_top: scroll_top.get() };
        if frames.is_following.get() {
            Viewport { scroll_top: at.scroll_to_end(), ..at }
        } else {
            at
        }
    });
    let measure = move || {
        // The observer also reports the list's removal, when its page is left.
        if let Some(grid) = grid.try_get_untracked().flatten() {
            height.set(f64::from(grid.client_height()) - ROW_HEIGHT);
            scroll_top.set(grid.scroll_top());
        }
    };
    grid.on_load(move |grid| on_resize(&grid, measure));

    let rows = RwSignal::new(Vec::<Row>::new());
    let drawn = Memo::new(move |_| viewport.get().drawn());
    Effect::new(move || {
        frames.count.track();
        frames.matching.track();
        frames.client.ask(Request::Rows(drawn.get()), move |answer| rows.set(answer));
    });
    Effect::new(move || {
        let row = frames.line().filter(|_| !frames.is_following.get_untracked());
        if let (Some(row), Some(grid)) = (row, grid.get_untracked()) {
            measure();
            grid.set_scroll_top(viewport.get_untracked().scroll_to_show(row));
        }
    });

    let on_scroll = follow(frames, grid, viewport);

    let on_key = move |event: KeyboardEvent| {
        let viewport = viewport.get_untracked();
        let unselected = if frames.is_following.get_untracked() { viewport.rows } else { 0 };
        let row = untrack(|| frames.line()).unwrap_or(unselected);
        let target = match event.key().as_str() {
            "ArrowUp" => row.saturating_sub(1),
            "ArrowDown" => row + 1,
            "PageUp" => row.saturating_sub(viewport.page()),
            "PageDown" => row + viewport.page(),
            "Home" => 0,
            "End" => usize::MAX,
            _ => return,
        };
        event.prevent_default();
        if let Some(last) = viewport.rows.checked_sub(1) {
            frames.select_line(target.min(last));
        }
        if target == usize::MAX {
            frames.follow();
        }
    };
    let content_height = move || format!("{}px", viewport.get().content_height());
    let first_offset = move || {
        let first = rows.with(|rows| match frames.is_following.get() {
            // The rows in hand are a moment old. Drawn at the end, they leave no gap meanwhile.
            true => viewport.get().rows.saturating_sub(rows.len()),
            false => rows.first().map_or(0, |row| row.line),
        });
        format!("translateY({}px)", viewport.get().offset_of(first))
    };
    let active = move || {
        let row =
            frames.row.get().filter(|row| rows.with(|rows| rows.iter().any(|it| it.index == *row)));
        row.map(row_id)
    };

    view! {
        <div
            class="frame-list"
            class:untimed=move || !has_times.get()
            class:unmatched=move || frames.matching.get() == Some(0)
            role="grid"
            aria-label="Frames"
            aria-rowcount=move || frames.lines() + 1
            aria-activedescendant=active
            tabindex="0"
            node_ref=grid
            on:scroll=move |_| {
                measure();
                on_scroll();
            }
            on:keydown=on_key
        >
            <Header />
            <div class="rows" role="rowgroup" style:height=content_height>
                <div role="presentation" style:transform=first_offset>
                    <For each=move || rows.get() key=Row::clone let:row>
                        <FrameRow row frames />
                    </For>
                </div>
            </div>
        </div>
    }
}

/// Keeps a growing list at its end. Returns what to call on a scroll, since scrolling up stops
/// that, and scrolling back down to the end resumes it.
fn follow(frames: Frames, grid: NodeRef<Div>, viewport: Memo<Viewport>) -> impl Fn() {
    let last_top = StoredValue::new(0.0);
    Effect::new(move || {
        let end = viewport.get().scroll_to_end();
        // The user may have scrolled up just now, with its event still to come.
        if let Some(grid) = grid
            .get()
            .filter(|it| frames.is_following.get() && !has_left_end(it, last_top.get_value()))
        {
            // After the rows' new height has reached the page.
            request_animation_frame(move || {
                if frames.is_following.get_untracked() {
                    grid.set_scroll_top(end);
                    last_top.try_set_value(grid.scroll_top());
                }
            });
        }
    });
    move || {
        let Some(grid) = grid.get_untracked().filter(|_| frames.is_growing) else { return };
        if has_left_end(&grid, last_top.get_value()) {
            frames.is_following.set(false);
        } else if grid.scroll_top() > last_top.get_value() && is_at_end(&grid) {
            frames.follow();
        }
        last_top.set_value(grid.scroll_top());
    }
}

fn is_at_end(grid: &Element) -> bool {
    f64::from(grid.scroll_height() - grid.client_height()) - grid.scroll_top() < 2.0
}

fn has_left_end(grid: &Element, last_top: f64) -> bool {
    grid.scroll_top() < last_top && !is_at_end(grid)
}

fn row_id(index: usize) -> String {
    format!("frame-row-{index}")
}

#[component]
fn Header() -> impl IntoView {
    let columns = [
        ("number", "#"),
        ("time", "Time"),
        ("way", "Way"),
        ("device", "Device"),
        ("meaning", "Meaning"),
        ("reply", "Reply"),
        ("bytes", "Bytes"),
    ];
    let cell = |(class, title)| view! { <span role="columnheader" class=class>{title}</span> };
    view! { <div class="row header" role="row" aria-rowindex="1">{columns.map(cell)}</div> }
}

#[component]
fn FrameRow(row: Row, frames: Frames) -> impl IntoView {
    let Row { index, line, number, time, direction, device, meaning, repeat, delay, bytes, .. } =
        row;
    let (class, sign) = match row.verdict {
        Verdict::Good => ("row", ""),
        Verdict::Odd => ("row odd", "⚠ "),
        Verdict::Refusal => ("row refusal", "⚠ "),
        Verdict::Damaged => ("row damaged", "✕ "),
        Verdict::Fault => ("row odd fault", "⚡ "),
        Verdict::Stray => ("row stray", ""),
    };
    let arrow = row.is_request.map(|is_request| {
        let (role, arrow) = if is_request { ("request", "→") } else { ("response", "←") };
        view! { <span role="img" aria-label=role title=role>{arrow}</span> }
    });
    let reply = if row.is_unanswered { "no reply".into() } else { delay };

    view! {
        <div
            class=class
            id=row_id(index)
            role="row"
            class:bookmarked=move || frames.bookmarked.read().contains(&index)
            aria-rowindex=line + 2
            aria-selected=move || (frames.row.get() == Some(index)).to_string()
            on:click=move |_| frames.select_row(index, None)
        >
            <span role="gridcell" class="number">{number}</span>
            <span role="gridcell" class="time">{time}</span>
            <span role="gridcell" class="way">{arrow} <small>{direction}</small></span>
            <span role="gridcell" class="device">{device}</span>
            <span role="gridcell" class="meaning" title=meaning.clone()>
                {repeat.map(|repeat| view! { <span class="tag">{repeat}</span> " " })}
                {sign}
                {meaning.clone()}
            </span>
            <span role="gridcell" class="reply" class:missing=row.is_unanswered>{reply}</span>
            <span role="gridcell" class="bytes">{bytes}</span>
        </div>
    }
}
