//! How the page writes numbers and verdicts.

use leptos::prelude::*;

use crate::api::verify::Size;
use crate::words::grouped;

pub fn count(number: usize) -> String {
    grouped(number as u128)
}

pub fn seconds(seconds: f64) -> String {
    if seconds < 1.0 { format!("{:.0} ms", seconds * 1000.0) } else { format!("{seconds:.1} s") }
}

pub fn size(size: Size) -> String {
    let mebibytes = size.bytes.div_ceil(1 << 20);
    format!("{} states in {} and {mebibytes} MiB", count(size.states), seconds(size.seconds))
}

/// A verdict's word, which also names its style.
pub fn word(holds: Option<bool>) -> &'static str {
    match holds {
        Some(true) => "holds",
        Some(false) => "fails",
        None => "incomplete",
    }
}

/// The word with its sign.
pub fn verdict(holds: Option<bool>) -> AnyView {
    view! { <span class="verdict" data-verdict=word(holds)>{word(holds)}</span> }.into_any()
}
