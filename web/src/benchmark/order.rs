//! How the order of the checks compares with the paper's.

use leptos::prelude::*;

use super::figures;
use crate::api::benchmark::{Code, Measured, PaperCheck, Spread};

/// The paper's largest, where the call itself counts least.
const PAYLOAD: usize = 512;
/// Medians closer than this ratio are level, however steady their batches.
const LEVEL: f64 = 1.1;

/// Checks whose times cannot be told apart.
type Rank = Vec<PaperCheck>;

#[component]
pub fn Order(measured: ReadSignal<Measured>) -> impl IntoView {
    let sentence = move |code: Code| {
        let ranks = ranks(&measured.read(), code)?;
        let lead = format!("Here the {} code, on {}, goes ", code.name(), figures::size(PAYLOAD));
        Some(view! { <p>{lead} <b>{chain(&ranks)}</b> ". " {verdict(&ranks)}</p> })
    };
    view! {
        <div class="order" role="group" aria-label="Order">
            <p>"The paper found XOR the cheapest and the CRC the dearest."</p>
            {move || Code::ALL.map(sentence)}
        </div>
    }
}

/// Cheapest first, once all are measured.
fn ranks(measured: &Measured, code: Code) -> Option<Vec<Rank>> {
    let mut times: Vec<(PaperCheck, Spread)> = Vec::new();
    for check in PaperCheck::ALL {
        let time = measured.time(check, code, PAYLOAD)?;
        let place = times.partition_point(|(_, other)| other.median <= time.median);
        times.insert(place, (check, time));
    }
    // Each is compared with the cheapest of its rank, or small steps could join a wide range.
    let mut ranks = Vec::new();
    let mut rest = &times[..];
    while let [(_, cheapest), ..] = rest {
        let len = rest.iter().take_while(|(_, time)| is_level(cheapest, time)).count();
        ranks.push(rest[..len].iter().map(|&(check, _)| check).collect());
        rest = &rest[len..];
    }
    Some(ranks)
}

fn is_level(cheaper: &Spread, dearer: &Spread) -> bool {
    dearer.median < LEVEL * cheaper.median || dearer.low <= cheaper.high
}

fn chain(ranks: &[Rank]) -> String {
    ranks.iter().map(|rank| titles(rank, " ≈ ")).collect::<Vec<_>>().join(" < ")
}

fn titles(rank: &Rank, separator: &str) -> String {
    rank.iter().map(|check| check.title()).collect::<Vec<_>>().join(separator)
}

fn verdict(ranks: &[Rank]) -> String {
    let [cheapest, .., dearest] = ranks else {
        return "They are too close, or the machine too busy, to tell.".into();
    };
    let instead = |rank: &Rank, expected, place| {
        let verb = if rank.len() == 1 { "is" } else { "are" };
        (!rank.contains(&expected)).then(|| format!("{} {verb} {place}", titles(rank, " and ")))
    };
    let differences = [
        instead(cheapest, PaperCheck::Xor, "cheapest"),
        instead(dearest, PaperCheck::Crc, "dearest"),
    ];
    match differences {
        [None, None] => "That agrees with the paper.".into(),
        [Some(one), None] | [None, Some(one)] => format!("Unlike in the paper, {one}."),
        [Some(one), Some(other)] => format!("Unlike in the paper, {one}, and {other}."),
    }
}
