//! What is typed into the filter's box.

use std::ops::Range;

use wirebench_capture::Analysis;
use wirebench_capture::filter::{Fields, Filter, Measure};
use wirebench_protocol::protocols;

use crate::seeds::example;

thread_local! {
    static EXAMPLES: Vec<(Fields, Analysis)> = {
        let analyses = protocols().into_iter().map(|protocol| example(&*protocol));
        analyses.map(|analysis| (Fields::of(analysis.decoded()), analysis)).collect()
    };
}

/// On each protocol's example. Mistakes and completions point at whole characters.
pub fn filter(data: &[u8]) {
    let text = String::from_utf8_lossy(data);
    let check = |at: Range<usize>| assert!(text.get(at.clone()).is_some(), "{at:?}");
    EXAMPLES.with(|examples| {
        for (fields, analysis) in examples {
            let items = || analysis.decoded().items(0).take(6);
            match Filter::parse(&text, fields) {
                Ok(filter) => items().for_each(|item| _ = filter.matches(item)),
                Err(mistake) => check(mistake.at),
            }
            match Measure::parse(&text, fields) {
                Ok(measure) => items().for_each(|item| _ = measure.of(item)),
                Err(mistake) => check(mistake.at),
            }
            fields.complete(&text).into_iter().for_each(|completion| check(completion.at));
        }
    });
}
