//! Adds and removes nodes, so that the rest of the scenario still holds.

use toml_edit::{Item, TableLike};

use super::Text;
use crate::Scenario;
use crate::scenario::{MASTER, Node};

/// How often the master reads a node that was added.
const PERIOD: &str = "400 ms";

pub fn add(text: &mut Text, kind: &str) -> Result<(), String> {
    text.push("node", [("kind", kind.into())]);
    let scenario = text.scenario()?;
    let index = scenario.nodes.len() - 1;
    let node = &scenario.nodes[index];
    let is_read = scenario.orders.iter().filter_map(|it| it.reads).any(|it| it.0.node == index);
    if let Some(point) = node.kind.points().first().filter(|_| !is_read) {
        let request = [("read", point.name), ("node", &node.name), ("every", PERIOD)];
        text.push("request", request.map(|(key, value)| (key, value.into())));
    }
    Ok(())
}

pub fn remove(text: &mut Text, scenario: &Scenario, entry: usize) {
    let slaves = scenario.nodes[MASTER + 1..].iter();
    let (gone, kept): (Vec<_>, Vec<_>) = slaves.partition(|node| node.entry == Some(entry));

    // A later node without an address would move into the gap, and its usual name with it.
    for (index, table) in text.entries("node").into_iter().enumerate().skip(entry + 1) {
        let has_address = table.contains_key("address") || table.contains_key("addresses");
        if let Some(first) = kept.iter().find(|it| it.entry == Some(index) && !has_address) {
            table.insert("address", i64::from(first.address()).into());
        }
    }
    text.remove_entry("node", entry);

    let is_orphan = |table: &dyn TableLike| {
        let mut names = ["node", "from", "to"].into_iter().filter_map(|key| table.get(key));
        let mut points = ["read", "write"].into_iter().filter_map(|key| table.get(key)?.as_str());
        let is_among = |nodes: &[&Node], name| nodes.iter().any(|node| is_called(node, name));
        names.any(|name| is_among(&gone, name) && !is_among(&kept, name))
            || points.any(|point| kept.iter().all(|node| node.kind.point(point).is_none()))
    };
    for list in ["request", "link", "press", "fault"] {
        text.remove_entries(list, is_orphan);
    }
}

fn is_called(node: &Node, name: &Item) -> bool {
    let has_address = |address| node.setup.devices.iter().any(|&it| i64::from(it) == address);
    name.as_str() == Some(&node.name) || name.as_integer().is_some_and(has_address)
}
