//! Reads the lessons' files.

use std::collections::BTreeMap;

use serde::Deserialize;
use wirebench_sim::scenario::built_in;

use crate::Lesson;

macro_rules! files {
    ($($name:literal),* $(,)?) => {
        [$(include_str!(concat!("../lessons/", $name, ".toml"))),*]
    };
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    lesson: Lesson,
    /// Pieces of scenarios, by name.
    parts: BTreeMap<String, String>,
}

/// Every lesson, in the order of the course.
pub fn lessons() -> Vec<Lesson> {
    let files = files![
        "character",
        "frames",
        "errors",
        "master-and-slaves",
        "overhead",
        "interrupts",
        "smallest",
        "lending",
        "ninth-bit",
        "proving",
        "your-own",
    ];
    files.map(read).into()
}

/// It panics on a mistake, since a test reads every file.
fn read(text: &str) -> Lesson {
    let File { mut lesson, parts } = toml_edit::de::from_str(text).expect("a lesson's file");
    let part = |name: &str| {
        let own = parts.get(name).map(String::as_str);
        own.or_else(|| built_in(name)).expect("a part of the lesson, or a built-in scenario")
    };
    let stages = lesson.steps.iter_mut().map(|step| &mut step.stage);
    for stage in stages.chain([&mut lesson.task.stage]) {
        stage.scenario = stage.scenario.split(" + ").map(part).collect::<Vec<_>>().join("\n");
    }
    lesson
}

/// A time as a scenario writes it.
pub mod time {
    use serde::de::Error;
    use serde::{Deserialize, Deserializer, Serializer};
    use wirebench_sim::time::{self, Nanos};

    pub fn serialize<S: Serializer>(time: &Nanos, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&time::write(*time))
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Nanos, D::Error> {
        time::parse(&String::deserialize(deserializer)?).ok_or_else(|| Error::custom("not a time"))
    }
}
