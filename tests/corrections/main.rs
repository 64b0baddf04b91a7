//! `--corrections` on every tool, and the queue of beats to review.
#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic, reason = "helpers of tests")]

#[path = "../common/mod.rs"]
mod common;

mod actions;
mod errors;
mod properties;
mod queue;
mod tables;
mod tools;

use common::{Shell, cells, numbers};

/// A simulated record `x`, with the time and label of each beat as the tools find them.
struct Case {
    shell: Shell,
    times: Vec<f64>,
    labels: String,
}

impl Case {
    /// One at 250 Hz, of two minutes unless these `flags` of `ecgsim` start with another length.
    fn new(flags: &str) -> Self {
        let (shell, length) = (Shell::new(), if flags.starts_with("-t") { "" } else { "-t 2:00" });
        let beats = shell.ok(&format!("ecgsim -r x -F 250 --noise 5 {length} {flags}; pfeat -r x"));
        Self { times: numbers(&beats, "time"), labels: cells(&beats, "label").concat(), shell }
    }

    /// Writes `c.tsv` with these `rows`, whose cells have spaces between them.
    fn write(&self, rows: &[String]) {
        let text = format!("time action value lead\n{}\n", rows.join("\n"));
        self.shell.write("c.tsv", text.replace(' ', "\t"));
    }

    /// What `tool` prints for `x` with these corrections.
    #[track_caller]
    fn corrected(&self, tool: &str, rows: &[String]) -> String {
        self.write(rows);
        self.shell.ok(&format!("{tool} -r x --corrections c.tsv"))
    }

    /// A row that does `what` to beat `number`.
    fn at(&self, number: usize, what: &str) -> String {
        format!("{:.3} {what}", self.times[number])
    }
}

/// The number in column `name` of a table of one row.
#[track_caller]
fn number(table: &str, name: &str) -> f64 {
    numbers(table, name)[0]
}
