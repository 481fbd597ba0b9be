//! What follows from the events that machines report.

use wirebench_protocol::machine::{Event, Outcome};

use super::Simulation;
use crate::Happening;
use crate::device::PRESSED;
use crate::scenario::{MASTER, Spot};
use crate::time::nanos;

impl Simulation {
    pub(super) fn take_events(&mut self, node: usize) {
        while let Some(event) = self.stations[node].machine.poll_event() {
            match event {
                Event::Passed(state) => self.stations[node].pass(self.now, state),
                Event::Took(frame) if node == MASTER => self.take_peers_answer(frame),
                Event::Took(frame) => self.carry_out(node, &frame),
                Event::Finished(outcome) => self.finish(outcome),
                Event::Retrying => {
                    self.counters.retries += 1;
                    self.note(node, Happening::Retrying);
                }
                Event::Ignored(frame) => {
                    self.note(node, Happening::Ignored(self.witness.number_of(&frame)));
                }
                Event::Interrupt { device, code } => self.take_interrupt(device, code),
                _ => {}
            }
        }
    }

    /// Passes what a frame wrote on to the node's device.
    fn carry_out(&mut self, node: usize, frame: &[u8]) {
        self.witness_taking(node, frame);
        let (scenario, now) = (self.scenario.clone(), self.now);
        let points = scenario.nodes[node].kind.points().iter().enumerate();
        let mut was_written = false;
        for (index, point) in points.filter(|(_, point)| point.is_writable) {
            let station = &mut self.stations[node];
            let slave = (&*station.machine, station.setup.devices[0]);
            let written =
                scenario.access().written(slave, frame, (index, point), station.published[index]);
            let Some(value) = written else { continue };
            let old = station.device.values(now)[index];
            station.device.write(now, index, value);
            was_written = true;
            if value != old {
                self.note(node, Happening::Changed { point: index, value });
                if scenario.links.iter().any(|link| link.to == Spot { node, point: index }) {
                    let reaction = self.script.pressed_at.take().map(|pressed| now - pressed);
                    self.counters.reaction = reaction.or(self.counters.reaction);
                }
            }
        }
        let station = &mut self.stations[node];
        if was_written {
            // The machine now holds what the master wrote, which may be more than the point can.
            station.published.clear();
        }
        station.publish(&scenario, node, now);
    }

    fn take_interrupt(&mut self, device: u16, code: u8) {
        self.counters.interrupts += 1;
        self.counters.useful_bytes += 1;
        let nodes = self.scenario.nodes.iter().enumerate();
        for (node, _) in nodes.filter(|(_, node)| node.interrupts && node.address() == device) {
            self.script.learn(&self.scenario, Spot { node, point: PRESSED }, code.into());
        }
    }

    fn take_peers_answer(&mut self, frame: Vec<u8>) {
        match self.script.due() {
            Some(_) => self.finish(Outcome::Reply(frame)),
            None => self.witness_taking(MASTER, &frame),
        }
    }

    fn finish(&mut self, outcome: Outcome) {
        match outcome {
            Outcome::Reply(reply) => self.conclude(&reply, true),
            Outcome::Refusal(reply) => self.conclude(&reply, false),
            Outcome::Sent if !self.scenario.stations().profile().has_master => {
                let timeout = nanos(self.stations[MASTER].setup.timeout);
                if let Some(exchange) = &mut self.script.open {
                    exchange.patience = Some(self.now + timeout);
                }
            }
            Outcome::Sent => {
                if let Some(exchange) = self.close_exchange() {
                    self.use_reply(&exchange, &[]);
                }
            }
            _ => self.give_up(),
        }
    }

    fn conclude(&mut self, reply: &[u8], is_success: bool) {
        let Some(exchange) = self.close_exchange() else { return };
        self.witness_taking(MASTER, reply);
        let (counters, delay) = (&mut self.counters, self.now - exchange.start.unwrap_or(self.now));
        counters.total_delay += delay;
        counters.worst_delay = counters.worst_delay.max(delay);
        if is_success {
            counters.answered += 1;
            self.use_reply(&exchange, reply);
        } else {
            counters.refused += 1;
        }
    }

    pub(super) fn give_up(&mut self) {
        self.close_exchange();
        self.counters.failed += 1;
        self.note(MASTER, Happening::GaveUp);
    }
}
