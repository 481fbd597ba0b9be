//! What the lessons say is what the simulator does, and their tasks can be solved and failed.

use std::collections::{BTreeMap, BTreeSet};

use serde::Deserialize;
use wirebench_lessons::{Run, Task, lessons};

/// The browser tests make the same attempts.
#[derive(Deserialize)]
struct Attempts {
    wrong: Vec<Edit>,
    right: Vec<Edit>,
}

#[derive(Debug, Deserialize)]
struct Edit {
    #[serde(default)]
    replace: Vec<(String, String)>,
    #[serde(default)]
    add: String,
}

fn shortfalls(task: &Task, edit: &Edit) -> Vec<String> {
    let mut source = task.stage.scenario.clone();
    for (old, new) in &edit.replace {
        assert!(source.contains(old), "{old:?} is not in\n{source}");
        source = source.replacen(old, new, 1);
    }
    let marks = task.mark(&format!("{source}\n{}", edit.add)).into_iter();
    marks.filter_map(|mark| Some(format!("{}: {}", mark.text, mark.shortfall?))).collect()
}

#[test]
fn every_run_shows_what_its_explanation_says() {
    let mut faults = Vec::new();
    for lesson in lessons() {
        for (number, step) in (1..).zip(&lesson.steps) {
            let place = format!("{}, step {number}", lesson.name);
            let run = Run::new(&step.stage.scenario, step.stage.until).expect(&place);
            assert!(!step.shows.is_empty(), "{place}");
            for condition in &step.shows {
                let fault = condition.check(&run).err();
                faults.extend(fault.map(|why| format!("{place}: {condition:?}, but {why}")));
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn each_question_has_one_right_answer_and_it_is_not_always_in_one_place() {
    for lesson in lessons() {
        let mut places = BTreeSet::new();
        for step in &lesson.steps {
            let is_right = |&index: &usize| step.choices[index].but.is_none();
            let right: Vec<_> = (0..step.choices.len()).filter(is_right).collect();
            assert!(right.len() == 1 && step.choices.len() > 2, "{}", step.question);
            places.insert(right[0]);
        }
        assert!(places.len() > 1, "{}", lesson.name);
    }
}

#[test]
fn a_task_is_met_by_its_solutions_and_by_nothing_less() {
    let attempts: BTreeMap<String, Attempts> =
        serde_json::from_str(include_str!("attempts.json")).unwrap();
    assert_eq!(attempts.len(), lessons().len());
    for lesson in lessons() {
        let Attempts { wrong, right } = &attempts[&lesson.name];
        let nothing = Edit { replace: Vec::new(), add: String::new() };
        for edit in wrong.iter().chain([&nothing]) {
            let found = shortfalls(&lesson.task, edit);
            let is_valid = found.iter().all(|it| !it.starts_with("The scenario runs"));
            assert!(!found.is_empty() && is_valid, "{}: {edit:?} gives {found:?}", lesson.name);
        }
        for edit in right {
            assert_eq!(shortfalls(&lesson.task, edit), [""; 0], "{}: {edit:?}", lesson.name);
        }
    }
}

#[test]
fn an_attempt_that_cannot_be_run_is_told_why() {
    let task = &lessons()[0].task;
    let why = |source| task.mark(source)[0].shortfall.clone().unwrap();
    assert!(why("\nprotocol = 1").starts_with("line 2: "));
    let flood =
        "protocol = 'ab485'\nline.baud = 100000000\nfault = [{ kind = 'noise', rate = 0.5 }]";
    assert!(why(flood).contains("busier"));
}
