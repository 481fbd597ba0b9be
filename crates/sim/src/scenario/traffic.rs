//! Reads each `[[request]]`, `[[link]]` and `[[press]]`.

use wirebench_protocol::spelling::{either, hex_characters};
use wirebench_protocol::{Wire, build};

use super::nodes::slave;
use super::table::{Table, Times};
use super::{Link, Order, Press, Scenario, ScenarioError, Schedule, Spot};
use crate::device::Kind;
use crate::time::{MILLISECOND, NEVER};
use crate::wire;

const MOST_ORDERS: usize = 100_000;
const WHEN: [&str; 3] = ["at", "every", "until"];

pub fn orders(top: &Table, scenario: &Scenario) -> Result<Vec<Order>, ScenarioError> {
    let mut orders = Vec::new();
    for table in top.tables("request")? {
        let schedule = schedule(&table, "at", true)?;
        let allow = |keys: &[&str]| table.allow(&[keys, &WHEN].concat());
        let plain = |frame| Order { frame, schedule, reads: None };
        match table.one_of(&["read", "write", "message", "hex"])? {
            Some("read") => {
                allow(&["read", "node", "count"])?;
                for spot in spots(&table, "read", scenario)? {
                    let (frame, count) = read(&table, spot, scenario)?;
                    orders.push(Order { frame, schedule, reads: Some((spot, count)) });
                }
            }
            Some("write") => {
                allow(&["write", "node", "value"])?;
                for spot in spots(&table, "write", scenario)? {
                    orders.push(plain(write(&table, spot, scenario)?));
                }
            }
            Some("message") => {
                allow(&["message", "fields", "each"])?;
                orders.extend(messages(&table, scenario)?.into_iter().map(plain));
            }
            Some(_) => {
                allow(&["hex"])?;
                orders.push(plain(hex(&table)?));
            }
            None => return Err(table.error("a request needs `read`, `write`, `message` or `hex`")),
        }
        if orders.len() > MOST_ORDERS {
            return Err(table.error(format!("a scenario may have up to {MOST_ORDERS} requests")));
        }
    }
    Ok(orders)
}

/// `start` is the key of the first time. Only what takes time itself `may_loop` with no period.
pub fn schedule(table: &Table, start: &str, may_loop: bool) -> Result<Schedule, ScenarioError> {
    let (at, every) = (table.time(start)?.unwrap_or(0), table.time("every")?);
    if every.is_some_and(|every| every < MILLISECOND && (every > 0 || !may_loop)) {
        let or_zero = if may_loop { ", or 0 for as often as the bus allows" } else { "" };
        return Err(table.error_at("every", format!("takes 1 ms or more{or_zero}")));
    }
    let until = table.time("until")?.unwrap_or(NEVER);
    if until < at {
        return Err(table.error_at("until", format!("comes before `{start}`")));
    }
    Ok(Schedule { at, every, until })
}

/// The point that `key` names: of the table's node, or else of every node that has it.
fn spots(table: &Table, key: &str, scenario: &Scenario) -> Result<Vec<Spot>, ScenarioError> {
    let name = table.required(key, Table::text)?;
    if table.has("node") {
        return Ok(vec![spot(table, key, name, slave(table, "node", scenario)?, scenario)?]);
    }
    let nodes = scenario.nodes.iter().enumerate();
    let spots = nodes.filter_map(|(node, it)| Some(Spot { node, point: it.kind.point(name)? }));
    Some(spots.collect::<Vec<_>>())
        .filter(|spots| !spots.is_empty())
        .ok_or_else(|| table.error_on(key, format!("no node has a value called {name:?}")))
}

fn spot(
    table: &Table,
    key: &str,
    name: &str,
    node: usize,
    scenario: &Scenario,
) -> Result<Spot, ScenarioError> {
    let owner = &scenario.nodes[node];
    let point = owner.kind.point(name).ok_or_else(|| {
        let advice = match owner.kind.points() {
            [] => "give it a `kind`".into(),
            points => format!("use {}", either(points.iter().map(|point| point.name))),
        };
        table.error_on(key, format!("{:?} has no value called {name:?}; {advice}", owner.name))
    })?;
    Ok(Spot { node, point })
}

fn read(table: &Table, spot: Spot, scenario: &Scenario) -> Result<(Wire, usize), ScenarioError> {
    let (node, access) = (&scenario.nodes[spot.node], scenario.access());
    let most = if access.reads_several() { node.kind.points().len() - spot.point } else { 1 };
    let count = table.number("count", 1..=most)?.unwrap_or(1);
    let frame = access.read(node, spot.point, count).map_err(|error| table.error(error))?;
    Ok((frame, count))
}

fn write(table: &Table, spot: Spot, scenario: &Scenario) -> Result<Wire, ScenarioError> {
    let node = &scenario.nodes[spot.node];
    let most = writable(table, spot, scenario)?;
    let value = table.required("value", |table, key| table.number(key, 0..=most))?;
    scenario.access().write(node, spot.point, value).map_err(|error| table.error(error))
}

/// The most that a point can be given, if it can be written.
fn writable(table: &Table, spot: Spot, scenario: &Scenario) -> Result<u16, ScenarioError> {
    let point = scenario.nodes[spot.node].kind.points()[spot.point];
    let read_only = || table.error_on("write", format!("{:?} can only be read", point.name));
    point.is_writable.then_some(point.most()).ok_or_else(read_only)
}

/// One frame, or one for each value of the field in `each`.
fn messages(table: &Table, scenario: &Scenario) -> Result<Vec<Wire>, ScenarioError> {
    let each = table.table("each")?;
    match each.keys().collect::<Vec<_>>()[..] {
        [] => Ok(vec![message(table, None, scenario)?]),
        [field] => {
            let values = each.required(field, |each, key| each.numbers(key, 0..=u16::MAX))?;
            values
                .iter()
                .map(|it| message(table, Some((field, it.to_string())), scenario))
                .collect()
        }
        _ => Err(table.error_at("each", "takes one field, as in each = { device = [1, 2] }")),
    }
}

fn message(
    table: &Table,
    varied: Option<(&str, String)>,
    scenario: &Scenario,
) -> Result<Wire, ScenarioError> {
    let (name, fields) = (table.required("message", Table::text)?, table.table("fields")?);
    let texts: Vec<_> = fields.texts()?.into_iter().chain(varied).collect();
    let pairs: Vec<_> = texts.iter().map(|(key, text)| (*key, text.as_str())).collect();
    build(&*scenario.dialect, name, &pairs).map_err(|error| match error.field() {
        Some(field) if table.has("each") && !fields.has(field) => table.error_on("each", &error),
        Some(field) => fields.error_on(field, &error),
        None => table.error_on("message", &error),
    })
}

fn hex(table: &Table) -> Result<Wire, ScenarioError> {
    let values = hex_characters(table.required("hex", Table::text)?);
    match values.map_err(|fault| table.error_on("hex", fault))? {
        values if values.is_empty() => Err(table.error_at("hex", "has no bytes")),
        values => Ok(wire::characters(&values)),
    }
}

pub fn links(top: &Table, scenario: &Scenario) -> Result<Vec<Link>, ScenarioError> {
    let link = |table: &Table| {
        table.allow(&["from", "read", "to", "write"])?;
        let end = |node, point, usual| {
            let name = table.text(point)?.unwrap_or(usual);
            spot(table, point, name, slave(table, node, scenario)?, scenario)
        };
        let link = Link { from: end("from", "read", "button")?, to: end("to", "write", "led")? };
        writable(table, link.to, scenario).map(|_| link)
    };
    top.tables("link")?.iter().map(link).collect()
}

pub fn presses(top: &Table, scenario: &Scenario) -> Result<Vec<Press>, ScenarioError> {
    let press = |table: &Table| {
        table.allow(&[&["node"], &WHEN[..]].concat())?;
        let node = slave(table, "node", scenario)?;
        if scenario.nodes[node].kind != Kind::Button {
            return Err(table.error_at("node", "has no button; its `kind` must be \"button\""));
        }
        Ok(Press { node, schedule: schedule(table, "at", false)? })
    };
    top.tables("press")?.iter().map(press).collect()
}
