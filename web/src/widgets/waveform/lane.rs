//! One wire of a waveform: its level, its bits, and under them its characters.

use std::ops::Range;

use leptos::prelude::*;
use wirebench_sim::view::{BitMark, Block, Lane, Wave, Window};

use super::cursor::{Cursor, middle};
use super::scope::{across, share};

#[derive(Clone, Copy)]
pub struct Clicks {
    /// The click that ends a drag does nothing.
    pub is_dragged: StoredValue<bool>,
    pub on_pick: Callback<(usize, usize)>,
    pub on_flip: Option<Callback<(usize, f64)>>,
}

#[component]
pub fn WaveLane(index: usize, wave: Signal<Wave>, cursor: Cursor, clicks: Clicks) -> impl IntoView {
    move || {
        let wave = wave.read();
        let (window, lane) = (wave.window, wave.lanes.get(index)?);
        let at = cursor.place().filter(|(lane, _)| *lane == index).map(|(_, place)| place);
        let bit = |bit: &BitMark| {
            let place = middle(bit);
            let click = move |_| {
                if !clicks.is_dragged.get_value() {
                    cursor.put(index, place);
                    clicks.on_flip.iter().for_each(|on_flip| on_flip.run((index, place)));
                }
            };
            view! {
                <span
                    class="bit"
                    class:cursor=at.is_some_and(|at| bit.span.contains(&at))
                    style=placed(window, &bit.span)
                    title=bit.title.clone()
                    data-word=bit.word.clone()
                    on:click=click
                >
                    {bit.letter}
                </span>
            }
        };
        let flip = |span| view! { <span class="flip" style=placed(window, span)>"✕"</span> };
        let block = |block: &Block| draw_block(window, block.clone(), clicks);
        Some(view! {
            <div class="lane" class:named=!lane.name.is_empty()>
                <span class="lane-name">{lane.name.clone()}</span>
                {lane.flips.iter().map(flip).collect_view()}
                <svg viewBox="0 0 1000 1" preserveAspectRatio="none" aria-hidden="true">
                    <path d=level(&wave, lane) />
                </svg>
                {lane.bits.iter().map(bit).collect_view()}
                {lane.blocks.iter().map(block).collect_view()}
            </div>
        })
    }
}

fn placed(window: Window, span: &Range<f64>) -> String {
    format!("left: {}; width: {}", across(window, span.start), share(window, span.end - span.start))
}

/// The line, in a box of 1000 by 1. It ends where nothing more is known.
fn level(Wave { window, known, .. }: &Wave, lane: &Lane) -> String {
    let x = |place: f64| 1000.0 * (place.min(window.end()) - window.start) / window.len;
    let mut is_low = lane.starts_low;
    let mut path = format!("M0 {}", u8::from(is_low));
    for &edge in &lane.edges {
        is_low = !is_low;
        path += &format!("H{:.1}V{}", x(edge), u8::from(is_low));
    }
    path + &format!("H{:.1}", x(known.end).max(0.0))
}

fn draw_block(window: Window, block: Block, clicks: Clicks) -> impl IntoView + use<> {
    let Block { span, value, note, kind, is_wrong, is_selected, place } = block;
    let click = move |_| {
        if let Some(place) = place.filter(|_| !clicks.is_dragged.get_value()) {
            clicks.on_pick.run(place);
        }
    };
    view! {
        <span
            class="block"
            class:wrong=is_wrong
            class:selected=is_selected
            data-kind=kind
            style=placed(window, &span)
            title=format!("{value} {note}")
            on:click=click
        >
            <b>{value.clone()}</b>
            {if is_wrong { " ✕ " } else { " " }}
            {note.clone()}
        </span>
    }
}
