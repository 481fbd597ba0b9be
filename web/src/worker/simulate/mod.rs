//! Keeps a simulated bus between requests.

mod list;
mod look;

use wirebench_sim::scenario::edit::Edit;
use wirebench_sim::view::Outline;
use wirebench_sim::{Listing, Player, Scenario};

use super::{library, post, present};
use crate::api::Mistake;
use crate::api::simulate::{RunRequest, SimulateRequest};

/// After a change, the run catches up with where it was, unless that takes more moments than this.
const MOST_CAUGHT_UP: u64 = 200_000;

#[derive(Default)]
pub struct Simulator {
    pub run: Option<Run>,
}

pub struct Run {
    source: String,
    player: Player,
    /// The rows that the page knows of.
    listing: Listing,
    /// What those were made from; `None` if that has changed for certain.
    listed: Option<look::Stamp>,
}

impl Simulator {
    pub fn answer(&mut self, request: SimulateRequest) {
        match (request, &mut self.run) {
            (SimulateRequest::Open(source), _) => post(&self.load(source, true)),
            (SimulateRequest::Change(source), _) => post(&self.load(source, false)),
            (SimulateRequest::Run(request), Some(run)) => run.answer(request),
            (SimulateRequest::Run(_), None) => post(&None::<()>),
        }
    }

    fn load(&mut self, source: String, is_fresh: bool) -> Result<Outline, Mistake> {
        let scenario = Scenario::parse(&source)?;
        let outline = Outline::new(&scenario);
        // For the builder, in case the scenario carries a definition.
        library::hold_only(scenario.protocol.clone());
        match &mut self.run {
            Some(run) if !is_fresh => run.change(source, scenario),
            run => *run = Some(Run::new(source, scenario)),
        }
        Ok(outline)
    }
}

impl Run {
    fn new(source: String, scenario: Scenario) -> Self {
        let player = Player::new(scenario);
        let listing = Listing::new(player.simulation().scenario(), player.trace());
        Self { source, player, listing, listed: None }
    }

    fn answer(&mut self, request: RunRequest) {
        match request {
            RunRequest::Edit(edit) => post(&Some(self.edit(&edit))),
            RunRequest::Seek(time) => {
                self.player.seek(time);
                post(&Some(()));
            }
            RunRequest::Step(step) => {
                self.player.step(step);
                post(&Some(()));
            }
            RunRequest::Play { span, until, in_a_hurry } => {
                post(&Some(self.player.play(span, until, in_a_hurry)))
            }
            RunRequest::Look(lens) => post(&Some(self.look(lens))),
            RunRequest::RowOf(frame) => post(&self.listing.row_of(frame).map(|row| row.index())),
            RunRequest::Vcd => post(&Some(self.vcd())),
        }
    }

    fn scenario(&self) -> &Scenario {
        self.player.simulation().scenario()
    }

    fn edit(&mut self, edit: &Edit) -> Result<(String, Outline), String> {
        let edited = edit.apply(&self.source, &self.player);
        let (source, scenario) = edited.map_err(|cause| present::sentence(&cause))?;
        self.change(source.clone(), scenario);
        Ok((source, Outline::new(self.scenario())))
    }

    fn change(&mut self, source: String, scenario: Scenario) {
        let now = self.player.simulation().now();
        self.player.change(scenario);
        self.player.advance(now, MOST_CAUGHT_UP);
        (self.source, self.listed) = (source, None);
    }

    fn vcd(&self) -> String {
        let mut text = Vec::new();
        self.player.trace().write_vcd(self.scenario(), &mut text).expect("a vector takes all");
        String::from_utf8_lossy(&text).into()
    }
}
