//! Puts what machines send on the wires, with the harm that faults do to it.

use std::sync::Arc;

use wirebench_protocol::{Condition, Effort, Role, Wire};

use super::Simulation;
use super::witness::Sent;
use crate::chance::{below, dice};
use crate::scenario::{Aim, Fault, FaultKind, Harm, MASTER};
use crate::time::{Nanos, duration};
use crate::wire::{Bit, Character, Flip, Transmission, bit_times, bits, character_time, data_of};
use crate::{Happening, Scenario};

impl Simulation {
    pub(super) fn send_what_is_due(&mut self) {
        let mut due = Vec::new();
        for &node in &self.listeners {
            let station = &mut self.stations[node];
            if station.is_stirred {
                while let Some(wire) = station.machine.poll_transmit(duration(self.now)) {
                    due.push((node, wire));
                }
                station.settle(self.now);
            }
        }
        if !due.is_empty() {
            due.iter().for_each(|(node, wire)| self.send(*node, wire));
            self.look();
        }
    }

    fn send(&mut self, node: usize, wire: &Wire) {
        let (scenario, start) = (self.scenario.clone(), self.now.max(self.stations[node].free_at));
        let sent = self.witness_sending(node, start);
        let (number, harms) = (sent.number, harms(&scenario, node, sent, wire.bytes.len()));
        sent.bytes.extend_from_slice(&wire.bytes);
        let sending = Arc::new(lay_out(&scenario, node, number, start, wire, &harms));

        if let Some(rival) = self.rival_of(&sending).filter(|_| !sending.is_lost()) {
            self.counters.collisions += 1;
            self.note(node, Happening::Collision(rival));
        }
        self.alert_listeners(&sending, wire, harms.is_empty());

        for (index, harm) in harms {
            if let Harm::Flip(Some(bit)) = harm
                && let Some(bit) = bits(sending.line).position(|other| other == bit)
            {
                let edge = |bit| sending.bit_start(&sending.characters[index], bit as u32);
                self.flip(Flip { wire: sending.wire, time: edge(bit)..edge(bit + 1) });
            }
        }
        if let Some(exchange) = self.script.open.as_mut().filter(|_| node == MASTER) {
            exchange.start.get_or_insert(start);
        }
        self.counters.bytes += wire.bytes.len() as u64;
        self.stations[node].free_at = sending.time.end;
        if let Some(trace) = &mut self.trace {
            trace.transmissions.push_back(sending.clone());
        }
        self.medium.transmissions.push(sending);
    }

    /// Another node that is sending on the same wire, with no cut between the two.
    fn rival_of(&self, sending: &Transmission) -> Option<usize> {
        let (node, start) = (sending.node, sending.time.start);
        let unfinished = self.medium.on(sending.wire).filter(|other| other.time.end > start);
        unfinished
            .map(|other| other.node)
            .find(|&other| other != node && !self.medium.is_cut_between(node, other, start))
    }

    /// Brings the devices that a frame is for up to date, and wakes those that it may concern.
    fn alert_listeners(&mut self, sending: &Transmission, wire: &Wire, is_unharmed: bool) {
        let scenario = self.scenario.clone();
        if sending.wire != scenario.bus.wiring.wire_to(MASTER + 1) {
            return;
        }
        let device = scenario.dialect.device(&wire.bytes);
        let owners = device.and_then(|device| self.script.owners.get(&device)).cloned();
        for node in owners.unwrap_or_default() {
            self.wake(node);
            self.stations[node].publish(&scenario, node, self.now);
        }

        let Some(bystanders) = &mut self.bystanders else { return };
        let arrives_whole = is_unharmed
            && sending.line == scenario.bus.line
            && !self.medium.is_busy(sending.wire, self.now)
            && wire.chars().values().all(|value| data_of(sending.line, value) == value);
        if arrives_whole && is_for_one_device(&scenario, wire) {
            bystanders.expect_frame(sending.time.end);
        } else {
            self.wake_all();
        }
    }
}

/// Whether the characters are one intact frame, to or from a single device.
fn is_for_one_device(scenario: &Scenario, wire: &Wire) -> bool {
    let dialect = &scenario.dialect;
    let devices = scenario.stations().profile().devices;
    if !dialect.device(&wire.bytes).is_some_and(|device| devices.contains(&device)) {
        return false;
    }
    let mut candidates = Vec::new();
    dialect.propose(wire.chars(), Effort::Quick, &mut candidates);
    candidates
        .iter()
        .filter(|it| it.condition == Condition::Intact && it.len == wire.bytes.len())
        .any(|it| it.role != Some(Role::Request) || dialect.expects_reply(&wire.bytes))
}

/// What faults do to the next `len` characters of a frame, each with an index among those.
fn harms(scenario: &Scenario, node: usize, sent: &Sent, len: usize) -> Vec<(usize, Harm)> {
    let harm = |(index, fault): (usize, &Fault)| {
        let FaultKind::Hit(aim, harm) = fault.kind else { return None };
        let alike = scenario.faults[..index].iter().filter(|other| *other == fault).count();
        let mut dice =
            dice(scenario.seed, &[fault.schedule.at, harm.code(), alike as u64, sent.number]);
        if !is_aimed_at(fault, aim, node, sent) || aim.chance.is_some_and(|it| dice.f64() >= it) {
            return None;
        }
        // A pause before the first character is no pause inside the frame.
        let first = usize::from(matches!(harm, Harm::Pause(_)) && len > 1);
        let character = match (harm, aim.character) {
            (Harm::LoseFrame, _) => 0,
            (_, Some(character)) => {
                character.checked_sub(sent.bytes.len()).filter(|&it| it < len)?
            }
            _ if sent.bytes.is_empty() => first + below(&mut dice, len - first),
            _ => return None,
        };
        let any_bit = || Bit::Data(dice.u8(..scenario.nodes[node].setup.line.data_bits));
        match harm {
            Harm::Flip(bit) => Some((character, Harm::Flip(Some(bit.unwrap_or_else(any_bit))))),
            _ => Some((character, harm)),
        }
    };
    scenario.faults.iter().enumerate().filter_map(harm).collect()
}

fn is_aimed_at(fault: &Fault, aim: Aim, node: usize, sent: &Sent) -> bool {
    let previous = if aim.sender.is_some() { sent.previous_own_start } else { sent.previous_start };
    let is_chosen = match (aim.frame, aim.chance) {
        (Some(frame), _) => frame == sent.number,
        (None, Some(_)) => true,
        (None, None) => previous.is_none_or(|start| start < fault.schedule.at),
    };
    is_chosen && fault.is_active(sent.start) && aim.sender.is_none_or(|sender| sender == node)
}

/// Gives each character its time.
fn lay_out(
    scenario: &Scenario,
    node: usize,
    frame: u64,
    start: Nanos,
    wire: &Wire,
    harms: &[(usize, Harm)],
) -> Transmission {
    let (line, idle) = (scenario.nodes[node].setup.line, u64::from(scenario.bus.idle_bits));
    let pitch = idle + u64::from(line.character_bits());
    let character = |(index, value)| Character {
        start: start + bit_times(line, index * pitch + idle),
        value: data_of(line, value),
        is_lost: false,
    };
    let mut characters: Vec<_> = (0..).zip(wire.chars().values()).map(character).collect();
    for &(index, harm) in harms {
        match harm {
            Harm::LoseCharacter => characters[index].is_lost = true,
            Harm::LoseFrame => characters.iter_mut().for_each(|it| it.is_lost = true),
            Harm::Pause(time) => characters[index..].iter_mut().for_each(|it| it.start += time),
            Harm::Flip(_) => {}
        }
    }
    let end = characters.last().map_or(start, |last| last.start + character_time(line));
    let wire = scenario.bus.wiring.wire_from(node);
    Transmission { frame, node, wire, line, time: start..end, characters }
}

impl Harm {
    /// Keeps the dice of different faults apart.
    fn code(self) -> u64 {
        match self {
            Self::Flip(_) => 0,
            Self::LoseCharacter => 1,
            Self::LoseFrame => 2,
            Self::Pause(_) => 3,
        }
    }
}
