//! The papers' results come out of the simulation.

use wirebench_lessons::figures::{Name, papers};
use wirebench_lessons::lessons;

fn rows(name: Name) -> Vec<String> {
    name.figure().table[1..].iter().map(|row| row.join(" | ")).collect()
}

#[test]
fn polling_and_interrupts_take_the_published_bytes() {
    let bytes: Vec<_> = papers::traffic().iter().map(|it| (it.published, it.simulated)).collect();
    assert_eq!(bytes, [256.0, 120.0, 256.0, 116.0].map(|bytes| (bytes, bytes)));
}

#[test]
fn adroits_ten_times_are_met_within_one_per_cent() {
    let published = [3.04, 4.74, 18.28, 35.2, 69.06, 3.72, 5.41, 18.95, 35.88, 69.74];
    let findings = papers::adroit_normal();
    assert_eq!(findings.iter().map(|it| it.published).collect::<Vec<_>>(), published);
    for finding in findings {
        assert!((finding.simulated / finding.published - 1.0).abs() < 0.01, "{finding:?}");
    }
    assert!(Name::AdroitNormal.figure().note.contains("65.06, a misprint"));
}

#[test]
fn its_short_packets_take_three_to_five_characters_of_twelve_bits() {
    let characters = papers::adroit_short().into_iter().map(|it| it.simulated * 38.4 / 12.0);
    assert_eq!(
        characters.map(|it| format!("{it:.2}")).collect::<Vec<_>>(),
        ["3.00", "4.00", "5.00", "5.00"]
    );
}

#[test]
fn t3_is_given_by_the_papers_formula_and_by_the_true_character() {
    // 210 + 200 ms, and 256 times 8 or 11 bits at 9600 baud.
    let expected =
        ["8 bits a byte | 620 | 623 | +0.5%", "11 bits a character | 620 | 703 | +13.4%"];
    assert_eq!(rows(Name::T3), expected);
}

#[test]
fn the_comparisons_agree_with_the_frames_layouts() {
    let column = |name: Name, index: usize| {
        name.figure().table[1..].iter().map(|row| row[index].clone()).collect::<Vec<_>>()
    };
    let lengths = ["17 + 15", "16 + 17", "8 + 9", "8 + 7", "8 + 8", "2 + 4"];
    assert_eq!(column(Name::OneRead, 1), lengths);
    // 248 bytes take 524, 279, 263, 261, 262 and 254 characters.
    assert_eq!(column(Name::Overhead, 3), ["53%", "11%", "6%", "5%", "5%", "2%"]);
    assert_eq!(column(Name::Silence, 1), ["10.0", "38.5"]);
    assert_eq!(column(Name::Woken, 2), ["305", "313", "161", "143", "152", "11"]);
    assert_eq!(rows(Name::Relay)[2], "100 | 422 bytes, 492 ms | 221 bytes, 257 ms");
}

#[test]
fn every_figure_of_a_lesson_can_be_drawn() {
    let steps = lessons().into_iter().flat_map(|lesson| lesson.steps);
    let figures: Vec<_> = steps.flat_map(|step| step.figures).map(Name::figure).collect();
    assert_eq!(figures.len(), 13);
    assert!(figures.iter().all(|figure| figure.table.len() > 2));
}
