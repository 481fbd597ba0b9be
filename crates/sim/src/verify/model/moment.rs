//! Every way in which a bus can go on: a moment at which timers fall due, or an order from outside.

use wirebench_protocol::machine::Parity;

use super::Model;
use super::probe::{Answer, Input, Left, Snag};
use super::sight::{Breach, Sight};
use super::timers::{Owner, Time, Timers};
use super::world::{Sending, World};
use super::zone::Span;
use crate::device::PRESSED;
use crate::scenario::MASTER;
use crate::verify::Incomplete;
use crate::verify::pool::Id;
use crate::wire::{bit_times, character_time, data_of};

type Taken = Result<(), Snag<Time>>;

impl Model {
    /// Of the ways to one state, those without a fault or an order come first.
    pub(in crate::verify) fn follow(&mut self, world: &World) -> Result<Vec<World>, Incomplete> {
        let (mut next, mut branches) = (Vec::new(), world.timers.branches());
        branches.reverse();
        while let Some((timers, is_any_due)) = branches.pop() {
            let first = next.len();
            let taken = match is_any_due {
                true => self.add_moments(&mut next, world, &timers),
                false => self.add_orders(&mut next, world, &timers),
            };
            match taken {
                Ok(()) => {}
                Err(Snag::Hidden) => return Err(Incomplete::Timing),
                Err(Snag::Depends(time, threshold)) => {
                    next.truncate(first);
                    branches.extend(timers.parted(time, threshold).map(|part| (part, is_any_due)));
                }
            }
        }
        for after in &mut next {
            self.note_rest(after);
            after.timers.normalise();
        }
        Ok(next)
    }

    fn add_moments(&mut self, next: &mut Vec<World>, world: &World, timers: &Timers) -> Taken {
        let (due, first): (Vec<_>, _) = (timers.due().collect(), next.len());
        next.push(world.at(timers));
        for owner in &due {
            if let Owner::Character(node) = *owner {
                self.add_faults(next, first, node);
            }
        }
        next[first..].iter_mut().try_for_each(|after| self.live_through(after, &due))
    }

    fn add_orders(&mut self, next: &mut Vec<World>, world: &World, timers: &Timers) -> Taken {
        for (node, input) in self.orders(world) {
            let mut after = world.at(timers);
            self.obey(&mut after, node, input)?;
            next.push(after);
        }
        Ok(())
    }

    /// What the master's program, or somebody at a button, can do now.
    fn orders(&self, world: &World) -> Vec<(usize, Input<Id>)> {
        let (bounds, mut orders) = (self.scenario.bounds, Vec::new());
        let may_ask = bounds.requests.is_none_or(|most| world.ledger.requests < most);
        if world.ledger.open.is_none() && may_ask {
            // Of equally short traces, one with different requests is the easier to follow.
            let turns = self.requests.iter().cycle().skip(world.ledger.requests.into());
            let frames = turns.take(self.requests.len());
            orders.extend(frames.map(|&frame| (MASTER, Input::Request(frame))));
        }
        for (node, spec) in self.scenario.nodes.iter().enumerate() {
            let presses = world.nodes[node].presses;
            if spec.interrupts && presses < bounds.presses {
                let code = (spec.values[PRESSED] as u8 ^ !presses) & 1;
                orders.push((node, Input::Interrupt(spec.address(), code)));
            }
        }
        orders
    }

    fn obey(&mut self, world: &mut World, node: usize, input: Input<Id>) -> Taken {
        match input {
            Input::Request(frame) => self.note_request(world, frame),
            _ => {
                world.nodes[node].presses += 1;
                world.see(Sight::Pressed(node));
            }
        }
        self.serve(world, node, input)
    }

    /// Adds a copy of each world from `first` on for each fault that can hit a node's character.
    /// Nobody hears a frame before its first character ends, so that is when it is lost.
    fn add_faults(&self, worlds: &mut Vec<World>, first: usize, node: usize) {
        let bounds = self.scenario.bounds;
        for index in first..worlds.len() {
            let Some(place) = worlds[index].sending_of(node) else { continue };
            let sending = worlds[index].sendings[place];
            let is_spent = bounds.faults.is_some_and(|most| worlds[index].ledger.faults >= most);
            if is_spent || !sending.is_intact() {
                continue;
            }
            let mut add = |harmed: Sending, sight| {
                let mut world = worlds[index].clone();
                world.sendings[place] = Sending { is_stale: false, ..harmed };
                world.ledger.faults += u8::from(bounds.faults.is_some());
                world.see(sight);
                worlds.push(world);
            };
            if sending.next == 0 {
                add(Sending { is_lost: true, ..sending }, Sight::Lost(node));
            }
            if bounds.has_damage {
                add(Sending { is_damaged: true, ..sending }, Sight::Damaged(node, sending.next));
            }
        }
    }

    fn live_through(&mut self, world: &mut World, due: &[Owner]) -> Taken {
        let wiring = self.scenario.bus.wiring;
        // For each wire, who has just sent a character, and what the others make of it.
        let mut heard = [None; 2];
        let (mut talkers, mut finished) = (Vec::new(), Vec::new());
        for &owner in due {
            match owner {
                Owner::Character(node) => {
                    let (input, is_last) = self.end_character(world, node);
                    if input != Input::Nothing {
                        heard[wiring.wire_from(node)] = Some(input);
                        talkers.push(node);
                    }
                    finished.extend(is_last.then_some(node));
                }
                // An answer that has just ended may have set it anew.
                Owner::Wait if !world.timers.due().any(|it| it == owner) => {}
                Owner::Wait | Owner::Window(_) => self.note_time(world, owner),
                Owner::Machine(_) | Owner::Mark => {}
            }
        }
        for &node in &finished {
            self.start_sending(world, node);
        }
        for node in 0..world.nodes.len() {
            let is_talking = || talkers.contains(&node) || world.is_talking(node);
            let is_deaf = wiring.wires() == 1 && is_talking();
            let input = heard[wiring.wire_to(node)].filter(|_| !is_deaf);
            if input.is_some() || due.contains(&Owner::Machine(node)) {
                self.serve(world, node, input.unwrap_or(Input::Nothing))?;
            }
        }
        Ok(())
    }

    /// Returns what a receiver makes of the character, and whether it was its frame's last.
    fn end_character(&self, world: &mut World, node: usize) -> (Input<Id>, bool) {
        let place = world.sending_of(node).expect("a character belongs to a sending");
        let sending = world.sendings[place];
        let (frame, index) = (&self.machines.frames[sending.frame], sending.next);
        let is_last = index + 1 == frame.bytes.len();
        self.note_character(world, sending, is_last);
        if is_last {
            world.sendings.remove(place);
            world.timers.clear(Owner::Character(node));
        } else {
            world.sendings[place].next += 1;
            let pitch = self.character_end(index + 1) - self.character_end(index);
            world.timers.set(Owner::Character(node), Time::NOW.plus(pitch));
        }

        let line = self.scenario.bus.line;
        let is_hit = world.sights.contains(&Sight::Damaged(node, index));
        let input = if sending.is_lost {
            Input::Nothing
        } else if sending.is_garbled || is_hit && line.parity != Parity::None {
            Input::LineError
        } else {
            let byte = data_of(line, frame.bytes[index].into()) as u8 ^ u8::from(is_hit);
            let ninth = frame.ninth.as_ref().is_some_and(|ninth| ninth[index]);
            Input::Character(byte, (line.data_bits == 9).then_some(ninth))
        };
        (input, is_last)
    }

    /// From a frame's start to the end of one of its characters, rounded as in the simulator.
    pub(super) fn character_end(&self, index: usize) -> i64 {
        let (line, idle) = (self.scenario.bus.line, u64::from(self.scenario.bus.idle_bits));
        let pitch = idle + u64::from(line.character_bits());
        (bit_times(line, index as u64 * pitch + idle) + character_time(line)) as i64
    }

    /// Takes one node's machine through the moment.
    fn serve(&mut self, world: &mut World, node: usize, input: Input<Id>) -> Taken {
        let owner = Owner::Machine(node);
        let (mut old, mut left) = std::mem::take(&mut self.scratch);
        old.clear();
        old.extend(world.timers.of(owner));
        left.clear();
        left.extend(old.iter().map(|&time| Left {
            span: world.timers.span(time, Time::NOW),
            leader: old.iter().take_while(|it| !world.timers.span(time, **it).is_exact()).count(),
        }));
        let (machine, effect) = match self.machines.step(world.nodes[node].machine, input, &left) {
            Ok(step) => step,
            Err(Snag::Depends(timer, threshold)) => {
                return Err(Snag::Depends(old[timer], threshold));
            }
            Err(Snag::Hidden) => return Err(Snag::Hidden),
        };
        let effect = &self.machines.effects[effect];
        world.nodes[node].machine = machine;
        self.note_effect(world, node, effect);

        world.timers.clear(owner);
        for (index, setting) in effect.timers.iter().enumerate() {
            let time = match (effect.deeds.answer, setting.follows) {
                (Answer::Planned { timer, delay }, None) if timer == index => {
                    world.see(Sight::Planned { node, timer, delay, left: setting.after });
                    let slack = (self.slowest[node] - delay).max(0);
                    let (least, most) = (setting.after.max(0), (setting.after + slack).max(0));
                    world.timers.any_time_in(Span { least, most })
                }
                (_, Some(timer)) => old[timer].plus(setting.after),
                (_, None) => Time::NOW.plus(setting.after.max(0)),
            };
            world.timers.add(owner, time);
        }
        for &frame in &effect.frames {
            self.send(world, node, frame, effect.deeds.answer == Answer::Sent);
        }
        self.forget_node(world, node, effect);
        self.scratch = (old, left);
        Ok(())
    }

    fn send(&self, world: &mut World, node: usize, frame: Id, is_answer: bool) {
        let is_stale = is_answer && world.nodes[node].is_stale;
        let is_free = world.sending_of(node).is_none();
        let place = world.sendings.partition_point(|other| other.node <= node);
        let sending = Sending { node, frame, is_answer, is_stale, ..Sending::default() };
        world.sendings.insert(place, sending);
        if is_free {
            self.start_sending(world, node);
        }
    }

    /// Puts a node's first frame on the wire, if it has one.
    fn start_sending(&self, world: &mut World, node: usize) {
        let Some(place) = world.sending_of(node) else { return };
        world.see(Sight::Began(node, world.sendings[place].frame));
        world.timers.add(Owner::Character(node), Time::NOW.plus(self.character_end(0)));
        self.note_start(world, world.sendings[place]);

        let wiring = self.scenario.bus.wiring;
        for other in 0..world.sendings.len() {
            let rival = world.sendings[other].node;
            let is_first = rival != node && world.sending_of(rival) == Some(other);
            if is_first
                && world.is_talking(rival)
                && wiring.wire_from(rival) == wiring.wire_from(node)
            {
                world.see(Sight::Broke(Breach::Collision(node, rival)));
                world.sendings[other].is_garbled = true;
                world.sendings[place].is_garbled = true;
            }
        }
    }
}
