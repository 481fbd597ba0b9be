//! The shortcut that makes a large bus fast.
//!
//! An intact frame does the same to every resting slave that it is not for: nothing. So one
//! stand-in, a real slave with no address, hears for them all. A slave is woken when a frame is
//! for it, and all are when anything is out of the ordinary; each then lives through what the
//! stand-in has heard since it last rested. A test holds this to the run without the shortcut.

use std::collections::BTreeMap;

use wirebench_protocol::machine::Setup;

use super::station::Station;
use super::{NodeView, Simulation};
use crate::Scenario;
use crate::scenario::MASTER;
use crate::time::Nanos;
use crate::wire::Heard;

/// With fewer slaves, the stand-in costs more than it saves.
const FEWEST_SLAVES: usize = 5;

#[derive(Clone)]
pub struct Bystanders {
    pub stand_in: Station,
    resting_state: &'static str,
    /// What it has heard since it last rested.
    backlog: Vec<Heard>,
    /// The ordinary frames that have begun since then, and when the last of them ends.
    frames_since: u64,
    frame_end: Option<Nanos>,
    /// Its totals when it last rested.
    totals: Totals,
    /// For each node that it stands in for, those totals when it began to.
    dozing: Vec<Option<Totals>>,
}

#[derive(Clone, Copy, Default)]
struct Totals {
    frames: u64,
    woken: u64,
}

impl Bystanders {
    pub fn new(scenario: &Scenario) -> Option<Self> {
        let bus = scenario.bus;
        // Peers may find a frame inside another's data, and long idle times break frames up.
        let is_sound = scenario.stations().profile().has_master
            && u32::from(bus.idle_bits) <= bus.line.character_bits();
        let is_ordinary = |&node: &usize| scenario.nodes[node].setup.line == bus.line;
        let model = (1..scenario.nodes.len()).find(is_ordinary)?;
        if !is_sound || scenario.nodes.len() <= FEWEST_SLAVES {
            return None;
        }

        let mut setup = Setup::default();
        (setup.line, setup.idle_bits, setup.devices) = (bus.line, bus.idle_bits, Vec::new());
        let mut stand_in = Station::new(scenario, model);
        stand_in.machine = scenario.stations().slave(&setup);
        stand_in.uart.ear.is_always_on = true;
        let (backlog, frames_since, frame_end, totals) = Default::default();
        let (resting_state, dozing) = (stand_in.state(), vec![None; scenario.nodes.len()]);
        Some(Self { stand_in, resting_state, backlog, frames_since, frame_end, totals, dozing })
    }

    /// A node's view, with the stand-in's part in it.
    pub fn speak_for(&self, node: usize, view: NodeView) -> NodeView {
        let Some(since) = self.dozing[node] else { return view };
        NodeView {
            state: self.stand_in.state(),
            trail: self.stand_in.trail.iter().copied().collect(),
            woken: view.woken + self.stand_in.woken - since.woken,
            ..view
        }
    }

    /// Takes note of an intact frame for one device, which ends at `end`.
    pub fn expect_frame(&mut self, end: Nanos) {
        self.frames_since += 1;
        self.frame_end = Some(end);
    }

    fn is_resting(&self, station: &Station) -> bool {
        station.due().is_none() && station.state() == self.resting_state
    }
}

/// For each address, the slaves that answer to it.
pub fn owners(stations: &[Station]) -> BTreeMap<u16, Vec<usize>> {
    let mut owners = BTreeMap::<_, Vec<_>>::new();
    for (node, station) in stations.iter().enumerate().skip(1) {
        station.setup.devices.iter().for_each(|&id| owners.entry(id).or_default().push(node));
    }
    owners
}

impl Simulation {
    pub(super) fn stand_in_due(&self) -> Option<Nanos> {
        self.bystanders.as_ref()?.stand_in.due()
    }

    pub(super) fn serve_stand_in(&mut self) {
        let Some(bystanders) = &mut self.bystanders else { return };
        let heard = bystanders.stand_in.serve(&self.medium, self.now);
        bystanders.stand_in.settle(self.now);
        // If all are awake there is nobody to keep it for, and noise may go on for ever.
        if bystanders.frames_since > 0 {
            bystanders.backlog.extend(heard);
        }
    }

    /// Has a node listen for itself from now on.
    pub(super) fn wake(&mut self, node: usize) {
        let Some(bystanders) = &mut self.bystanders else { return };
        let Some(since) = bystanders.dozing[node].take() else { return };
        let (station, stand_in) = (&mut self.stations[node], &bystanders.stand_in);
        station.machine.overhear(bystanders.totals.frames - since.frames);
        station.woken += bystanders.totals.woken - since.woken;
        station.trail.clone_from(&stand_in.trail);
        station.catch_up(&bystanders.backlog, self.now);
        let ear = station.uart.ear;
        station.uart = stand_in.uart;
        station.uart.ear = ear;
        self.listeners.insert(self.listeners.partition_point(|&other| other < node), node);
    }

    pub(super) fn wake_all(&mut self) {
        (1..self.stations.len()).for_each(|node| self.wake(node));
        if let Some(bystanders) = &mut self.bystanders {
            (bystanders.frames_since, bystanders.frame_end) = (0, None);
            bystanders.backlog.clear();
        }
    }

    /// Once the wire is quiet and the stand-in rests, it stands in for each slave that rests too.
    pub(super) fn settle_bystanders(&mut self) {
        let Some(bystanders) = &mut self.bystanders else { return };
        let (now, stand_in) = (self.now, &bystanders.stand_in);
        // The start of a frame can pass for a whole one, and then the rest is junk to a slave.
        if bystanders.frame_end.take_if(|end| *end <= now).is_some()
            && stand_in.state() != bystanders.resting_state
        {
            return self.wake_all();
        }
        let is_cut = self.medium.cuts.iter().any(|(_, during)| during.contains(&now));
        if !bystanders.is_resting(stand_in)
            || self.medium.is_busy(stand_in.uart.ear.wire, now)
            || is_cut
        {
            return;
        }

        let frames = bystanders.totals.frames + std::mem::take(&mut bystanders.frames_since);
        bystanders.totals = Totals { frames, woken: stand_in.woken };
        bystanders.backlog.clear();
        self.listeners.retain(|&node| {
            let station = &self.stations[node];
            let is_alike = station.setup.line == self.scenario.bus.line && station.free_at <= now;
            if node != MASTER && is_alike && bystanders.is_resting(station) {
                bystanders.dozing[node] = Some(bystanders.totals);
            }
            bystanders.dozing[node].is_none()
        });
    }
}
