//! What the scenario makes happen at set times: requests, presses, noise, and faults of nodes.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

use super::Simulation;
use crate::chance::{dice, next_hit};
use crate::device::PRESSED;
use crate::scenario::{Fault, FaultKind};
use crate::time::{NEVER, Nanos, SECOND, duration};
use crate::wire::{Flip, Uart, bit_times};
use crate::{Happening, Scenario};

/// With an index into the scenario's list. At one moment they are taken in this order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Cue {
    Fault(usize),
    Press(usize),
    Order(usize),
}

/// The next time of each. That follows from the scenario and the time alone.
#[derive(Clone, Default)]
pub struct Cues(BinaryHeap<Reverse<(Nanos, Cue)>>);

impl Cues {
    pub fn due(&self) -> Option<Nanos> {
        self.0.peek().map(|Reverse((time, _))| *time)
    }

    fn plan(&mut self, scenario: &Scenario, cue: Cue, from: Nanos) {
        let next = match cue {
            Cue::Fault(index) => next_of_fault(scenario, &scenario.faults[index], from),
            Cue::Press(index) => scenario.presses[index].schedule.next(from),
            Cue::Order(index) => scenario.orders[index].schedule.next(from),
        };
        self.0.extend(next.map(|time| Reverse((time, cue))));
    }
}

fn next_of_fault(scenario: &Scenario, fault: &Fault, from: Nanos) -> Option<Nanos> {
    let (schedule, baud) = (fault.schedule, u128::from(scenario.bus.line.baud));
    match fault.kind {
        FaultKind::Hit(..) => None,
        FaultKind::Burst { .. } => schedule.next(from),
        FaultKind::Noise(rate) => {
            let elapsed = u128::from(from.saturating_sub(schedule.at));
            let first = (elapsed * baud).div_ceil(SECOND.into()) as u64;
            let hit = next_hit(dice(scenario.seed, &[schedule.at]).u64(..), rate, first)?;
            let time = Nanos::try_from(u128::from(hit) * u128::from(SECOND) / baud).ok()?;
            schedule.at.checked_add(time).filter(|&time| time < schedule.until)
        }
        _ => [schedule.at, schedule.until].into_iter().find(|time| (from..NEVER).contains(time)),
    }
}

impl Simulation {
    /// Goes on under a scenario that has been the same so far.
    pub(crate) fn adopt(&mut self, scenario: Arc<Scenario>) {
        self.cues = Cues::default();
        let faults = (0..scenario.faults.len()).map(Cue::Fault);
        let presses = (0..scenario.presses.len()).map(Cue::Press);
        for cue in faults.chain(presses).chain((0..scenario.orders.len()).map(Cue::Order)) {
            self.cues.plan(&scenario, cue, self.now);
        }
        let cut = |Fault { kind, schedule }: &Fault| match *kind {
            FaultKind::Cut(node) => Some((node, schedule.at..schedule.until)),
            _ => None,
        };
        self.medium.cuts = scenario.faults.iter().filter_map(cut).collect();
        self.script.adopt(&scenario, &self.stations);
        self.scenario = scenario;
        self.look();
    }

    pub(super) fn take_cues(&mut self) {
        while self.cues.due().is_some_and(|time| time <= self.now) {
            let Some(Reverse((_, cue))) = self.cues.0.pop() else { break };
            match cue {
                Cue::Fault(index) => self.take_fault(self.scenario.faults[index]),
                Cue::Press(index) => self.press(self.scenario.presses[index].node),
                Cue::Order(index) => self.script.queue_order(index),
            }
            self.cues.plan(&self.scenario, cue, self.now + 1);
        }
    }

    fn take_fault(&mut self, fault: Fault) {
        let wires = 0..self.scenario.bus.wiring.wires();
        let mut dice = dice(self.scenario.seed, &[fault.schedule.at, self.now]);
        match fault.kind {
            FaultKind::Noise(_) => wires.for_each(|wire| self.disturb(wire, [true])),
            FaultKind::Burst { bits, wire } => {
                let pattern: Vec<_> =
                    (1..=bits).map(|bit| bit == 1 || bit == bits || dice.bool()).collect();
                for wire in wire.map_or(wires, |wire| wire..wire + 1) {
                    self.disturb(wire, pattern.iter().copied());
                }
            }
            FaultKind::Slow(node, _) | FaultKind::Dead(node) | FaultKind::Duplicate(node, _) => {
                self.apply_faults(node);
            }
            FaultKind::Cut(_) => self.wake_all(),
            FaultKind::Hit(..) => {}
        }
    }

    /// Turns over some of the next bit times. They keep in step with a character on the wire.
    fn disturb(&mut self, wire: usize, pattern: impl IntoIterator<Item = bool>) {
        self.wake_all();
        let line = self.scenario.bus.line;
        let boundary = self.medium.on(wire).filter_map(|it| it.next_boundary(self.now)).min();
        let start = boundary.filter(|&it| it <= self.now + bit_times(line, 1)).unwrap_or(self.now);
        for (bit, _) in (0..).zip(pattern).filter(|&(_, is_turned)| is_turned) {
            let [from, to] =
                [bit, bit + 1].map(|bit| self.snap(wire, start + bit_times(line, bit)));
            self.flip(Flip { wire, time: from.max(self.now)..to });
        }
        self.look();
    }

    /// Rounding would otherwise leave a sliver of a bit unturned, and that is an edge.
    fn snap(&self, wire: usize, time: Nanos) -> Nanos {
        let boundaries =
            self.medium.on(wire).filter_map(|it| it.next_boundary(time.saturating_sub(2)));
        boundaries.filter(|&boundary| boundary <= time + 2).min().unwrap_or(time)
    }

    pub(super) fn flip(&mut self, flip: Flip) {
        if let Some(trace) = &mut self.trace {
            trace.flips.push_back(flip.clone());
        }
        self.medium.flips.push(flip);
    }

    /// Sets a node up as the scenario has it, with the faults that are in force now.
    fn apply_faults(&mut self, node: usize) {
        self.wake(node);
        let (scenario, now, station) = (&self.scenario, self.now, &mut self.stations[node]);
        let usual = &scenario.nodes[node].setup;
        (station.setup.delay, station.setup.devices) = (usual.delay, usual.devices.clone());
        let was_dead = std::mem::take(&mut station.is_dead);
        for fault in scenario.faults.iter().filter(|fault| fault.is_active(now)) {
            match fault.kind {
                FaultKind::Slow(slow, delay) if slow == node => {
                    station.setup.delay = duration(delay)
                }
                FaultKind::Duplicate(twin, id) if twin == node => station.setup.devices[0] = id,
                FaultKind::Dead(dead) if dead == node => station.is_dead = true,
                _ => {}
            }
        }
        station.machine.set_up(&station.setup);
        station.published.clear();
        station.publish(scenario, node, now);

        if station.is_dead != was_dead {
            station.machine.hang_up();
            station.settle(now);
            station.uart = Uart::new(station.uart.ear, station.setup.line, now);
            station.uart.look(&self.medium, now);
            match self.listeners.binary_search(&node) {
                Ok(place) => drop(self.listeners.remove(place)),
                Err(place) => self.listeners.insert(place, node),
            }
        }
        self.script.adopt(scenario, &self.stations);
    }

    fn press(&mut self, node: usize) {
        self.wake(node);
        let (now, station) = (self.now, &mut self.stations[node]);
        let value = 1 - station.device.values(now)[PRESSED];
        station.device.write(now, PRESSED, value);
        station.publish(&self.scenario, node, now);
        if self.scenario.nodes[node].interrupts && !station.is_dead {
            station.is_stirred |=
                station.machine.interrupt(station.setup.devices[0], value as u8).is_ok();
        }
        self.script.pressed_at = Some(now);
        self.note(node, Happening::Pressed);
    }
}
