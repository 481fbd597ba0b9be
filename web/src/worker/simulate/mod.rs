use wirebench_sim::Player;

use crate::api::simulate::SimulateRequest;

#[derive(Default)]
pub struct Simulator {
    player: Option<Player>,
}

impl Simulator {
    pub fn answer(&mut self, request: SimulateRequest) {
        match request {}
    }

    pub fn player(&self) -> Option<&Player> {
        self.player.as_ref()
    }
}
