//! EDF and EDF+ files as records.

use crate::common::Shell;
use crate::files::{assert_says, format_16, open, physical};

/// Records of half a second with two ECG samples each, from -100 to 300 µV, and their onsets.
fn edf(kind: &str, stated: i32, onsets: &[f64]) -> Shell {
    let mut header = format!(
        "{:168}{:16}{:8}{kind:44}{stated:<8}{:8}{:4}",
        "0", "29.02.2413.30.05", "768", "0.5", "2"
    );
    for (width, ecg, text) in [
        (96, "ECG", "EDF Annotations"),
        (8, "uV", ""),
        (8, "-100", "-1"),
        (8, "300", "1"),
        (8, "-32768", "-32768"),
        (8, "32767", "32767"),
        (80, "", ""),
        (8, "2", "4"),
        (32, "", ""),
    ] {
        // The first field stands for the label and, left blank after both labels, the transducer.
        header += &match width {
            96 => format!("{ecg:16}{text:176}"),
            _ => format!("{ecg:width$}{text:width$}"),
        };
    }
    let mut bytes = header.into_bytes();
    for onset in onsets {
        bytes.extend(format_16(&[-32_768, 32_767]));
        bytes.extend(format!("{:\0<8}", format!("+{onset}\x14\x14")).bytes());
    }
    let shell = Shell::new();
    shell.write("r.edf", bytes);
    shell
}

#[test]
fn the_ends_of_the_digital_range_are_the_ends_of_the_physical_one() {
    for (name, stated) in [("r.edf", 1), ("r", -1)] {
        let shell = edf("EDF+C", stated, &[0.0]);
        let record = open(&shell, name).unwrap();
        assert_eq!(physical(&record), "[[-100.000, 300.000], [NaN, NaN, NaN, NaN]]");
        assert_eq!((record.name(), record.frame_rate()), ("r", 2.0));
        assert_eq!(record.clock().time_of_day(0).unwrap(), "[13:30:05.000 29/02/2024]");
    }
}

#[test]
fn a_break_in_a_discontinuous_file_is_a_gap() {
    let shell = edf("EDF+D", 2, &[0.0, 1.0]);
    assert_says(
        &physical(&open(&shell, "r.edf").unwrap()),
        &["[[-100.000, 300.000, NaN, NaN, -100.000, 300.000], "],
    );
    assert_says(
        &edf("EDF+D", 2, &[0.0, 0.7]).fails(1, "rdsamp -r r.edf"),
        &["r.edf", "0.7 s", "EDF+C"],
    );
}

#[test]
fn annotations_go_by_the_name_with_its_extension() {
    let shell = edf("EDF+C", 1, &[0.0]);
    shell.ok("echo '0:00 3 N 0 0 0' | wrann -r r.edf -a x; test -f r.edf.x");
    assert_eq!(shell.ok("ann2rr -r r.edf -a x; ann2rr -r r -a x"), "3\n3\n");
}

#[test]
fn a_cut_or_foreign_file_is_refused() {
    let shell = edf("EDF+C", 9, &[0.0, 0.5]);
    assert_says(&shell.fails(1, "rdsamp -r r.edf"), &["r.edf holds 2", "says 9"]);
    assert_says(
        &shell.fails(1, "truncate -s 300 r.edf; rdsamp -r r.edf"),
        &["r.edf", "inside its EDF header"],
    );
    assert_says(&shell.fails(1, "seq 500 > r.edf; rdsamp -r r.edf"), &["r.edf", "not an EDF file"]);
}
