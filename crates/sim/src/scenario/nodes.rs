//! Reads `[master]` and each `[[node]]`, and finds the node that another table names.

use std::collections::BTreeSet;

use wirebench_protocol::machine::{Answer, Profile, Rule, Setup};
use wirebench_protocol::spelling::either;

use super::table::{Read, Table, Times};
use super::{MASTER, Node, Scenario, ScenarioError, Wiring, line};
use crate::device::Kind;
use crate::time::{NEVER, duration};

/// Every address of the largest protocol, and then some.
const MOST_NODES: usize = 4200;
const NAMES_IN_MESSAGE: usize = 8;

pub fn read(top: &Table, scenario: &Scenario) -> Result<Vec<Node>, ScenarioError> {
    let profile = scenario.stations().profile();
    let mut nodes = vec![master(&top.table("master")?, scenario, &profile)?];
    let mut names = BTreeSet::from([nodes[MASTER].name.clone()]);
    for (entry, table) in top.tables("node")?.iter().enumerate() {
        let first = Node { entry: Some(entry), ..node(table, scenario, &profile, &nodes)? };
        for mut node in group(table, first, &profile)? {
            if !table.has("name") && names.contains(&node.name) {
                node.name = format!("{} ({})", node.name, nodes.len());
            }
            if !names.insert(node.name.clone()) {
                return Err(table.error_on("name", format!("two nodes are called {:?}", node.name)));
            }
            nodes.push(node);
        }
        if scenario.bus.wiring == Wiring::PointToPoint && nodes.len() > 2 {
            return Err(table.error("point-to-point wiring joins the master to one node only"));
        }
        if nodes.len() > MOST_NODES {
            return Err(table.error(format!("a bus may have up to {MOST_NODES} nodes")));
        }
    }
    if let [_, only] = &mut nodes[..] {
        only.setup.is_alone = scenario.bus.wiring == Wiring::PointToPoint;
    }
    Ok(nodes)
}

fn master(table: &Table, scenario: &Scenario, profile: &Profile) -> Result<Node, ScenarioError> {
    table.allow(&[
        "name",
        "address",
        "baud",
        "format",
        "timeout",
        "retries",
        "turnaround",
        "skips_echo",
    ])?;
    if profile.has_master && table.has("address") {
        return Err(table.error_at("address", "is only for a protocol without a master"));
    }
    let mut setup = Setup::default();
    setup.line = line::settings(table, scenario.bus.line)?;
    setup.idle_bits = scenario.bus.idle_bits;
    setup.devices = vec![table.number("address", profile.devices.clone())?.unwrap_or(0)];
    let is_endless = matches!(table.text("timeout"), Ok(Some("never")));
    let timeout = if is_endless { Some(NEVER) } else { table.time("timeout")? };
    setup.timeout = timeout.map_or(setup.timeout, duration);
    setup.retries = table.number("retries", 0..=u8::MAX)?.unwrap_or(0);
    setup.turnaround = table.time("turnaround")?.map_or(setup.turnaround, duration);

    let usual_name = if profile.has_master { "Master" } else { "Controller" };
    let name = table.text("name")?.unwrap_or(usual_name).into();
    Ok(Node {
        name,
        kind: Kind::Plain,
        setup,
        values: Vec::new(),
        interrupts: false,
        slowest: None,
        entry: None,
    })
}

/// The first node of a table, still without a name.
fn node(
    table: &Table,
    scenario: &Scenario,
    profile: &Profile,
    before: &[Node],
) -> Result<Node, ScenarioError> {
    table.allow(&[
        "name",
        "kind",
        "address",
        "addresses",
        "count",
        "values",
        "delay",
        "slowest",
        "interrupts",
        "baud",
        "format",
        "functions",
        "shares_data",
        "last_address",
        "failing",
        "ignores_t_w",
        "answers",
    ])?;
    let kind = table.choice("kind", &Kind::ALL.map(|kind| (kind, kind.name())))?;
    let kind = kind.unwrap_or(Kind::Plain);
    let is_addressable = scenario.stations().addressable().is_some();
    let needs = [
        (
            "interrupts",
            profile.has_interrupts && kind == Kind::Button,
            "a button and a protocol with interrupts",
        ),
        ("failing", profile.can_fail, "a protocol that can report a failure"),
        ("answers", profile.rule_payload.is_some(), "a protocol whose payloads are free"),
        ("functions", profile.super_option.is_some(), "a protocol with function codes"),
        ("ignores_t_w", profile.super_option.is_some(), "a protocol with SuperSlaves"),
        ("last_address", is_addressable, "a protocol whose data has addresses"),
        ("shares_data", is_addressable, "a protocol whose data has addresses"),
    ];
    if let Some((key, _, need)) = needs.iter().find(|(key, is_met, _)| table.has(key) && !is_met) {
        return Err(table.error_at(key, format!("needs {need}")));
    }

    let mut setup = Setup::default();
    setup.line = line::settings(table, scenario.bus.line)?;
    setup.idle_bits = scenario.bus.idle_bits;
    // A slave waits for the answer to its interrupt as long as the master waits for a reply.
    setup.timeout = before[MASTER].setup.timeout;
    setup.devices = addresses(table, profile, before)?;
    setup.delay = duration(table.time("delay")?.unwrap_or(0));
    setup.functions = table.numbers("functions", 1..=127)?;
    setup.shares_data = table.flag("shares_data")?;
    setup.last_address = table.number("last_address", 0..=u16::MAX)?.unwrap_or(kind.last_address());
    setup.is_failing = table.flag("failing")?;
    setup.ignores_t_w = table.flag("ignores_t_w")?;
    let slowest = table.time("slowest")?;
    if slowest.is_some_and(|slowest| duration(slowest) < setup.delay) {
        return Err(table.error_at("slowest", "is shorter than `delay`"));
    }
    for answer in table.tables("answers")? {
        setup.rules.push(rule(&answer, profile)?);
    }
    let (values, interrupts) = (values(&table.table("values")?, kind)?, table.flag("interrupts")?);
    Ok(Node { name: String::new(), kind, setup, values, interrupts, slowest, entry: None })
}

/// Those that a table gives, or else the lowest from 1 that is free.
fn addresses(table: &Table, profile: &Profile, before: &[Node]) -> Result<Vec<u16>, ScenarioError> {
    table.one_of(&["address", "addresses"])?;
    table.one_of(&["addresses", "count"])?;
    if let Some(mut addresses) = table.numbers("addresses", profile.devices.clone())? {
        let mut seen = BTreeSet::new();
        addresses.retain(|&address| seen.insert(address));
        return Ok(addresses);
    }
    let taken: BTreeSet<_> = before.iter().flat_map(|node| &node.setup.devices).collect();
    let free = (1..=*profile.devices.end()).find(|address| !taken.contains(address));
    let address = table.number("address", profile.devices.clone())?.or(free);
    Ok(vec![address.ok_or_else(|| table.error("no address is left for this node"))?])
}

/// A table's nodes: `count` of them, at addresses in a row.
fn group(table: &Table, first: Node, profile: &Profile) -> Result<Vec<Node>, ScenarioError> {
    let (address, name) = (first.address(), table.text("name")?);
    let numbered = |address| format!("{} {address}", name.unwrap_or(first.kind.title()));
    let Some(count) = table.number("count", 1..=profile.devices.end() - address + 1)? else {
        let name = name.map_or_else(|| numbered(address), String::from);
        return Ok(vec![Node { name, ..first }]);
    };
    let copy = |address| {
        let mut node = Node { name: numbered(address), ..first.clone() };
        node.setup.devices = vec![address];
        node
    };
    Ok((address..address + count).map(copy).collect())
}

fn values(table: &Table, kind: Kind) -> Result<Vec<u16>, ScenarioError> {
    let points = kind.points();
    if let (Some(key), []) = (table.keys().next(), points) {
        return Err(table.error_on(key, "a plain node has no values; give it a `kind`"));
    }
    table.allow(&points.iter().map(|point| point.name).collect::<Vec<_>>())?;
    let value = |point: &crate::device::Point| {
        Ok(table.number(point.name, 0..=point.most())?.unwrap_or(point.usual))
    };
    points.iter().map(value).collect()
}

fn rule(table: &Table, profile: &Profile) -> Result<Rule, ScenarioError> {
    const ANSWERS: [&str; 4] = ["data", "echo", "error", "silent"];
    table.allow(&[&["to"], &ANSWERS[..]].concat())?;
    let longest_start = if profile.answers_early { 1 } else { usize::from(u8::MAX) };
    let start = table.bytes("to", 0..=longest_start)?.unwrap_or_default();
    let answer = match (table.one_of(&ANSWERS)?, &profile.rule_payload, &profile.rule_errors) {
        (Some("data"), Some(sizes), _) => table.bytes("data", sizes.clone())?.map(Answer::Data),
        (Some("error"), _, Some(codes)) => table.number("error", codes.clone())?.map(Answer::Error),
        (Some("error"), ..) => return Err(table.error_at("error", "needs a protocol with errors")),
        (Some("echo"), ..) => table.flag("echo")?.then_some(Answer::Echo),
        _ => table.flag("silent")?.then_some(Answer::Silence),
    };
    let missing =
        || table.error("an answer needs `data`, `error`, `echo = true` or `silent = true`");
    Ok(Rule { device: None, start, answer: answer.ok_or_else(missing)? })
}

/// The node that a key gives by its name, or by one of its addresses.
pub fn named(table: &Table, key: &str, scenario: &Scenario) -> Read<usize> {
    let nodes = &scenario.nodes;
    let shown = nodes.iter().take(NAMES_IN_MESSAGE).map(|node| format!("{:?}", node.name));
    let wanted = format!("a node's address, or its name, such as {}", either(shown));
    table.value(key, wanted, |value| match value.as_str() {
        Some(name) => nodes.iter().position(|node| node.name == name),
        None => {
            let address = u16::try_from(value.as_integer()?).ok()?;
            (1..nodes.len()).find(|&node| nodes[node].setup.devices.contains(&address))
        }
    })
}

/// The same for a key that must be there, and cannot mean the master.
pub fn slave(table: &Table, key: &str, scenario: &Scenario) -> Result<usize, ScenarioError> {
    match table.required(key, |table, key| named(table, key, scenario))? {
        MASTER => Err(table.error_at(key, "cannot be the master here")),
        node => Ok(node),
    }
}
