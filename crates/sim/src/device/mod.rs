//! What a node means: a button, a meter and so on. Each is a few values, whatever the protocol.

mod access;

pub(crate) use access::Access;

use crate::time::{MILLISECOND, Nanos, SECOND};

/// The sorts of device.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// Nothing but its protocol's slave.
    Plain,
    /// A button that each press turns over, and an LED.
    Button,
    /// A mains meter whose readings drift.
    Meter,
    /// A count of seconds that can be set.
    Clock,
    /// Cells that keep what is written.
    Eeprom,
    /// A motor whose speed ramps to its target.
    Motor,
}

/// One of a device's values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Point {
    /// Its name in a scenario.
    pub name: &'static str,
    /// Where payloads are free, this letter reads it, and the capital with a value writes it.
    pub letter: u8,
    /// It is 0 or 1. Where payloads are free, `H` and `L` write it.
    pub is_switch: bool,
    /// Whether a master may write it.
    pub is_writable: bool,
    /// Its first value, unless the scenario gives one.
    pub usual: u16,
    unit: &'static str,
    decimals: u8,
}

const fn reading(name: &'static str, letter: u8, unit: &'static str) -> Point {
    Point { name, letter, is_switch: false, is_writable: false, usual: 0, unit, decimals: 0 }
}

const fn setting(name: &'static str, letter: u8, unit: &'static str) -> Point {
    Point { is_writable: true, ..reading(name, letter, unit) }
}

const BUTTON: [Point; 2] = [
    Point { is_switch: true, ..reading("button", b'b', "") },
    Point { is_switch: true, ..setting("led", b'l', "") },
];
const METER: [Point; 3] = [
    Point { usual: 2300, decimals: 1, ..reading("voltage", b'v', " V") },
    Point { usual: 450, decimals: 2, ..reading("current", b'i', " A") },
    reading("power", b'p', " W"),
];
const CLOCK: [Point; 2] = [setting("seconds", b's', " s"), reading("milliseconds", b'm', " ms")];
const EEPROM: [Point; 4] = [
    setting("a", b'a', ""),
    setting("b", b'b', ""),
    setting("c", b'c', ""),
    setting("d", b'd', ""),
];
const MOTOR: [Point; 2] = [setting("target", b't', " rpm"), reading("speed", b's', " rpm")];

/// The index of a button's own point.
pub(crate) const PRESSED: usize = 0;
/// How long a motor takes to change its speed by 1 rpm.
const RAMP: Nanos = MILLISECOND;

impl Kind {
    /// Every kind.
    pub const ALL: [Self; 6] =
        [Self::Plain, Self::Button, Self::Meter, Self::Clock, Self::Eeprom, Self::Motor];

    fn parts(self) -> (&'static str, &'static str, &'static [Point]) {
        match self {
            Self::Plain => ("plain", "Node", &[]),
            Self::Button => ("button", "Button", &BUTTON),
            Self::Meter => ("meter", "Meter", &METER),
            Self::Clock => ("clock", "Clock", &CLOCK),
            Self::Eeprom => ("eeprom", "EEPROM", &EEPROM),
            Self::Motor => ("motor", "Motor", &MOTOR),
        }
    }

    /// Its name in a scenario.
    pub fn name(self) -> &'static str {
        self.parts().0
    }

    /// Its name for people.
    pub fn title(self) -> &'static str {
        self.parts().1
    }

    /// Its values, in the order of their addresses.
    pub fn points(self) -> &'static [Point] {
        self.parts().2
    }

    /// The index of the point with this name.
    pub fn point(self, name: &str) -> Option<usize> {
        self.points().iter().position(|point| point.name == name)
    }

    /// Past its points, a device has plain memory up to here.
    pub(crate) fn last_address(self) -> u16 {
        match self {
            Self::Plain => u16::MAX,
            Self::Eeprom => 1023,
            _ => 31,
        }
    }
}

impl Point {
    /// Its largest value.
    pub fn most(&self) -> u16 {
        if self.is_switch { 1 } else { u16::MAX }
    }

    /// A value as people read it: `on`, `230.1 V`.
    pub fn show(&self, value: u16) -> String {
        if self.is_switch {
            return if value == 0 { "off" } else { "on" }.into();
        }
        let scaled = f64::from(value) / 10_f64.powi(self.decimals.into());
        format!("{scaled:.*}{}", self.decimals.into(), self.unit)
    }
}

/// A device's state. Its values follow from that and the time, so it needs no ticking.
#[derive(Clone, Debug)]
pub(crate) struct Device {
    kind: Kind,
    /// The values as they were at `since`.
    values: Vec<u16>,
    since: Nanos,
}

impl Device {
    pub fn new(kind: Kind, values: &[u16]) -> Self {
        Self { kind, values: values.into(), since: 0 }
    }

    pub fn values(&self, now: Nanos) -> Vec<u16> {
        let elapsed = now - self.since;
        match (self.kind, &self.values[..]) {
            (Kind::Meter, &[voltage, current, _]) => {
                let voltage = voltage.saturating_add(drift(now, 7 * SECOND, 20));
                let current = current.saturating_add(drift(now, 3 * SECOND, 60));
                let watts = u32::from(voltage) * u32::from(current) / 1000;
                vec![voltage, current, watts.try_into().unwrap_or(u16::MAX)]
            }
            (Kind::Clock, &[seconds, _]) => {
                let milliseconds = elapsed % SECOND / MILLISECOND;
                vec![seconds.wrapping_add((elapsed / SECOND) as u16), milliseconds as u16]
            }
            (Kind::Motor, &[target, speed]) => {
                let reach = u16::try_from(elapsed / RAMP).unwrap_or(u16::MAX);
                vec![target, target.clamp(speed.saturating_sub(reach), speed.saturating_add(reach))]
            }
            _ => self.values.clone(),
        }
    }

    pub fn write(&mut self, now: Nanos, point: usize, value: u16) {
        (self.values, self.since) = (self.values(now), now);
        self.values[point] = value.min(self.kind.points()[point].most());
    }
}

/// A triangle wave from 0 to `height`. Whole numbers give the same run on every machine.
fn drift(now: Nanos, period: Nanos, height: u64) -> u16 {
    let rise = now % period * 2 * height / period;
    rise.min(2 * height - rise) as u16
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_motor_ramps_to_its_target_and_turns_back_from_where_it_is() {
        let mut motor = Device::new(Kind::Motor, &[0, 0]);
        motor.write(SECOND, 0, 500);
        assert_eq!(motor.values(SECOND + 200 * MILLISECOND), [500, 200]);
        motor.write(SECOND + 300 * MILLISECOND, 0, 100);
        assert_eq!(motor.values(SECOND + 350 * MILLISECOND), [100, 250]);
        assert_eq!(motor.values(500 * SECOND), [100, 100]);
    }

    #[test]
    fn a_clock_counts_on_from_what_it_was_set_to() {
        let mut clock = Device::new(Kind::Clock, &[0, 0]);
        clock.write(1700 * MILLISECOND, 0, 100);
        assert_eq!(clock.values(4200 * MILLISECOND), [102, 500]);
    }
}
