//! How a device's points are reached: by address, or by a letter in the payload.

use wirebench_protocol::machine::{
    Addressable, Answer, Machine, Messenger, Place, Rule, Setup, Stations,
};
use wirebench_protocol::{EmitError, Role, Wire};

use super::Point;
use crate::scenario::Node;

const ON: u8 = b'H';
const OFF: u8 = b'L';

#[derive(Clone, Copy)]
pub enum Access<'a> {
    /// Points lie in a row in the first area. Where that holds bytes, each takes two.
    Places(&'a dyn Addressable),
    /// With the address of the node that asks.
    Letters(&'a dyn Messenger, u16),
    Neither,
}

impl<'a> Access<'a> {
    pub fn new(stations: &'a dyn Stations, asker: u16) -> Self {
        let letters = || stations.messenger().map(|messenger| Self::Letters(messenger, asker));
        stations.addressable().map(Self::Places).or_else(letters).unwrap_or(Self::Neither)
    }

    pub fn reads_several(self) -> bool {
        matches!(self, Self::Places(_))
    }

    /// The request for `count` points.
    pub fn read(self, node: &Node, point: usize, count: usize) -> Result<Wire, EmitError> {
        match self {
            Self::Places(places) => {
                places.read(place(places, node.address(), point), (count * width(places)) as u16)
            }
            Self::Letters(messenger, asker) => {
                messenger.request(asker, node.address(), &[node.kind.points()[point].letter])
            }
            Self::Neither => Err(EmitError::OutOfRange("read")),
        }
    }

    /// The values in the reply to that.
    pub fn values(self, reply: &[u8], count: usize) -> Vec<u16> {
        match self {
            Self::Places(places) => {
                let items = places.items(reply, (count * width(places)) as u16);
                items.chunks(width(places)).map(|items| joined(items.iter().copied())).collect()
            }
            Self::Letters(messenger, _) => {
                let payload = messenger.payload(reply, Role::Response);
                payload.map(|bytes| joined(bytes.into_iter().map(u16::from))).into_iter().collect()
            }
            Self::Neither => Vec::new(),
        }
    }

    pub fn write(self, node: &Node, point: usize, value: u16) -> Result<Wire, EmitError> {
        match self {
            Self::Places(places) => {
                places.write(place(places, node.address(), point), &items(places, value))
            }
            Self::Letters(messenger, asker) => {
                let payload = write_payload(&node.kind.points()[point], value);
                messenger.request(asker, node.address(), &payload)
            }
            Self::Neither => Err(EmitError::OutOfRange("write")),
        }
    }

    /// Has a slave answer with these values from now on.
    pub fn publish(
        self,
        machine: &mut dyn Machine,
        setup: &Setup,
        points: &[Point],
        values: &[u16],
    ) {
        match self {
            Self::Places(places) => {
                for (point, &value) in values.iter().enumerate() {
                    let first = place(places, setup.devices[0], point);
                    for (address, item) in (first.address..).zip(items(places, value)) {
                        // A scenario may end the memory before the points do.
                        let _ = machine.set(Place { address, ..first }, item);
                    }
                }
            }
            Self::Letters(messenger, _) => {
                let mut setup = setup.clone();
                for (point, &value) in points.iter().zip(values) {
                    setup.rules.extend(rules(point, value, messenger.acknowledgement()));
                }
                machine.set_up(&setup);
            }
            Self::Neither => {}
        }
    }

    /// What the frame that a slave has just taken wrote to a point, which had the value `published`.
    pub fn written(
        self,
        (machine, device): (&dyn Machine, u16),
        frame: &[u8],
        (index, point): (usize, &Point),
        published: u16,
    ) -> Option<u16> {
        match self {
            Self::Places(places) => {
                let first = place(places, device, index);
                let addresses = (first.address..).take(width(places));
                let items = addresses.map(|address| machine.get(Place { address, ..first }));
                let value = joined(items.collect::<Option<Vec<_>>>()?);
                (value != published).then_some(value)
            }
            Self::Letters(messenger, _) => {
                let payload = messenger.payload(frame, Role::Request)?;
                let value = match payload[..] {
                    [ON] => 1,
                    [_, high, low] => u16::from_be_bytes([high, low]),
                    _ => 0,
                };
                (payload == write_payload(point, value)).then_some(value)
            }
            Self::Neither => None,
        }
    }
}

/// How many items a point takes.
fn width(places: &dyn Addressable) -> usize {
    if places.areas()[0].bits == 8 { 2 } else { 1 }
}

fn place(places: &dyn Addressable, device: u16, point: usize) -> Place {
    Place { device, area: 0, address: (point * width(places)) as u16 }
}

fn items(places: &dyn Addressable, value: u16) -> Vec<u16> {
    if width(places) == 2 { value.to_be_bytes().map(u16::from).into() } else { vec![value] }
}

/// One item, or two bytes with the high one first.
fn joined(items: impl IntoIterator<Item = u16>) -> u16 {
    items.into_iter().fold(0, |high, low| high << 8 | low)
}

fn write_payload(point: &Point, value: u16) -> Vec<u8> {
    match (point.is_switch, value) {
        (true, 0) => vec![OFF],
        (true, _) => vec![ON],
        (false, _) => [&[point.letter.to_ascii_uppercase()], &value.to_be_bytes()[..]].concat(),
    }
}

fn rules(point: &Point, value: u16, acknowledgement: Answer) -> Vec<Rule> {
    let rule = |letter, answer| Rule { device: None, start: vec![letter], answer };
    let data = value.to_be_bytes()[usize::from(point.is_switch)..].into();
    let mut rules = vec![rule(point.letter, Answer::Data(data))];
    if point.is_writable {
        let writes = (0..=u16::from(point.is_switch)).map(|value| write_payload(point, value)[0]);
        rules.extend(writes.map(|letter| rule(letter, acknowledgement.clone())));
    }
    rules
}
