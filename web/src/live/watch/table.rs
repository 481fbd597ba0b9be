//! The watch table's rows. The user's are stored at each change; the demo's never are.

use leptos::prelude::*;
use serde::{Deserialize, Serialize};
use wirebench_live::WatchRow;

use crate::live::Live;
use crate::storage::{Store, add_missing};

#[derive(Clone, Serialize, Deserialize)]
#[serde(default)]
struct Contents {
    rows: Vec<WatchRow>,
    period_ms: u32,
}

impl Default for Contents {
    fn default() -> Self {
        Self { rows: Vec::new(), period_ms: 1000 }
    }
}

#[derive(Clone, Copy)]
pub struct Table {
    pub rows: RwSignal<Vec<WatchRow>>,
    pub period_ms: RwSignal<u32>,
    /// The user's own, while the demo's are shown.
    set_aside: StoredValue<Option<Contents>>,
    store: Store<Contents>,
}

impl Table {
    pub fn load() -> Self {
        let store = Store::new("watch", 1);
        let Contents { rows, period_ms } = store.load().unwrap_or_default();
        let (rows, period_ms) = (RwSignal::new(rows), RwSignal::new(period_ms));
        Self { rows, period_ms, set_aside: StoredValue::default(), store }
    }

    /// Takes what another tab saves, which this one would else overwrite, and then calls `changed`.
    pub fn follow_other_tabs(self, changed: impl Fn() + 'static) {
        self.store.watch(move |theirs| match self.is_demo() {
            true => self.set_aside.set_value(Some(theirs)),
            false => {
                self.rows.set(theirs.rows);
                changed();
            }
        });
    }

    /// Adds the rows of a workspace file that is opened, and then calls `changed`.
    pub fn join_workspace(self, changed: impl Fn() + Copy + 'static) {
        self.store.in_workspace(move |theirs| {
            let mut own = self.set_aside.get_value().unwrap_or_else(|| self.contents());
            let count = own.rows.len();
            let first_id = own.rows.iter().map(|row| row.id.saturating_add(1)).max().unwrap_or(0);
            add_missing(&mut own.rows, theirs.rows, |old, new| {
                *old == WatchRow { id: old.id, ..new.clone() }
            });
            (first_id..).zip(&mut own.rows[count..]).for_each(|(id, row)| row.id = id);
            own.period_ms = if count == 0 { theirs.period_ms } else { own.period_ms };
            self.store.save(&own);
            if self.is_demo() {
                return self.set_aside.set_value(Some(own));
            }
            self.rows.set(own.rows);
            self.period_ms.set(own.period_ms);
            changed();
        });
    }

    pub fn problem(self) -> Option<String> {
        self.store.problem.get()
    }

    fn contents(self) -> Contents {
        Contents { rows: self.rows.get_untracked(), period_ms: self.period_ms.get_untracked() }
    }

    pub fn save(self) {
        if !self.is_demo() {
            self.store.save(&self.contents());
        }
    }

    pub fn is_demo(self) -> bool {
        self.set_aside.read_value().is_some()
    }

    pub fn enter_demo(self) {
        self.set_aside.write_value().get_or_insert_with(|| self.contents());
    }

    /// Returns whether the demo's rows were shown.
    pub fn leave_demo(self) -> bool {
        let own = self.set_aside.write_value().take();
        own.inspect(|own| self.period_ms.set(own.period_ms))
            .map(|own| self.rows.set(own.rows))
            .is_some()
    }
}

impl Live {
    pub(super) fn change_rows(self, change: impl FnOnce(&mut Vec<WatchRow>)) {
        self.table.rows.update(change);
        self.table.save();
        self.send_rows();
    }

    pub fn append_rows(self, new: Vec<WatchRow>) {
        let first_area =
            self.abilities.read_untracked().areas.first().map(|area| area.name.clone());
        self.change_rows(|rows| {
            let first_id = rows.iter().map(|row| row.id + 1).max().unwrap_or(0);
            for (id, row) in (first_id..).zip(new) {
                let area = Some(row.area).filter(|area| !area.is_empty()).or(first_area.clone());
                rows.push(WatchRow { id, area: area.unwrap_or_default(), ..row });
            }
        });
    }

    /// A new row is for the same device and area as the last, and has the next address.
    pub(super) fn add_row(self) {
        let last = self.table.rows.read_untracked().last().cloned();
        let next = last.map(|last| {
            let values = &self.snapshot.read_untracked().status.watch;
            let next = values
                .iter()
                .find(|value| value.id == last.id)
                .and_then(|value| value.next_address);
            let address = next.unwrap_or(0).to_string();
            WatchRow { device: last.device, area: last.area, address, ..WatchRow::default() }
        });
        self.append_rows(vec![next.unwrap_or_default()]);
    }
}
