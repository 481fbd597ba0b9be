//! A small state space, drawn.

use leptos::prelude::*;
use wirebench_protocol::counted;
use wirebench_sim::verify::{Arrow, Graph, Vertex};

use super::layout::{Cell, cells};
use crate::route::Page;

/// The size of a box, and from one to the next.
const BOX: (f64, f64) = (112.0, 34.0);
const PITCH: (f64, f64) = (146.0, 64.0);
const MARGIN: f64 = 30.0;
/// The height of a line of text.
const LINE: f64 = 13.0;

#[component]
pub fn StateGraph(graph: Option<Graph>) -> impl IntoView {
    let Some(graph) = graph else {
        return view! {
            <p class="caption">
                "There are too many to draw. "
                <a href=Page::Verify.address_of("one-request")>"See a bus that has few."</a>
            </p>
        }
        .into_any();
    };
    let cells = cells(&graph);
    let far = |along: fn(&Cell) -> usize| cells.iter().map(along).max().unwrap_or(0) as f64;
    let width = far(|cell| cell.column) * PITCH.0 + BOX.0 + 2.0 * MARGIN;
    let height = far(|cell| cell.row) * PITCH.1 + BOX.1 + 2.0 * MARGIN;
    let arrows = (0..graph.arrows.len()).map(|index| draw_arrow(&graph, index, &cells));
    let boxes =
        graph.vertices.iter().enumerate().map(|(index, it)| draw_box(it, index, cells[index]));
    let label = format!("A graph of {} boxes and {} arrows", cells.len(), graph.arrows.len());
    view! {
        <p class="caption">
            "A box is a row of states in which nothing can go another way, named for what the master \
             is doing. A dashed arrow leads to a box that the search had found already."
        </p>
        <div class="state-graph" tabindex="0">
            <svg role="img" aria-label=label width=width height=height>
                <marker id="arrowhead" viewBox="0 0 8 8" refX="8" refY="4" markerWidth="7" markerHeight="7" orient="auto">
                    <path d="M0 0 8 4 0 8z" />
                </marker>
                {arrows.collect_view()}
                {boxes.collect_view()}
            </svg>
        </div>
    }
    .into_any()
}

/// The middle of a cell's box.
fn middle(cell: Cell) -> (f64, f64) {
    let x = MARGIN + BOX.0 / 2.0 + cell.column as f64 * PITCH.0;
    (x, (MARGIN + BOX.1) / 2.0 + cell.row as f64 * PITCH.1)
}

fn draw_box(vertex: &Vertex, index: usize, cell: Cell) -> AnyView {
    let (x, y) = middle(cell);
    let detail = match (&vertex.broken[..], &vertex.talkers[..]) {
        ([claim, ..], _) => format!("✕ breaks {claim}"),
        (_, []) if index == 0 => "the start".into(),
        (_, []) => "line silent".into(),
        (_, [talker]) => format!("{talker} sends"),
        (_, talkers) => format!("{} nodes send", talkers.len()),
    };
    let states = counted(vertex.states, "state");
    view! {
        <g class="vertex" class:broken=!vertex.broken.is_empty() class:start=index == 0 transform=format!("translate({x} {y})")>
            <title>{states}</title>
            <rect x=-BOX.0 / 2.0 y=-BOX.1 / 2.0 width=BOX.0 height=BOX.1 rx="6" />
            <text y="-2">{format!("{} · {}", index + 1, vertex.master)}</text>
            <text y="11" class="detail">{detail}</text>
        </g>
    }
    .into_any()
}

fn draw_arrow(graph: &Graph, index: usize, cells: &[Cell]) -> AnyView {
    let Arrow { from, to, label, .. } = &graph.arrows[index];
    let ((x, y), (to_x, to_y)) = (middle(cells[*from]), middle(cells[*to]));
    let is_first = |index: usize| cells[graph.arrows[index].to].entry == Some(index);
    let bottom = y + BOX.1 / 2.0;
    let (path, label, (label_x, label_y)) = if is_first(index) {
        let (turn, top) = (bottom + 7.0, to_y - BOX.1 / 2.0);
        (format!("M{x} {bottom}V{turn}H{to_x}V{top}"), label.clone(), (to_x + 6.0, top - 8.0))
    } else {
        // These cross the drawing, so each also says where it goes.
        let above =
            (0..index).filter(|&other| graph.arrows[other].from == *from && !is_first(other));
        let label_y = bottom + LINE * (1 + above.count()) as f64;
        (detour((x, y), (to_x, to_y)), format!("{label} → {}", to + 1), (x - 6.0, label_y))
    };
    view! {
        <g class="arrow" class:again=!is_first(index)>
            <path d=path marker-end="url(#arrowhead)" />
            <text x=label_x y=label_y>{label}</text>
        </g>
    }
    .into_any()
}

/// A curve between the sides of two boxes that face each other, or else their right sides.
fn detour((x, y): (f64, f64), (to_x, to_y): (f64, f64)) -> String {
    let side = if to_x < x { -1.0 } else { 1.0 };
    let to_side = if to_x > x { -1.0 } else { 1.0 };
    let (from, to) = (x + side * BOX.0 / 2.0, to_x + to_side * BOX.0 / 2.0);
    let (out, back) = (from + side * MARGIN, to + to_side * MARGIN);
    format!("M{from} {y}C{out} {y} {back} {to_y} {to} {to_y}")
}
