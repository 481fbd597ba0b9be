//! What Ďudák's paper on mMODBUS reports for its scenarios, in its tables 1, 2, 4 and 5.

/// The paper's figures for a scenario. It found that all four claims hold in each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Published {
    /// Also that of the built-in scenario.
    pub name: &'static str,
    /// The markings of its Petri net, which are not states as we count them.
    pub states: u32,
    /// How long its search took. The table for D gives whole minutes.
    pub seconds: u32,
}

const fn row(name: &'static str, states: u32, [hours, minutes, seconds]: [u32; 3]) -> Published {
    Published { name, states, seconds: (hours * 60 + minutes) * 60 + seconds }
}

/// All 17.
pub const PAPER: [Published; 17] = [
    row("A.1", 13_905, [0, 0, 16]),
    row("A.2", 68_101, [0, 6, 45]),
    row("A.3", 29_245, [0, 4, 47]),
    row("A.4", 150_957, [0, 13, 14]),
    row("B.1", 183_607, [0, 0, 19]),
    row("B.2", 170_399, [0, 0, 44]),
    row("B.3", 190_167, [0, 0, 52]),
    row("B.4", 33_893, [0, 1, 53]),
    row("B.5", 295_195, [0, 24, 31]),
    row("B.6", 68_960, [0, 0, 15]),
    row("C.1", 68_014, [0, 7, 13]),
    row("C.2", 77_819, [0, 7, 56]),
    row("C.3", 143_440, [1, 2, 53]),
    row("D.1", 86_546, [0, 8, 0]),
    row("D.2", 148_520, [0, 28, 0]),
    row("D.3", 389_690, [3, 52, 0]),
    row("D.4", 726_624, [47, 20, 0]),
];

impl Published {
    /// Its time in the two largest units, such as `47 h 20 min`.
    pub fn time(&self) -> String {
        match (self.seconds / 3600, self.seconds / 60 % 60, self.seconds % 60) {
            (0, 0, seconds) => format!("{seconds} s"),
            (0, minutes, 0) => format!("{minutes} min"),
            (0, minutes, seconds) => format!("{minutes} min {seconds} s"),
            (hours, minutes, _) => format!("{hours} h {minutes} min"),
        }
    }
}
