//! The results as CSV, one measurement a line. No name in it has a comma or a quote.

use crate::api::benchmark::{MISSES_PAYLOAD, Measured, Missed, Spread};

const HEADER: &str = "measure,subject,variant,bytes,value,low,high,samples";

pub fn write(measured: &Measured) -> String {
    let mut lines = vec![HEADER.to_string()];
    for timing in &measured.timings {
        let (check, code) = (timing.check.name(), timing.code.name());
        let figures = spread(timing.nanoseconds);
        lines.push(format!("nanoseconds,{check},{code},{},{figures}", timing.payload));
    }
    for &Missed { check, kind, share, interval, cases } in &measured.misses {
        let (check, kind) = (check.name(), kind.title());
        let interval = interval.map_or(",".into(), |(low, high)| format!("{low},{high}"));
        lines.push(format!(
            "share missed,{check},{kind},{MISSES_PAYLOAD},{share},{interval},{cases}"
        ));
    }
    for rates in &measured.rates {
        let (protocol, len) = (&rates.protocol, rates.frame_len);
        for (job, rate) in [("encoding", rates.encoding), ("decoding", rates.decoding)] {
            lines.push(format!("frames a second,{protocol},{job},{len:.1},{}", spread(rate)));
        }
    }
    lines.join("\n") + "\n"
}

fn spread(Spread { low, median, high, batches }: Spread) -> String {
    format!("{median:.2},{low:.2},{high:.2},{batches}")
}
