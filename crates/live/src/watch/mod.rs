//! The watch table: named values in a device, their last reading, and their history.

mod point;
mod table_file;

use std::collections::VecDeque;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::bus::Bus;
use crate::{FieldError, Report};
pub(crate) use point::Point;
pub use point::{ORDERS, TYPES};
pub use table_file::{export_rows, import_rows};

/// How many readings of a row are kept for the plot.
const HISTORY: usize = 600;

/// A row as the user types it. It is a stored format.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct WatchRow {
    /// Tells it from the other rows while it is edited.
    pub id: u32,
    pub name: String,
    pub device: String,
    pub area: String,
    pub address: String,
    #[serde(rename = "type")]
    pub kind: String,
    pub order: String,
    pub scale: String,
    pub unit: String,
    pub is_plotted: bool,
}

impl Default for WatchRow {
    fn default() -> Self {
        Self {
            id: 0,
            name: String::new(),
            device: "1".into(),
            area: String::new(),
            address: "0".into(),
            kind: "uint16".into(),
            order: ORDERS[0].into(),
            scale: "1".into(),
            unit: String::new(),
            is_plotted: false,
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct WatchValue {
    pub id: u32,
    /// Why the row cannot be read at all.
    pub error: Option<FieldError>,
    /// The last value, or why the last read failed.
    pub reading: Option<Result<String, String>>,
    pub is_writable: bool,
    /// It is one bit, so its type, order and scale do not apply.
    pub is_bit: bool,
    /// The first address after it.
    pub next_address: Option<u16>,
    /// What came of the last write.
    pub written: Option<Report>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Series {
    pub id: u32,
    /// Seconds on the session's clock, and the value; `None` where the read failed.
    pub points: Vec<(f64, Option<f64>)>,
    /// The least and the greatest value, written like the row's.
    pub extremes: Option<(String, String)>,
}

pub(crate) struct Watched {
    pub row: WatchRow,
    pub point: Result<Point, FieldError>,
    reading: Option<Result<String, String>>,
    pub written: Option<Report>,
    history: VecDeque<(f64, Option<f64>)>,
}

#[derive(Default)]
pub(crate) struct Watch {
    pub rows: Vec<Watched>,
}

impl Watch {
    /// A row keeps its readings for as long as it means the same value.
    pub fn replace(&mut self, rows: Vec<WatchRow>, bus: Option<&Bus>) {
        let mut old = std::mem::take(&mut self.rows);
        for row in rows {
            let no_bus = || FieldError::new("protocol", "is not chosen");
            let point = bus.ok_or_else(no_bus).and_then(|bus| Point::new(&row, bus));
            let same = old.iter().position(|it| it.row.id == row.id && it.point == point);
            self.rows.push(match same {
                Some(index) => Watched { row, ..old.swap_remove(index) },
                None => {
                    Watched { row, point, reading: None, written: None, history: VecDeque::new() }
                }
            });
        }
    }

    /// Forgets every reading, since another device or protocol is about to give them.
    pub fn restart(&mut self, bus: Option<&Bus>) {
        let rows = self.rows.drain(..).map(|watched| watched.row).collect();
        self.replace(rows, bus);
    }

    pub fn get(&mut self, id: u32) -> Option<&mut Watched> {
        self.rows.iter_mut().find(|watched| watched.row.id == id)
    }

    /// The rows that can be read.
    pub fn points(&self) -> impl Iterator<Item = (u32, Point)> {
        self.rows.iter().filter_map(|it| Some((it.row.id, *it.point.as_ref().ok()?)))
    }

    pub fn series(&self) -> Vec<Series> {
        self.rows.iter().filter(|it| it.row.is_plotted).filter_map(Watched::series).collect()
    }
}

impl Watched {
    /// Takes what was read for `point`, unless the row has been changed since it was asked for.
    pub fn record(&mut self, now: Duration, point: Point, items: Result<Vec<u16>, String>) {
        if self.point != Ok(point) {
            return;
        }
        let value = items.map(|items| point.decode(&items));
        if self.history.len() == HISTORY {
            self.history.pop_front();
        }
        let number = value.as_ref().ok().map(|(number, _)| *number).filter(|it| it.is_finite());
        self.history.push_back((now.as_secs_f64(), number));
        self.reading = Some(value.map(|(_, text)| text));
    }

    /// When it was last read.
    pub fn read_at(&self) -> Option<Duration> {
        self.history.back().map(|(time, _)| Duration::from_secs_f64(*time))
    }

    pub fn value(&self, is_own: bool) -> WatchValue {
        let point = self.point.as_ref().ok();
        WatchValue {
            id: self.row.id,
            is_bit: point.is_some_and(|point| point.is_bit()),
            next_address: point.and_then(|point| point.place.address.checked_add(point.count)),
            error: self.point.clone().err(),
            reading: self.reading.clone(),
            is_writable: point.is_some_and(|point| is_own || point.is_writable),
            written: self.written.clone(),
        }
    }

    fn series(&self) -> Option<Series> {
        let point = self.point.as_ref().ok()?;
        let values = || self.history.iter().filter_map(|(_, value)| *value);
        let extremes = values().reduce(f64::min).zip(values().reduce(f64::max));
        Some(Series {
            id: self.row.id,
            points: self.history.iter().copied().collect(),
            extremes: extremes.map(|(least, most)| (point.write(least), point.write(most))),
        })
    }
}
