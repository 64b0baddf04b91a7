//! Bad input gets a message that names the file and the cause, and leaves no output.

use crate::common::Shell;

const TOOLS: [&str; 3] = ["ptqrs", "ptwave", "pacann"];

/// After `setup` on the record `x`, `command` ends with `code`, says each of `words`, and writes nothing.
#[track_caller]
fn assert_refused(setup: &str, command: &str, code: i32, words: &[&str]) {
    let shell = Shell::new();
    let before = shell.ok(&format!("ecgsim -r x -t 20; {setup}; ls -A; cat x.* | cksum"));
    let message = shell.fails(code, command);
    assert!(words.iter().all(|word| message.contains(word)), "{command}: {message}");
    assert_eq!(shell.ok("ls -A; cat x.* | cksum"), before);
}

#[test]
fn a_missing_cut_or_malformed_file_is_named() {
    for tool in TOOLS {
        let command = format!("{tool} -r x");
        assert_refused("rm x.hea", &command, 1, &["x.hea"]);
        assert_refused("rm x.dat", &command, 1, &["x.dat"]);
        assert_refused("truncate -s 8000 x.dat", &command, 1, &["x.dat", "2,000", "5,000"]);
        assert_refused("echo 'x two' > x.hea", &command, 1, &["x.hea"]);
    }
    assert_refused("truncate -s 101 x.atr", "ptwave -r x -a atr", 1, &["x.atr"]);
    assert_refused(":", "pacann -r x -a qrs", 1, &["x.qrs"]);
}

#[test]
fn years_of_gap_are_refused_at_once() {
    let setup = "printf 'long/2 2 250 900000005000\\nx 5000\\n~ 900000000000\\n' > long.hea";
    assert_refused(setup, "ptqrs -r long", 1, &["long", "100 days"]);
}

#[test]
fn the_sound_part_of_a_cut_record_can_be_analysed() {
    Shell::new().ok("ecgsim -r x -t 20; truncate -s 8000 x.dat; ptwave -r x -t 8; test $(wc -c < x.ptw) -gt 200");
}

#[test]
fn a_failure_upstream_fails_the_whole_pipe() {
    assert_refused(
        ":",
        "set +o pipefail; ptqrs -r y -o - | ptwave -r x -a -",
        1,
        &["y.hea", "standard input is empty"],
    );
}

#[test]
fn no_tool_replaces_its_own_input() {
    assert_refused(":", "ptwave -r x -a atr -o atr", 2, &["x.atr", "input"]);
    assert_refused(":", "pacann -r x -a - -o atr < x.atr", 2, &["x.atr", "input"]);
    assert_refused(":", "ptqrs -r x -o dat", 2, &["x.dat"]);
    assert_refused(":", "ptqrs -r x -o hea", 2, &["x.hea"]);
}

#[test]
fn bad_flags_are_explained() {
    assert_refused(":", "ptwave -r x -s V9", 2, &["V9", "II", "V1"]);
    assert_refused(":", "ptqrs -r x -f 10 -t 5", 2, &["-f", "-t"]);
    assert_refused(":", "ptqrs -r x -f soon", 2, &["-f", "soon"]);
    assert_refused(":", "ptqrs -r x -f 1:00", 1, &["past the end"]);
    assert_refused(":", "pacann -r x --timing-only --method zong", 2, &["--timing-only"]);
    assert_refused(
        "mkdir w; echo 1 > w/waves.bin",
        "ATRIA_WEIGHTS=w ptwave -r x",
        1,
        &["waves.bin"],
    );
}

#[test]
fn a_first_try_without_the_flag_for_records_is_told_what_to_write() {
    assert_refused(":", "atria x y", 2, &["put -r before"]);
    assert_refused(":", "atria", 2, &["Examples:", "atria -r export.csv"]);
}

#[test]
fn a_report_that_is_named_like_a_pdf_is_explained() {
    let outcome = Shell::new().run("ecgsim -r x -t 10; atria -r x --report x.pdf; ls x.pdf/x.html");
    assert!(outcome.code == Some(0) && outcome.stderr.contains("For a PDF"), "{outcome:?}");
}

#[test]
fn beats_past_the_end_of_the_record_are_refused() {
    let setup = "ecgsim -r long -t 60; cp long.atr x.long";
    assert_refused(setup, "pacann -r x -a long", 1, &["x.long", "ends at 20.0 s", "-t e"]);
    Shell::new().ok(&format!("ecgsim -r x -t 20; {setup}; pacann -r x -a long -t e"));
}

#[test]
fn no_usable_ecg_gives_an_empty_file_and_says_why() {
    for (flag, why) in [("--flat", "flat"), ("--unreadable", "noise")] {
        for tool in TOOLS {
            let shell = Shell::new();
            let outcome = shell.run(&format!("ecgsim -r x {flag} 0..e; {tool} -r x -o out"));
            assert!(outcome.code == Some(0) && outcome.stderr.contains(why), "{outcome:?}");
            assert_eq!(std::fs::read(shell.path("x.out")).unwrap(), [0, 0]);
        }
    }
}

#[test]
fn an_input_without_beats_is_reported() {
    let outcome = Shell::new().run("touch far.none; pacann -r far -a none");
    assert!(
        outcome.code == Some(0) && outcome.stderr.contains("far.none holds no beats"),
        "{outcome:?}"
    );
}

#[test]
fn a_wrong_checksum_is_a_warning() {
    let outcome = Shell::new().run(
        "ecgsim -r x; printf ab | dd of=x.dat bs=1 seek=400 conv=notrunc status=none; ptqrs -r x",
    );
    assert!(outcome.code == Some(0) && outcome.stderr.contains("checksum"), "{outcome:?}");
}
