//! Faults planted in the real machines. Each must break the claim that it offends against.

use std::collections::VecDeque;
use std::time::Duration;

use wirebench_protocol::machine::{Declined, Event, Machine, Outcome, Setup, Transition, Visit};
use wirebench_protocol::{Chars, Sealed, Wire};
use wirebench_sim::Scenario;
use wirebench_sim::verify::{Claim, Incomplete, Model, Report, Search, USUAL_MEMORY};

use crate::failing;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Fault {
    None,
    TakesAnyRequest,
    NeverGivesUp,
    NeverSends,
    SendsTwice,
    DropsBroadcasts,
    /// While it holds an answer, it reports the next request as taken too.
    ListensWhileBusy,
    HidesItsTimers,
}

#[derive(Clone, Debug, Eq, Hash)]
#[allow(clippy::derived_hash_with_manual_eq, reason = "boxed machines cannot derive it")]
struct Faulty {
    real: Box<dyn Machine>,
    fault: Fault,
    /// A request to repeat, a frame to send again, or characters heard while busy.
    kept: Option<Wire>,
    events: VecDeque<Event>,
}

impl PartialEq for Faulty {
    fn eq(&self, other: &Self) -> bool {
        *self.real == *other.real && (&self.kept, &self.events) == (&other.kept, &other.events)
    }
}

impl Faulty {
    fn take_events(&mut self, now: Duration) {
        while let Some(event) = self.real.poll_event() {
            match (self.fault, &event) {
                (Fault::NeverGivesUp, Event::Finished(Outcome::NoReply)) => {
                    self.real.request(now, self.kept.clone().unwrap()).unwrap();
                }
                (Fault::DropsBroadcasts, Event::Took(frame)) if frame[0] == 0 => {}
                _ => self.events.push_back(event),
            }
        }
    }
}

impl Sealed for Faulty {}

impl Machine for Faulty {
    fn state(&self) -> &'static str {
        self.real.state()
    }

    fn diagram(&self) -> &'static [Transition] {
        self.real.diagram()
    }

    fn handle_chars(&mut self, now: Duration, chars: Chars) {
        if self.fault == Fault::ListensWhileBusy && self.real.state() == "replying" {
            self.kept.get_or_insert_default().bytes.extend(chars.bytes);
            let request = self.kept.take_if(|heard| heard.bytes.len() == 8);
            self.events.extend(request.map(|request| Event::Took(request.bytes)));
        }
        self.real.handle_chars(now, chars);
        self.take_events(now);
    }

    fn handle_line_error(&mut self, now: Duration) {
        self.real.handle_line_error(now);
    }

    fn handle_timeout(&mut self, now: Duration) {
        self.real.handle_timeout(now);
        self.take_events(now);
    }

    fn poll_timeout(&self) -> Option<Duration> {
        self.real.poll_timeout()
    }

    fn poll_transmit(&mut self, now: Duration) -> Option<Wire> {
        let frame = self.real.poll_transmit(now);
        match self.fault {
            Fault::NeverSends => None,
            Fault::SendsTwice => std::mem::replace(&mut self.kept, frame.clone()).or(frame),
            _ => frame,
        }
    }

    fn poll_event(&mut self) -> Option<Event> {
        self.events.pop_front()
    }

    fn visit_timers(&mut self, visit: &mut Visit) {
        if self.fault != Fault::HidesItsTimers {
            self.real.visit_timers(visit);
        }
    }

    fn set_up(&mut self, setup: &Setup) {
        self.real.set_up(setup);
    }

    fn request(&mut self, now: Duration, frame: Wire) -> Result<(), Declined> {
        self.kept = Some(frame.clone());
        let taken = self.real.request(now, frame);
        if self.fault == Fault::TakesAnyRequest { Ok(()) } else { taken }
    }
}

/// A read, a broadcast and a super-request.
const BUS: &str = r#"
protocol = "modbus-rtu"
options.mmodbus = "on"
master = { timeout = "100 ms", retries = 1 }
verify = { requests = 2, damage = false }
node = [{ kind = "meter", slowest = "60 ms" }, { slowest = 0 }]
request = [
  { read = "voltage" },
  { message = "write-single-register", fields = { device = 0, address = 9, value = 0 } },
  { message = "super-request-coils", fields = { device = 1, t_w = 30, source = 0, quantity = 1, target = 0 } },
]
"#;

/// Searches a bus with one node wrapped, and with its setup changed behind the referee's back.
fn planted(bus: &str, node: usize, fault: Fault, change: fn(&mut Setup)) -> Report {
    let plant = |index, mut real: Box<dyn Machine>, setup: &Setup| -> Box<dyn Machine> {
        if index != node {
            return real;
        }
        let mut setup = setup.clone();
        change(&mut setup);
        real.set_up(&setup);
        Box::new(Faulty { real, fault, kept: None, events: VecDeque::new() })
    };
    let model = Model::with_machines(&Scenario::parse(bus).unwrap(), plant).unwrap();
    let mut search = Search::new(model, USUAL_MEMORY);
    search.advance(usize::MAX);
    search.report()
}

fn assert_breaks(report: &Report, claim: Claim, cause: &str) {
    let violation = report.violation(claim).unwrap_or_else(|| panic!("{claim:?} was not broken"));
    assert!(violation.cause.contains(cause), "{}", violation.cause);
}

#[test]
fn the_wrapper_alone_breaks_nothing() {
    for node in 0..3 {
        assert!(planted(BUS, node, Fault::None, |_| {}).passes());
    }
}

#[test]
fn a_wrapped_machine_breaks_the_claim_that_it_offends_and_no_other() {
    let cases = [
        (0, Fault::TakesAnyRequest, Claim::OneMessage, "Master takes a message before"),
        (0, Fault::NeverGivesUp, Claim::Ends, "exchange need never end"),
        (2, Fault::DropsBroadcasts, Claim::Delivery, "One slave has not taken"),
    ];
    for (node, fault, claim, cause) in cases {
        let report = planted(BUS, node, fault, |_| {});
        assert_eq!(failing(&report), [claim], "{fault:?}");
        assert_breaks(&report, claim, cause);
    }
}

#[test]
fn a_machine_that_keeps_to_other_settings_than_the_buss_is_caught() {
    const TICK: Duration = Duration::from_nanos(1);
    let cases: [(_, fn(&mut Setup), _, _); 5] = [
        (0, |it| it.timeout -= TICK, Claim::MasterWaits, "should still be waiting"),
        (0, |it| it.turnaround -= TICK, Claim::MasterWaits, "should still be waiting"),
        (2, |it| it.devices.push(1), Claim::Delivery, "another node has taken too"),
        (1, |it| it.ignores_t_w = true, Claim::InTime, "after t_w"),
        (1, |it| it.functions = Some(vec![3]), Claim::NoUnicast, "by unicast"),
    ];
    for (node, change, claim, cause) in cases {
        assert_breaks(&planted(BUS, node, Fault::None, change), claim, cause);
    }
}

#[test]
fn a_superslave_that_says_everything_twice_is_caught() {
    assert_breaks(&planted(BUS, 1, Fault::SendsTwice, |_| {}), Claim::OneBroadcast, "more often");
}

#[test]
fn a_slave_that_takes_a_retry_while_it_works_on_the_first_try_is_caught() {
    let slow = BUS.replace("slowest = \"60 ms\"", "delay = \"150 ms\"");
    assert_eq!(planted(&slow, 1, Fault::None, |_| {}).holds(Claim::OneMessage), Some(true));
    let report = planted(&slow, 1, Fault::ListensWhileBusy, |_| {});
    assert_breaks(&report, Claim::OneMessage, "Meter 1 takes a message before");
}

#[test]
fn an_interrupt_that_is_never_answered_is_a_loop_without_any_open_exchange() {
    let bus = "protocol = 'amasp'\nnode = [{ kind = 'button', interrupts = true }]";
    assert!(planted(bus, 0, Fault::None, |_| {}).passes());
    let report = planted(bus, 0, Fault::NeverSends, |_| {});
    assert_breaks(&report, Claim::Ends, "never comes to rest");
    let trace = &report.violation(Claim::Ends).unwrap().trace;
    let round = trace.iter().skip_while(|entry| !entry.text.contains("can repeat for ever"));
    // The back-off takes three turns to come round.
    assert_eq!(round.filter(|entry| entry.text.contains("Interrupt 1")).count(), 3);
}

#[test]
fn a_machine_that_hides_a_timer_leaves_everything_unproved() {
    let report = planted(BUS, 1, Fault::HidesItsTimers, |_| {});
    assert_eq!((report.incomplete, report.holds(Claim::Ends)), (Some(Incomplete::Timing), None));
}
