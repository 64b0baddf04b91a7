//! The six classic tools. Expected layouts are those that WFDB 10.7.0 prints for the same input.
#![cfg(all(unix, feature = "classic"))]
#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic, reason = "these are tests")]

#[path = "../common/mod.rs"]
mod common;

mod ann2rr;
mod bxb;
mod differential;
mod rdann;
mod rdsamp;
mod wrann;
mod wrsamp;

use common::Shell;

/// A record `r` at 100 Hz, with an annotator for each list of `SAMPLE:TYPE[:SUBTYP]`.
fn annotated(annotators: &[(&str, &str)]) -> Shell {
    let shell = Shell::new();
    shell.write("r.hea", "r 0 100 100000\n");
    for (annotator, marks) in annotators {
        let line = |mark: &str| format!("0:00 {}\n", mark.replace(':', " "));
        shell.write("marks", marks.split(' ').map(line).collect::<String>());
        shell.ok(&format!("wrann -r r -a {annotator} < marks"));
    }
    shell
}

/// Text on one line, with a space between its words and `|` between its lines.
fn brief(text: &str) -> String {
    let line = |line: &str| line.split_whitespace().collect::<Vec<_>>().join(" ");
    text.lines().map(line).collect::<Vec<_>>().join("|")
}

#[test]
fn every_tool_has_help_and_a_version_and_refuses_bad_usage() {
    let shell = Shell::new();
    for tool in ["rdann", "wrann", "rdsamp", "wrsamp", "ann2rr", "bxb"] {
        assert!(shell.ok(&format!("{tool} -h")).contains("Examples:"));
        assert!(shell.ok(&format!("{tool} --version")).starts_with(tool));
        assert!(shell.fails(2, &format!("{tool} --wrong")).contains("--wrong"));
    }
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let shell = Shell::new();
    shell.ok("seq 30000 | wrsamp -o r; seq -f '0:00 %g N' 90000 | wrann -r r -a x");
    for command in
        ["rdsamp -r r", "rdann -r r -a x", "ann2rr -r r -a x -v -V", "wrsamp -O 32 < <(seq 90000)"]
    {
        let outcome = shell.run(&format!("{command} | head -c 1"));
        assert_eq!((outcome.code, outcome.stderr.as_str()), (Some(0), ""), "{command}");
    }
}
