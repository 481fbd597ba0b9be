//! Our transitions as a model for Stateright. The benchmark uses it too.

use std::sync::Mutex;

use stateright::{Checker, Model as _, Property};
use wirebench_sim::Scenario;
use wirebench_sim::verify::{Claim, Model, State};

pub struct Peer(Mutex<Model>);

/// Stateright's conditions are plain functions, so each claim needs its own.
macro_rules! properties {
    ($($claim:ident),*) => {
        vec![$(Property::always(Claim::$claim.name(), |peer: &Peer, state| {
            !peer.0.lock().unwrap().breaks(*state, Claim::$claim)
        })),*]
    };
}

impl stateright::Model for Peer {
    type State = State;
    /// The state that it leads to, so that no step is worked out twice.
    type Action = State;

    fn init_states(&self) -> Vec<State> {
        vec![self.0.lock().unwrap().start()]
    }

    fn actions(&self, state: &State, actions: &mut Vec<State>) {
        let mut steps = Vec::new();
        self.0.lock().unwrap().steps(*state, &mut steps).unwrap();
        actions.extend(steps.iter().map(|step| step.to));
    }

    fn next_state(&self, _: &State, action: State) -> Option<State> {
        Some(action)
    }

    fn properties(&self) -> Vec<Property<Self>> {
        properties![
            OneMessage,
            MasterWaits,
            Delivery,
            Ends,
            OneTalker,
            RightReply,
            OneBroadcast,
            InTime,
            NoUnicast
        ]
    }
}

/// Stateright's breadth-first search on one thread, run to its end.
pub fn check(scenario: &Scenario) -> impl Checker<Peer> + use<> {
    Peer(Mutex::new(Model::new(scenario).unwrap())).checker().threads(1).spawn_bfs().join()
}
