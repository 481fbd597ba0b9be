//! Takes a picture of a run.

use wirebench_sim::Listing;
use wirebench_sim::time::Nanos;
use wirebench_sim::view::{self, Card, Lanes, Placing, Wave};

use super::Run;
use crate::api::simulate::{Lens, Snapshot};
use crate::worker::Listed;

/// While a scenario stays, its rows change only with these.
#[derive(PartialEq)]
pub struct Stamp {
    start: Nanos,
    characters: usize,
    notes: usize,
    under_way: usize,
}

impl Run {
    pub(super) fn look(&mut self, Lens { node, picked, window }: Lens) -> Snapshot {
        let (picked, bytes) = picked.unzip();
        let (rows, picked) = self.relist(picked);
        let row = picked.or(self.listing.analysis().decoded().len().checked_sub(1));
        let frame = row.and_then(|row| self.listing.number(self.row(row)?));
        let window = match window {
            (Placing::Selection, len) if picked.is_none() => (Placing::Latest, len),
            window => window,
        };

        let (player, simulation) = (&self.player, self.player.simulation());
        let count = self.scenario().nodes.len();
        let node = node.filter(|&node| node < count);
        let lanes = Lanes::new(count, node);
        let is_sending = player.trace().under_way().next().is_some();
        Snapshot {
            now: simulation.now(),
            is_at_rest: simulation.next_moment().is_none() && !is_sending,
            cards: lanes.nodes.iter().map(|&it| Card::new(player, it)).collect(),
            crowd: if lanes.others > 0 { view::activities(player) } else { Vec::new() },
            states: node.map(|node| view::states(simulation, node)).unwrap_or_default(),
            events: view::sequence(player, &lanes, picked.and(frame)),
            wave: Wave::of_run(player, &self.listing, window, picked.zip(bytes)),
            faults: view::faults(self.scenario(), simulation.now()),
            tallies: view::tallies(simulation.counters()),
            inspection: row.and_then(|row| self.inspect(row)),
            is_picked: picked.is_some(),
            lanes,
            rows,
            frame,
        }
    }

    /// Brings the rows up to date. Returns their number if they changed, and where `picked` is now.
    fn relist(&mut self, picked: Option<usize>) -> (Option<usize>, Option<usize>) {
        let trace = self.player.trace();
        let stamp = Some(Stamp {
            start: trace.time.start,
            characters: trace.sightings.len(),
            notes: trace.notes.len(),
            under_way: trace.under_way().count(),
        });
        let picked = picked.and_then(|index| self.row(index));
        if stamp == self.listed {
            return (None, picked.map(|row| row.index()));
        }

        let place = picked.map(|row| (row.direction(), self.listing.time(row)));
        (self.listing, self.listed) = (Listing::of_whole_frames(self.scenario(), trace), stamp);
        let picked = place.and_then(|(direction, was)| {
            self.listing.rows().find(|&row| {
                let time = self.listing.time(row);
                row.direction() == direction && time.start < was.end && was.start < time.end
            })
        });
        (Some(self.listing.analysis().decoded().len()), picked.map(|row| row.index()))
    }
}
