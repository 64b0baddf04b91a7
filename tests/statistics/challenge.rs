//! `cinc2001`.

use crate::common::{Shell, cells, numbers};

/// Lines for `t01` to `t100`, `step` apart, `A` where `paf` holds of the number.
fn answers(step: usize, paf: impl Fn(usize) -> bool) -> String {
    (1..=100)
        .step_by(step)
        .map(|n| format!("t{n:02} {}\n", if paf(n) { 'A' } else { 'N' }))
        .collect()
}

#[test]
fn pairs_without_paf_count_only_in_the_official_score() {
    let shell = Shell::new();
    shell.write("key", answers(1, |n| n <= 60 && n % 2 == 0));
    shell.write("entry", answers(1, |n| (n <= 10) == (n % 2 == 1)));
    let expected = "event\tcorrect\tof\tofficial\n2\t25\t30\t45\n";
    assert_eq!(shell.ok("cinc2001 score --event 2 key entry"), expected);
    let retyped = "(echo Record,Answer; tac entry | tr ' AN' ',an' | tr t T) | cinc2001 score --event 2 key -";
    assert_eq!(shell.ok(retyped), expected);
}

#[test]
fn screening_counts_the_subjects_and_needs_21_to_29_normal() {
    let shell = Shell::new();
    shell.write("key", answers(2, |n| n > 50));
    for (normal, correct) in [(20, None), (21, Some(46.0)), (29, Some(46.0)), (30, None)] {
        shell.write("entry", answers(2, |n| n > 2 * normal));
        let command = "cinc2001 score --event 1 key entry";
        match correct {
            Some(correct) => assert_eq!(numbers(&shell.ok(command), "correct"), [correct]),
            None => assert!(
                shell
                    .fails(1, command)
                    .contains(&format!("{normal} records are N, but 21 to 29 must be"))
            ),
        }
    }
}

#[test]
fn what_makes_an_entry_invalid_is_named() {
    let shell = Shell::new();
    shell.write("key", answers(1, |n| n % 2 == 0));
    let refusal = |edit: &str| {
        shell.fails(1, &format!("sed '{edit}' key > entry; cinc2001 score --event 2 key entry"))
    };
    assert!(refusal("3s/N/A/").contains("t03 and t04 are both A"));
    assert!(refusal("7d").contains("t07 is missing"));
    assert!(refusal("7p").contains("line 8: t07 is listed twice"));
    assert!(refusal("1s/N/X/").contains("line 1: the answer for t01 must be A or N"));
    assert!(refusal("$a p01 A").contains("p01 is not in the key"));
    assert!(
        shell.fails(1, "cinc2001 score --event 1 key key").contains("key is not a key of event 1")
    );
}

/// Two subjects without PACs, and two with more of them in the even record.
fn database() -> Shell {
    let shell = Shell::new();
    shell.ok("sim() { ecgsim -r db/$1 -t 3:00 -F 128 --seed $2 --pacs $3 --pac-kind reset,full-pause; }
        sim n01 1 0; sim n02 2 0; sim n03 3 0; sim n04 4 0; sim p01 5 2; sim p02 6 12; sim p03 7 3; sim p04 8 15
        sim p02c 9 0; sim t01 8 15; sim t02 7 3; sim t03 5 2; sim t04 6 12; mkfifo db/learning-event-2-answers");
    shell
}

#[test]
fn predict_follows_the_signals_and_not_their_order_a_key_or_a_continuation() {
    let shell = database();
    // Reading the key, a pipe that nobody writes to, would never end.
    let predict = |flags: &str| shell.ok(&format!("timeout 100 cinc2001 predict {flags} db"));
    assert!(predict("--event 2 --set learning").ends_with("p01 N\np02 A\np03 N\np04 A\n"));
    assert_eq!(predict("--event 2"), "t01 A\nt02 N\nt03 N\nt04 A\n");
    assert_eq!(predict("--event 1 --set learning"), "n01 N\nn03 N\np01 A\np03 A\n");
    assert!(
        shell.fails(1, "rm db/t02.hea; cinc2001 predict --event 2 db").contains("t01 but not t02")
    );
}

#[test]
fn validate_scores_every_method_and_those_that_count_pacs_find_them() {
    let table = database().ok("cinc2001 validate --event 2 db");
    let methods =
        "default martinez lagged-ctm slope thong langley zong schreier hickey luca corino";
    assert_eq!(cells(&table, "method").join(" "), methods);
    assert_eq!([0, 4, 5, 6].map(|row| numbers(&table, "correct")[row]), [2.0; 4], "{table}");
}

#[test]
fn a_tie_is_reported_and_predict_still_gives_its_pair_one_a() {
    let shell = Shell::new();
    shell.ok(
        "sim() { ecgsim -r p0$1 -t 2:00 --seed $1 --pacs $2; }; sim 1 0; sim 2 6; sim 3 0; sim 4 0",
    );
    let table = shell.ok("cinc2001 validate --event 2 --method zong .");
    assert!(table.contains("\trefitted\tties\n"), "{table}");
    assert_eq!([numbers(&table, "correct"), numbers(&table, "ties")], [[1.0], [1.0]]);
    let entry = shell.run("cinc2001 predict --event 2 --method zong .");
    assert!(entry.stdout.starts_with("p01 N\np02 A\n") && entry.stdout.matches('A').count() == 2);
    assert!(entry.stderr.contains("guessed 1 of 2 pairs"), "{}", entry.stderr);
}

#[test]
fn a_method_learns_from_the_learning_set_and_without_one_keeps_to_its_paper() {
    // Against the paper, the learning set has the steadier P waves just before an episode.
    let shell = Shell::new();
    shell.ok("sim() { ecgsim -r $1 -t 2:00 --seed $2 --p-duration-sd $3; }
        for n in 1 3 5 7; do sim p0$n $n 20; sim p0$((n + 1)) 1$n 2; done; sim t01 21 20; sim t02 22 2");
    let predict = "cinc2001 predict --event 2 --method lagged-ctm .";
    assert_eq!(shell.ok(predict), "t01 N\nt02 A\n");
    let alone = shell.run(&format!("rm p0*; {predict}"));
    assert_eq!(alone.stdout, "t01 A\nt02 N\n");
    assert!(alone.stderr.contains("uses fixed settings"), "{}", alone.stderr);
}

#[test]
fn both_records_of_a_pair_are_measured_in_one_lead_and_s_chooses_it() {
    // Lead II is the clearest of each even record, and dead in each odd one.
    let shell = Shell::new();
    shell.ok("for n in 1 3 5 7; do ecgsim -r p0$n -t 2:00 --seed $n --dead-lead II
        ecgsim -r p0$((n + 1)) -t 2:00 --seed 1$n --p-amplitude-sd 4 --p-growth 6; done");
    assert_eq!(cells(&shell.ok("atria -r p01 p02"), "lead"), ["V1", "II"]);
    let scores = |flag: &str| {
        shell.ok(&format!(
            "cinc2001 validate --event 2 --method martinez {flag} . 2>&1 | grep -v warning"
        ))
    };
    assert_eq!(scores(""), scores("-s V1"));
    assert_ne!(scores(""), scores("-s II"));
}
