//! The computation a byte at a time and, for a CRC, a bit at a time.

use leptos::prelude::*;

use super::model::Calculator;
use super::register::RegisterDrawing;
use crate::api::checksum::{Register, RegisterState, Stepped};

#[component]
pub fn Steps(calculator: Calculator) -> impl IntoView {
    let Calculator { stepped, bits_done, .. } = calculator;
    let step = move || {
        let Stepped { offset, nearby, working, finishing, check, register } = stepped.get()?;
        let shifts = bits_done.get().saturating_sub(8 * offset).min(8);
        let byte = move |(at, hex)| {
            let current = (at == offset).then_some("step");
            view! { <code class:done={at < offset} aria-current=current>{hex}</code> }
        };
        let outcome = match offset + 1 == calculator.len() {
            true => "The check is ",
            false => "If the data ended with this byte, the check would be ",
        };
        let lines = working.into_iter().chain(finishing);
        Some(view! {
            <p class="nearby">{nearby.into_iter().map(byte).collect_view()}</p>
            {register.map(|register| view! { <Shifts register shifts /> })}
            <div class="working">
                {lines.map(|line| view! { <p><code>{line}</code></p> }).collect_view()}
                <p>{outcome} <code class="value" data-kind="check">{check}</code></p>
            </div>
        })
    };
    let has_steps = Memo::new(move |_| stepped.read().is_some());
    let hint = || view! { <p class="hint">"There is nothing to step through."</p> };

    view! {
        <Show when=move || has_steps.get() fallback=hint>
            <Controls calculator />
            <div class="scroll step" tabindex="0">{step}</div>
        </Show>
    }
}

#[component]
fn Controls(calculator: Calculator) -> impl IntoView {
    let done = calculator.bits_done;
    let byte = move || done.get().div_ceil(8).max(1);
    let button = move |label, text, is_for_bits: bool, next: fn(usize) -> usize| {
        let is_hidden = move || is_for_bits && calculator.params.read().is_none();
        let go = move |_| calculator.step_to(next(done.get()));
        view! { <button aria-label=label hidden=is_hidden on:click=go>{text}</button> }
    };
    let slide =
        move |event| calculator.step_to(8 * event_target_value(&event).parse().unwrap_or(1));

    view! {
        <div class="step-controls">
            <span class="segments">
                {button("Previous byte", "« Byte", false, |done| done.saturating_sub(1) / 8 * 8)}
                {button("Previous bit", "‹ Bit", true, |done| done.saturating_sub(1))}
                {button("Next bit", "Bit ›", true, |done| done + 1)}
                {button("Next byte", "Byte »", false, |done| done / 8 * 8 + 8)}
            </span>
            <input
                type="range"
                aria-label="Byte"
                min="1"
                max=move || calculator.len()
                prop:value=byte
                on:input=slide
            />
            <span class="muted">{move || format!("Byte {} of {}", byte(), calculator.len())}</span>
        </div>
    }
}

/// The register after `shifts` bits of the byte, above a table of all eight.
#[component]
fn Shifts(register: Register, shifts: usize) -> impl IntoView {
    let Register { shifts_right, taps, states } = register;
    let digit = |bit: bool| u8::from(bit).to_string();
    let row = |(index, state): (usize, &RegisterState)| {
        let cells = match state.shift {
            Some(it) => {
                [it.bit.to_string(), digit(it.input), digit(it.leaving), digit(it.feedback)]
            }
            None => ["before", "", "", ""].map(String::from),
        };
        view! {
            <tr class:ahead={index > shifts} aria-current=(index == shifts).then_some("step")>
                {cells.map(|cell| view! { <td>{cell}</td> })}
                <td>{state.hex.clone()}</td>
            </tr>
        }
    };
    let rows = states.iter().enumerate().map(row).collect_view();
    let state = states[shifts].clone();
    let caption = match state.shift.map(|shift| shift.feedback) {
        None => "The register holds its initial value. Step on by a bit or a byte.",
        Some(false) => {
            "The bit in equals the bit out, so the feedback is 0: the register only shifts."
        }
        Some(true) => {
            "The bit in differs from the bit out, so the feedback is 1: it inverts each bit at a tap."
        }
    };
    let headings = ["Bit", "In", "Out", "Feedback", "Register"];

    view! {
        <RegisterDrawing taps shifts_right state />
        <p class="muted caption">{caption}</p>
        <table class="shifts" aria-label="Shifts">
            <thead><tr>{headings.map(|heading| view! { <th>{heading}</th> })}</tr></thead>
            <tbody>{rows}</tbody>
        </table>
    }
}
