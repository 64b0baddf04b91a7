//! Input past a limit, and output that cannot be finished.

use std::io::Write;
use std::process::{Command, Stdio};

use crate::files::{assert_says, record};

/// At most 2 GB of memory and one second of processor time.
const CAPPED: &str = "ulimit -v 2000000 -t 1;";

#[test]
fn a_header_past_a_limit_is_refused_at_once_in_little_memory() {
    for header in [
        "r 2000000000".to_owned(),
        "r/2000000000 1".to_owned(),
        "r 1 1e300\nr.dat 16".to_owned(),
        "r 1 250 9000000000000000000\nr.dat 16".to_owned(),
        "r 1\nr.dat 16x2000000000".to_owned(),
        "r 2\nr.dat 16x4000000\nr.dat 16x4000000".to_owned(),
        "r 1\nr.dat 16:9000000000000000000".to_owned(),
        "r 1\nr.dat 16+9000000000000000000".to_owned(),
        format!("r 1\nr.dat 16 200 0 0 0 0 0 {}", "x".repeat(70_000)),
    ] {
        assert_says(
            &record(header, [0; 8]).fails(1, &format!("{CAPPED} rdsamp -r r")),
            &["r.hea", "limit"],
        );
    }
    let huge = format!("truncate -s 8G r.hea; {CAPPED} rdsamp -r r");
    assert_says(&record("r 0", []).fails(1, &huge), &["r.hea", "limit"]);
}

#[test]
fn a_length_within_the_limit_allocates_nothing_until_the_file_bears_it_out() {
    let shell = record("r 1 250 1000000000000\nr.dat 16", [0; 8]);
    assert_says(&shell.fails(1, &format!("{CAPPED} rdsamp -r r")), &["r.dat holds 4"]);
}

#[test]
fn an_endless_line_is_refused() {
    for tool in ["wrann -r r -a x", "wrsamp -o w"] {
        let script = format!("{CAPPED} {tool} < <(tr '\\0' 1 < /dev/zero)");
        assert_says(&record("r 0", []).fails(1, &script), &["line 1", "limit"]);
    }
}

#[test]
fn a_pipe_named_as_a_signal_file_is_not_waited_for() {
    let shell = record("r 1 250 9\npipe 16", []);
    assert_says(&shell.fails(1, "mkfifo pipe; timeout 60 rdsamp -r r"), &["cannot find pipe"]);
}

#[test]
fn a_full_disk_leaves_the_earlier_files_and_nothing_else() {
    for (input, tool) in
        [("seq -f '0:00 %g N' 9000", "wrann -r r -a x"), ("seq 9000", "wrsamp -o r")]
    {
        let shell = record("r 0", "earlier");
        shell.write("r.x", "earlier");
        // A limit on the size of files makes writes fail as a full disk does.
        let message = shell.fails(1, &format!("{input} | (trap '' XFSZ; ulimit -f 4; {tool})"));
        assert_says(&message, &["cannot write r."]);
        assert_eq!(
            shell.ok("cat r.hea r.dat r.x; ls -A | wc -l | tr -d ' '"),
            "r 0earlierearlier3\n"
        );
    }
}

#[test]
fn a_kill_in_mid_write_leaves_the_earlier_record() {
    let shell = record("r 0", "earlier");
    let mut tool = Command::new(env!("CARGO_BIN_EXE_wrsamp"));
    let mut tool = tool.arg("-o").arg(shell.path("r")).stdin(Stdio::piped()).spawn().unwrap();
    // This is more than a pipe and the tool's buffers hold, so writing has begun.
    tool.stdin.as_mut().unwrap().write_all("1 2\n".repeat(200_000).as_bytes()).unwrap();
    tool.kill().unwrap();
    tool.wait().unwrap();
    assert_eq!(shell.ok("test $(cat .wfdb-*.part | wc -c) -gt 0; cat r.hea r.dat"), "r 0earlier");
}
