//! A state diagram. The states stand in a column, each with its exits in words beside it. A way to
//! the next state goes straight down, and any other runs along its target's rail on the left.

use leptos::html::Div;
use leptos::prelude::*;
use wirebench_sim::view::{Exit, State};

use crate::widgets::reveal;

/// In pixels.
const LINE: usize = 15;
const BOX: usize = 22;
const GAP: usize = 14;
const RAIL: usize = 8;

struct Layout {
    /// The top of each state's box, and then the bottom of the whole.
    tops: Vec<usize>,
    /// The states that have a rail, the nearest to the boxes first.
    rails: Vec<usize>,
}

impl Layout {
    fn new(states: &[State]) -> Self {
        let (mut tops, mut rails) = (vec![0], Vec::new());
        for (index, state) in states.iter().enumerate() {
            tops.push(tops[index] + (BOX + GAP).max(LINE * state.exits.len() + GAP / 2));
            rails.extend(state.exits.iter().map(|it| it.to).filter(|&to| to != index + 1));
        }
        // The first state's rail is the longest, and crosses fewest on the outside.
        rails.sort_by(|one, other| other.cmp(one));
        rails.dedup();
        Self { tops, rails }
    }

    /// The boxes' left edge.
    fn edge(&self) -> usize {
        RAIL * (self.rails.len() + 1)
    }

    /// An arrow, with its head.
    fn path(&self, from: usize, to: usize) -> String {
        let (edge, start, end) = (self.edge(), self.tops[from], self.tops[to]);
        match self.rails.iter().position(|&rail| rail == to).filter(|_| to != from + 1) {
            None => format!("M{} {}V{end}m-4 -5l4 5l4 -5", edge + 50, start + BOX),
            Some(rail) => {
                let (x, out, into) = (edge - RAIL * (rail + 1) - 4, start + BOX - 6, end + 6);
                let turn = if to > from { 4 } else { -4 };
                let corner = into as isize - turn;
                format!("M{edge} {out}H{}l-4 {turn}V{corner}l4 {turn}H{edge}m-5 -4l5 4l-5 4", x + 4)
            }
        }
    }
}

#[component]
pub fn StateDiagram(states: Memo<Vec<State>>) -> impl IntoView {
    let diagram = NodeRef::<Div>::new();
    let current = Memo::new(move |_| states.read().iter().position(|it| it.is_current));
    Effect::new(move || {
        let (Some(diagram), Some(_)) = (diagram.get(), current.get()) else { return };
        request_animation_frame(move || {
            let lit = diagram.query_selector("[aria-current]").ok().flatten();
            if let Some((scroller, lit)) = diagram.parent_element().zip(lit) {
                reveal(&scroller, &lit);
            }
        });
    });

    let drawing = move || {
        let states = states.read();
        let layout = Layout::new(&states);
        let ways = |was_taken: bool| {
            let exits = states
                .iter()
                .enumerate()
                .flat_map(|(from, it)| it.exits.iter().map(move |exit| (from, exit)));
            let exits = exits.filter(|(_, exit)| exit.was_taken == was_taken);
            exits.map(|(from, exit)| layout.path(from, exit.to)).collect::<String>()
        };
        let state = |(index, state): (usize, &State)| {
            let exit = |Exit { to, when, was_taken }: &Exit| {
                let text = format!("{when} → {}", states[*to].name);
                let shown = if *to == index + 1 { format!("{when} ↓") } else { text.clone() };
                view! { <span class:taken=*was_taken title=text>{shown}</span> }
            };
            view! {
                <li style:height=format!("{}px", layout.tops[index + 1] - layout.tops[index])>
                    <b aria-current=state.is_current.then_some("true") class:passed=state.was_passed>
                        {state.name.clone()}
                    </b>
                    <span class="exits">{state.exits.iter().map(exit).collect_view()}</span>
                </li>
            }
        };
        view! {
            <svg aria-hidden="true"><path d=ways(false) /> <path class="taken" d=ways(true) /></svg>
            <ul aria-label="States" style:margin-left=format!("{}px", layout.edge())>
                {states.iter().enumerate().map(state).collect_view()}
            </ul>
        }
    };
    view! { <div class="states" node_ref=diagram>{drawing}</div> }
}
