use wirebench_sim::{Player, Scenario};

use super::post;
use crate::api::simulate::{SimulateRequest, Snapshot};

#[derive(Default)]
pub struct Simulator {
    player: Option<Player>,
}

impl Simulator {
    pub fn answer(&mut self, request: SimulateRequest) {
        match request {
            SimulateRequest::Open(source) => {
                self.player = Scenario::parse(&source).ok().map(Player::new)
            }
            SimulateRequest::Seek(time) => self.player.iter_mut().for_each(|it| it.seek(time)),
        }
        post(&Snapshot { now: self.player().map_or(0, |it| it.simulation().now()) });
    }

    pub fn player(&self) -> Option<&Player> {
        self.player.as_ref()
    }
}
