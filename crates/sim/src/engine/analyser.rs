//! The analyser at the master's end of the wires. It reads with the bus's settings, and fills the
//! trace.

use super::Simulation;
use crate::scenario::MASTER;
use crate::time::Nanos;
use crate::wire::{Ear, Medium, Uart};
use crate::{Scenario, Sighting};

/// A receiver for each wire.
#[derive(Clone)]
pub struct Analyser(Vec<Uart>);

impl Analyser {
    pub fn new(scenario: &Scenario) -> Self {
        let ear = |wire| Ear { wire, node: MASTER, is_always_on: true };
        let wires = 0..scenario.bus.wiring.wires();
        Self(wires.map(|wire| Uart::new(ear(wire), scenario.bus.line, 0)).collect())
    }

    pub fn due(&self) -> Option<Nanos> {
        self.0.iter().filter_map(Uart::due).min()
    }

    pub fn look(&mut self, medium: &Medium, now: Nanos) {
        self.0.iter_mut().for_each(|uart| uart.look(medium, now));
    }
}

impl Simulation {
    pub(super) fn analyse(&mut self) {
        for (wire, uart) in self.analyser.0.iter_mut().enumerate() {
            let Some(heard) = uart.receive(&self.medium, self.now) else { continue };
            self.counters.line_errors += u64::from(heard.error.is_some());
            if let Some(trace) = &mut self.trace {
                let mut senders = self.medium.on(wire).filter(|it| {
                    it.time.contains(&heard.start)
                        && !self.medium.is_cut_between(it.node, MASTER, heard.start)
                });
                let source = senders.next().map(|it| (it.node, it.frame));
                trace.sightings.push_back(Sighting { wire, heard, source });
            }
        }
    }

    /// Brings the trace's edges up to now.
    pub(super) fn record_edges(&mut self) {
        let Some(trace) = self.trace.as_mut().filter(|it| it.time.end < self.now) else { return };
        for (uart, edges) in self.analyser.0.iter().zip(&mut trace.edges) {
            self.medium.list_edges(uart.ear, trace.time.end..self.now, edges);
        }
        trace.time.end = self.now;
    }
}
