//! Another checker, given the same transitions, must find the same.

use stateright::Checker;

use crate::{peer, scenario, searched};

#[test]
fn stateright_agrees_on_states_steps_and_safety() {
    let sound = ["one-request", "A.1", "B.5", "C.2", "D.4", "ab485-bus", "adroit-bus"];
    let broken =
        ["duplicate-address", "late-superslave", "no-timeout", "stale-reply", "last-moment"];
    for name in sound.into_iter().chain(broken) {
        let (ours, theirs) = (searched(&scenario(name)), peer::check(&scenario(name)));
        assert_eq!(theirs.unique_state_count(), ours.states, "{name}");
        // It counts the start as well.
        assert_eq!(theirs.state_count(), ours.steps + 1, "{name}");
        for (claim, verdict) in &ours.verdicts {
            let holds = theirs.discovery(claim.name()).is_none();
            assert_eq!(Some(holds), verdict.holds(), "{name}: {claim:?}");
        }
        assert_eq!(theirs.discoveries().is_empty(), sound.contains(&name), "{name}");
    }
}
