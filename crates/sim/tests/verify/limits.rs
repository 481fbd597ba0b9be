//! Slices, the memory limit, the graph, and what cannot be searched.

use wirebench_sim::Scenario;
use wirebench_sim::verify::{Claim, Incomplete, Model, Search, USUAL_MEMORY, Unverifiable, verify};

use crate::{failing, scenario, searched};

fn search(name: &str) -> Search {
    Search::new(Model::new(&scenario(name)).unwrap(), USUAL_MEMORY)
}

#[test]
fn a_search_in_slices_finds_the_same_and_proves_nothing_before_its_end() {
    let (mut search, whole) = (search("last-moment"), searched(&scenario("last-moment")));
    assert!(!search.advance(100));
    let early = search.report();
    assert_eq!((early.incomplete, early.holds(Claim::Ends)), (Some(Incomplete::Unfinished), None));
    while !search.advance(7) {}
    let report = search.report();
    assert_eq!((report.states, report.steps), (whole.states, whole.steps));
    assert_eq!(failing(&report), failing(&whole));
}

#[test]
fn at_its_memory_limit_no_claim_holds_but_a_failure_stands() {
    let report = verify(&scenario("amasp-interrupts"), 1 << 20).unwrap();
    assert_eq!(report.incomplete, Some(Incomplete::Memory(1 << 20)));
    assert!(report.memory < 2 << 20 && !report.passes());
    let verdicts = Claim::GENERAL.map(|claim| report.holds(claim));
    assert_eq!(verdicts, [None, None, None, None, Some(false), None]);
}

#[test]
fn counters_that_a_request_reads_are_part_of_the_state() {
    let bus = |message| {
        let text = format!(
            "protocol = 'modbus-rtu'\nnode = [{{}}]\nverify.faults = 0\n\
             request = [{{ message = '{message}', fields.device = 1 }}]"
        );
        verify(&Scenario::parse(&text).unwrap(), 1 << 20).unwrap()
    };
    assert!(bus("read-exception-status").passes());
    assert_eq!(bus("get-comm-event-counter").summary(), "Incomplete: nothing is proved");
}

#[test]
fn a_pass_in_which_nobody_ever_answers_says_so() {
    let remarks = |address| {
        let text = format!(
            "protocol = 'ab485'\nnode = [{{ address = {address} }}]\n\
             request = [{{ message = 'read', fields = {{ id = 1, address = 0, count = 1 }} }}]"
        );
        searched(&Scenario::parse(&text).unwrap()).remarks.concat()
    };
    assert_eq!(remarks(1), "");
    assert!(remarks(2).contains("takes no answer in any run"));
}

#[test]
fn a_small_graph_accounts_for_every_state() {
    let mut search = search("no-timeout");
    assert_eq!(search.graph(100), None);
    search.advance(usize::MAX);
    let graph = search.graph(100).unwrap();
    assert_eq!(graph.vertices.iter().map(|it| it.states).sum::<usize>(), search.states());
    assert_eq!(search.graph(graph.vertices.len() - 1), None);
    for (index, vertex) in graph.vertices.iter().enumerate() {
        let is_dead_end = graph.arrows.iter().all(|arrow| arrow.from != index);
        assert_eq!(vertex.broken == ["ends"], is_dead_end);
    }
    assert_eq!((&*graph.vertices[0].master, &*graph.arrows[0].label), ("idle", "request, send"));
}

#[test]
fn a_bus_that_cannot_be_searched_says_why() {
    let read = "request = [{ read = 'voltage' }]";
    let cases = [
        ("brace", format!("node = [{{ kind = 'meter' }}]\n{read}"), Unverifiable::NoMaster),
        ("ab485", "node = [{}]".into(), Unverifiable::NoTraffic),
        (
            "ab485",
            format!("node = [{{ kind = 'meter', baud = 300 }}]\n{read}"),
            Unverifiable::OtherLine("Meter 1".into()),
        ),
        (
            "ab485",
            format!(
                "line.echo = true\nmaster.skips_echo = false\nnode = [{{ kind = 'meter' }}]\n{read}"
            ),
            Unverifiable::Echo,
        ),
    ];
    for (protocol, rest, expected) in cases {
        let scenario = Scenario::parse(&format!("protocol = '{protocol}'\n{rest}")).unwrap();
        assert_eq!(Model::new(&scenario).err(), Some(expected));
    }
}

#[test]
fn the_verifiers_keys_are_checked() {
    let read = "message = 'read-coils', fields = { address = 0, quantity = 1 }";
    let cases = [
        ("verify.requests = 0".into(), "`requests` takes a whole number from 1 to 255"),
        ("verify.depth = 3".into(), "`depth` means nothing here"),
        (
            "node = [{ delay = '5 ms', slowest = '4 ms' }]".into(),
            "`slowest` is shorter than `delay`",
        ),
        (format!("request = [{{ {read}, each.device = [1, 300] }}]"), "300 is out of range"),
        (format!("request = [{{ {read}, each.device = 1 }}]"), "`device` takes a list"),
        (
            format!("request = [{{ {read}, each = {{ a = [1], b = [1] }} }}]"),
            "`each` takes one field",
        ),
    ];
    for (line, expected) in cases {
        let error = Scenario::parse(&format!("protocol = 'modbus-rtu'\n{line}")).err().unwrap();
        assert!(error.line == 2 && error.text.contains(expected), "{error}");
    }
}
