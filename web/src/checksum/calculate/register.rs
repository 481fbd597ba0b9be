//! A CRC's shift register, drawn with its taps and its feedback.
//!
//! Places are worked out as if bits flowed to the right, and mirrored if they do not, so that the
//! most significant bit is always at the top left.

use leptos::prelude::*;

use crate::api::checksum::RegisterState;

const CELLS_IN_ROW: usize = 16;
/// From one cell to the next: a place for a tap, and then the cell.
const PITCH: usize = 33;
const ROW_HEIGHT: usize = 58;
/// How far the feedback wire runs above a row's middle.
const RISE: usize = 22;
const MARGIN: usize = 12;
/// Room after the last cell, for the gate where the input comes in.
const GATE_ROOM: usize = 52;

#[derive(Clone, Copy)]
struct Layout {
    cells: usize,
    shifts_right: bool,
}

impl Layout {
    fn rows(self) -> usize {
        self.cells.div_ceil(CELLS_IN_ROW)
    }

    fn width(self) -> usize {
        MARGIN + self.cells.min(CELLS_IN_ROW) * PITCH + GATE_ROOM
    }

    fn mirrored(self, x: usize) -> usize {
        if self.shifts_right { x } else { self.width() - x }
    }

    /// A point in a cell's row, `ahead` of the cell's tap.
    fn at(self, cell: usize, ahead: usize) -> (usize, usize) {
        let row = cell / CELLS_IN_ROW;
        let row = if self.shifts_right { row } else { self.rows() - 1 - row };
        (self.mirrored(MARGIN + cell % CELLS_IN_ROW * PITCH + ahead), row * ROW_HEIGHT + RISE + 4)
    }

    fn gate(self) -> (usize, usize) {
        self.at(self.cells - 1, PITCH + 12)
    }

    /// The path from the gate to each tap.
    fn feedback_wire(self, taps: &[bool]) -> String {
        // Several rows share a wire down the side, which must pass clear of their cells.
        let side = self.mirrored(if self.rows() > 1 { 2 } else { MARGIN });
        let gate = self.gate();
        let ends = (0..self.cells).filter(|&cell| taps[cell]).map(|cell| self.at(cell, 0));
        let branch = |(x, y)| format!("M{x} {y}v-{RISE}H{side}V{}", gate.1 - RISE);
        ends.chain([gate]).map(branch).collect()
    }

    /// The path from each cell to the next, and from the last through the gate to the input.
    fn shift_wire(self) -> String {
        let link = |cell| {
            let ((from, y), (to, _)) = (self.at(cell, 0), self.at(cell, PITCH));
            format!("M{from} {y}H{to}")
        };
        let (last, (gate, y)) = (self.at(self.cells - 1, PITCH).0, self.gate());
        (0..self.cells).map(link).chain([format!("M{last} {y}H{gate}v14")]).collect()
    }
}

#[component]
pub fn RegisterDrawing(taps: Vec<bool>, shifts_right: bool, state: RegisterState) -> impl IntoView {
    let layout = Layout { cells: taps.len(), shifts_right };
    let is_fed = state.shift.is_some_and(|shift| shift.feedback);
    let cell = |(cell, &bit): (usize, &bool)| {
        let (x, y) = layout.at(cell, PITCH / 2);
        let number = if shifts_right { layout.cells - 1 - cell } else { cell };
        let place = format!("translate({x} {y})");
        view! {
            <g class="cell" class:inverted=is_fed && taps[cell] transform=place>
                <rect x="-9" y="-11" width="18" height="22" rx="3" />
                <text y="4">{u8::from(bit)}</text>
                <text class="label" y="23">{number}</text>
            </g>
        }
    };
    // Nothing comes before the first cell, so the feedback needs no gate there.
    let gates = (1..layout.cells).filter(|&cell| taps[cell]).map(|cell| layout.at(cell, 0));
    let gate = |(x, y)| {
        let circled_plus = format!("M{x} {y}m-5 0a5 5 0 1 0 10 0a5 5 0 1 0-10 0h10m-5-5v10");
        view! { <path class="gate" d=circled_plus /> }
    };
    let (gate_x, gate_y) = layout.gate();
    let input = state.shift.map_or("in".into(), |shift| format!("in {}", u8::from(shift.input)));
    let (arrow, direction) = if shifts_right { ("→", "right") } else { ("←", "left") };
    let label = format!(
        "A register of {} bits that shifts {direction}, holding {}",
        layout.cells, state.hex
    );
    let (width, height) = (layout.width(), layout.rows() * ROW_HEIGHT);

    view! {
        <svg
            class="register"
            class:fed=is_fed
            role="img"
            aria-label=label
            width=width
            viewBox=format!("0 0 {width} {height}")
        >
            <path d=layout.shift_wire() />
            <path class="feedback" d=layout.feedback_wire(&taps) />
            {gates.chain([layout.gate()]).map(gate).collect_view()}
            {state.bits.iter().enumerate().map(cell).collect_view()}
            <text x=gate_x y=gate_y + 27>{input}</text>
            <text x=layout.at(layout.cells - 1, PITCH + 32).0 y=gate_y + 4>{arrow}</text>
        </svg>
    }
}
