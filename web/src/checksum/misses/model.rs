//! The state of the Misses tool, and what can be done to it.

use leptos::prelude::*;

use crate::api::Named;
use crate::api::checksum::{ChecksumRequest, DAMAGES, Fooled, Missed};
use crate::checksum::job::{Job, fetch_list};
use crate::client::Client;

const FIRST_COMPARED: [&str; 6] =
    ["XOR-8", "SUM-8", "SUM-16", "FLETCHER-16", "CRC-16/MODBUS", "CRC-32/ISO-HDLC"];

/// A check in the chart, with as many of its rows as are known.
#[derive(Clone, PartialEq)]
pub struct Column {
    pub name: String,
    pub cells: Vec<Missed>,
}

#[derive(Clone, Copy)]
pub struct Misses {
    /// The checks on offer.
    pub names: RwSignal<Vec<Named>>,
    pub len: RwSignal<u32>,
    pub columns: RwSignal<Vec<Column>>,
    pub charting: Job,

    pub victim: RwSignal<String>,
    pub hex: RwSignal<String>,
    pub fooled: RwSignal<Option<Result<Fooled, String>>>,
    /// It is one long request, so it has a worker of its own, which Cancel ends.
    pub fooling: Job,
}

impl Misses {
    pub fn new() -> Self {
        let columns = FIRST_COMPARED.map(|name| Column { name: name.into(), cells: Vec::new() });
        let misses = Self {
            names: RwSignal::default(),
            len: RwSignal::new(6),
            columns: RwSignal::new(columns.into()),
            charting: Job::new(Client::unstarted()),
            victim: RwSignal::new("CRC-16/MODBUS".into()),
            hex: RwSignal::new("01 03 00 6B 00 02".into()),
            fooled: RwSignal::default(),
            fooling: Job::new(Client::unstarted()),
        };
        misses.charting.client.after_crash(move || misses.chart_the_rest());
        misses.fooling.client.after_crash(move || misses.fool());
        misses
    }

    /// On the first visit, fetches the list and works out the examples.
    pub fn start(self) {
        if self.names.read_untracked().is_empty() {
            fetch_list(self.charting.client, move |list| {
                self.names.set(list.into_iter().map(|it| Named::plain(it.name)).collect());
            });
            self.chart_the_rest();
            self.fool();
        }
    }

    /// Turns to a check from the calculator, and to its data if that could be a frame.
    pub fn open(self, name: String, hex: Option<String>) {
        self.victim.set(name.clone());
        if let Some(hex) = hex.filter(|hex| !hex.is_empty()) {
            self.hex.set(hex);
        }
        self.add(name);
        self.fool();
    }

    pub fn set_len(self, len: u32) {
        self.len.set(len);
        self.columns.write().iter_mut().for_each(|column| column.cells.clear());
        self.chart_the_rest();
    }

    pub fn add(self, name: String) {
        if !self.columns.read_untracked().iter().any(|column| column.name == name) {
            self.columns.write().push(Column { name, cells: Vec::new() });
        }
        self.chart_the_rest();
    }

    pub fn remove(self, name: &str) {
        self.columns.write().retain(|column| column.name != name);
        self.chart_the_rest();
    }

    /// Every change of the columns comes through here, so an answer's column is still in its place.
    pub fn chart_the_rest(self) {
        let columns = self.columns.get_untracked();
        let Some(index) = columns.iter().position(|it| it.cells.len() < DAMAGES.len()) else {
            return self.charting.cancel();
        };
        let request = ChecksumRequest::Missed {
            algorithm: columns[index].name.clone(),
            row: columns[index].cells.len(),
            len: self.len.get_untracked() as usize,
        };
        self.charting.revive();
        self.charting.ask(request, move |cell| {
            self.columns.write()[index].cells.push(cell);
            self.chart_the_rest();
        });
    }

    pub fn fool(self) {
        self.stop_fooling();
        self.fooling.revive();
        let (algorithm, hex) = (self.victim.get_untracked(), self.hex.get_untracked());
        let request = ChecksumRequest::Fool { algorithm, hex };
        self.fooling.ask(request, move |fooled| self.fooled.set(Some(fooled)));
    }

    /// Forgets the last forgery, and gives up the search for one.
    pub fn stop_fooling(self) {
        if untrack(|| self.fooling.is_running()) {
            self.fooling.cancel();
            self.fooling.client.restart();
        }
        self.fooled.set(None);
    }
}
