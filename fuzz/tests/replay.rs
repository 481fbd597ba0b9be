//! The targets, without a fuzzer.

use std::fs;
use std::path::Path;

use wirebench_fuzz::TARGETS;

fn names_in(folder: &str) -> Vec<String> {
    let entries = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)).unwrap();
    entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect()
}

#[test]
fn every_target_has_a_program_and_passes_on_its_seeds() {
    let programs = names_in("targets");
    assert_eq!(programs.len(), TARGETS.len());
    for target in TARGETS {
        assert!(programs.contains(&format!("{}.rs", target.name)));
        let seeds = (target.seeds)();
        assert!(!seeds.is_empty(), "{}", target.name);
        seeds.iter().take(30).for_each(|seed| (target.run)(seed));
    }
}

/// Each file is named `TARGET-what-went-wrong`.
#[test]
fn what_the_fuzzer_once_found_stays_mended() {
    for name in names_in("found") {
        let target =
            TARGETS.iter().find(|it| name.split('-').next() == Some(it.name)).expect(&name);
        println!("{name}");
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("found").join(&name);
        (target.run)(&fs::read(path).unwrap());
    }
}
