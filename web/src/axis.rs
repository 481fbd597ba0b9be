//! Logarithmic axes. Places are percentages, so a chart stretches while its text keeps its size.

use leptos::prelude::*;

/// Where a value lies along a chart's width or height, from 0 to 100.
pub type Place = f64;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Axis {
    least: f64,
    most: f64,
}

impl Axis {
    pub fn new(least: f64, most: f64) -> Self {
        Self { least, most }
    }

    /// The powers of ten around `values`, if there are any.
    pub fn around(values: &[f64]) -> Option<Self> {
        let least = values.iter().copied().reduce(f64::min)?.log10().floor();
        let most = values.iter().copied().reduce(f64::max)?.log10().ceil().max(least + 1.0);
        Some(Self::new(10f64.powi(least as i32), 10f64.powi(most as i32)))
    }

    /// From the left.
    pub fn x(self, value: f64) -> Place {
        let share = (value / self.least).log10() / (self.most / self.least).log10();
        100.0 * share.clamp(0.0, 1.0)
    }

    /// From the top.
    pub fn y(self, value: f64) -> Place {
        100.0 - self.x(value)
    }

    pub fn powers_of_ten(self) -> impl Iterator<Item = f64> {
        let exponent = |value: f64| value.log10().round() as i32;
        (exponent(self.least)..=exponent(self.most)).map(|exponent| 10f64.powi(exponent))
    }
}

pub fn percent(place: Place) -> String {
    format!("{place:.2}%")
}

/// A grid line across the chart, with its label to the left.
#[component]
pub fn RowLine(y: Place, label: String) -> impl IntoView {
    view! {
        <line class="grid" x1="0" x2="100%" y1=percent(y) y2=percent(y) />
        <text class="tick left" x="-6" y=percent(y)>{label}</text>
    }
}

/// A grid line up the chart, with its label below.
#[component]
pub fn ColumnLine(x: Place, label: String) -> impl IntoView {
    view! {
        <line class="grid" x1=percent(x) x2=percent(x) y1="0" y2="100%" />
        <text class="tick below" x=percent(x) y="100%" dy="16">{label}</text>
    }
}
