//! The master's program: it makes the scenario's requests in turn, and passes values along links.

use std::collections::{BTreeMap, VecDeque};

use wirebench_protocol::{Chars, Dialect, Kind, Role, Subject, Wire};

use super::station::Station;
use super::{Simulation, bystanders};
use crate::Scenario;
use crate::scenario::{MASTER, Spot};
use crate::time::{Nanos, duration};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Job {
    /// With an index into the scenario's orders.
    Order(usize),
    /// With one into its links.
    Link(usize),
}

#[derive(Clone)]
pub struct Exchange {
    job: Job,
    request: Wire,
    /// When its first try began.
    pub start: Option<Nanos>,
    /// A peer does not wait for an answer, so its program does, until then.
    pub patience: Option<Nanos>,
}

#[derive(Clone, Default)]
pub struct Script {
    queue: VecDeque<Job>,
    /// For each order, whether it is in the queue. One that falls due again meanwhile goes once.
    is_queued: Vec<bool>,
    /// For each link, the last value seen.
    seen: Vec<u16>,
    pub open: Option<Exchange>,
    /// How many exchanges it has begun.
    pub exchanges: u64,
    pub pressed_at: Option<Nanos>,
    pub owners: BTreeMap<u16, Vec<usize>>,
    /// The useful bytes of an order and a reply of some length. Dissecting each would be slow.
    useful: BTreeMap<(Job, usize), u64>,
}

impl Script {
    pub fn adopt(&mut self, scenario: &Scenario, stations: &[Station]) {
        self.is_queued.resize(scenario.orders.len(), false);
        let first_value = |Spot { node, point }| scenario.nodes[node].values[point];
        let fresh = scenario.links.iter().skip(self.seen.len()).map(|link| first_value(link.to));
        self.seen.extend(fresh);
        self.owners = bystanders::owners(stations);
    }

    pub fn due(&self) -> Option<Nanos> {
        self.open.as_ref()?.patience
    }

    pub fn queue_order(&mut self, index: usize) {
        if !std::mem::replace(&mut self.is_queued[index], true) {
            self.queue.push_back(Job::Order(index));
        }
    }

    /// Takes note of a point's value. What must be passed on goes before any other request.
    pub fn learn(&mut self, scenario: &Scenario, spot: Spot, value: u16) {
        for (index, _) in scenario.links.iter().enumerate().filter(|(_, link)| link.from == spot) {
            let has_changed = std::mem::replace(&mut self.seen[index], value) != value;
            if has_changed && !self.queue.contains(&Job::Link(index)) {
                let links = self.queue.iter().take_while(|job| matches!(job, Job::Link(_)));
                self.queue.insert(links.count(), Job::Link(index));
            }
        }
    }

    fn next(&mut self, scenario: &Scenario) -> Option<Exchange> {
        let job = self.queue.pop_front()?;
        let request = match job {
            Job::Order(index) => {
                self.is_queued[index] = false;
                scenario.orders[index].frame.clone()
            }
            Job::Link(index) => {
                let Spot { node, point } = scenario.links[index].to;
                scenario.access().write(&scenario.nodes[node], point, self.seen[index]).ok()?
            }
        };
        Some(Exchange { job, request, start: None, patience: None })
    }
}

impl Simulation {
    pub(super) fn give_next_request(&mut self) {
        if self.script.due().is_some_and(|patience| patience <= self.now) {
            self.give_up();
        }
        if self.script.open.is_none()
            && let Some(exchange) = self.script.next(&self.scenario)
        {
            let master = &mut self.stations[MASTER];
            // It is idle for no time at all, and its trail should show that too.
            master.pass(self.now, master.machine.state());
            let taken = master.machine.request(duration(self.now), exchange.request.clone());
            debug_assert!(taken.is_ok(), "a master without an exchange takes a request");
            master.is_stirred = true;
            self.script.exchanges += 1;
            self.script.open = Some(exchange);
        }
    }

    /// Ends the open exchange, and queues its order again if that is to loop.
    pub(super) fn close_exchange(&mut self) -> Option<Exchange> {
        let exchange = self.script.open.take()?;
        if let Job::Order(index) = exchange.job
            && let schedule = self.scenario.orders[index].schedule
            && schedule.every == Some(0)
            && self.now < schedule.until
        {
            self.script.queue_order(index);
        }
        Some(exchange)
    }

    /// Makes use of an exchange that went well. A broadcast's `reply` is empty.
    pub(super) fn use_reply(&mut self, exchange: &Exchange, reply: &[u8]) {
        let (scenario, script) = (&*self.scenario, &mut self.script);
        let useful = script.useful.entry((exchange.job, reply.len()));
        self.counters.useful_bytes += *useful
            .or_insert_with(|| useful_bytes(&*scenario.dialect, exchange.request.chars(), reply));

        if let Job::Order(index) = exchange.job
            && let Some((first, count)) = scenario.orders[index].reads
            && !scenario.links.is_empty()
        {
            for (point, value) in (first.point..).zip(scenario.access().values(reply, count)) {
                script.learn(scenario, Spot { point, ..first }, value);
            }
        }
    }
}

/// The data in a request and its reply. A reply that repeats its request adds none.
fn useful_bytes(dialect: &dyn Dialect, request: Chars, reply: &[u8]) -> u64 {
    let data_in = |subject: Subject| {
        let fields =
            dialect.dissect(&subject).fields.into_iter().filter(|it| it.kind == Kind::Data);
        fields
            .map(|field| dialect.unspell(subject.chars.bytes, field.bytes).len() as u64)
            .sum::<u64>()
    };
    let mut answer = Subject::new(reply.into(), Some(Role::Response), true);
    answer.request = Some(request.bytes);
    let adds_data = !reply.is_empty() && reply != request.bytes;
    let in_reply = if adds_data { data_in(answer) } else { 0 };
    data_in(Subject::new(request, Some(Role::Request), true)) + in_reply
}
