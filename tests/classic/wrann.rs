use crate::{annotated, brief};

const LISTING: &str = "    0:00.050        5     )  -50    1    2
    0:00.050        5     (   50    0    0
    0:00.050        5     (   50    0    0
    0:20.000     2000     +    0  255 -128\t(AB caf\u{e9}
13888:53:20.000  5000000000     N    0    0    0
";

#[test]
fn every_field_and_the_order_of_equal_times_survive_the_round_trip() {
    let shell = annotated(&[]);
    shell.write("in", LISTING);
    assert_eq!(shell.ok("wrann -r r -a x < in; rdann -r r -a x"), LISTING);
    shell.ok(
        "for flag in '' -v '-f 0'; do rdann -r r -a x $flag | wrann -r r -a - | cmp - r.x; done",
    );
}

#[test]
fn a_listing_saved_by_an_editor_gives_the_same_file() {
    let utf16 = "\u{feff}".encode_utf16().chain(LISTING.encode_utf16()).flat_map(u16::to_le_bytes);
    let shell = annotated(&[]);
    for text in [
        LISTING.replace('\n', "\r\n").into_bytes(),
        LISTING.replace('\n', "\r").into(),
        LISTING.replace('\n', "\n\n").trim().into(),
        format!("\u{feff}{LISTING}").into(),
        brief(LISTING).replace(' ', "\t").replace("B\t", "B ").replace('|', "\n").into(),
        utf16.collect(),
    ] {
        shell.write("in", text);
        assert_eq!(shell.ok("wrann -r r -a x < in; rdann -r r -a x"), LISTING);
    }
}

#[test]
fn times_of_day_move_a_listing_to_another_record() {
    let shell = annotated(&[]);
    shell.write("r.hea", "r 0 2000 0 10:00:00\n");
    shell.write("in", "[09:59:00.000] 1 N\n[10:00:01.000] 7 V\n[10:00:02.001] 4001 A\n");
    assert_eq!(
        brief(&shell.ok("wrann -r r -a x < in; ann2rr -r r -a x -v -w")),
        "2000 V 2000|2001 A 4001"
    );
}

#[test]
fn disorder_an_unknown_type_and_no_input_each_warn() {
    let shell = annotated(&[]);
    for (input, warning, result) in [
        ("0 9 N\n0 4 V\n", "sorted", "0:00.040 4 V 0 0 0|0:00.090 9 N 0 0 0"),
        ("0 9 zz 0 0 0\tnote\n", "unknown type", "0:00.090 9 \" 0 0 0 zz note"),
        ("", "empty", ""),
    ] {
        shell.write("in", input);
        let outcome = shell.run("wrann -r r -a x < in; rdann -r r -a x");
        assert_eq!((outcome.code, brief(&outcome.stdout).as_str()), (Some(0), result));
        assert!(outcome.stderr.contains(warning), "{}", outcome.stderr);
    }
}

#[test]
fn a_line_that_cannot_be_stored_is_named_and_the_earlier_file_stays() {
    let shell = annotated(&[("x", "7:N")]);
    let long = format!("0 9 + 0 0 0\t{}", "a".repeat(256));
    for line in [
        "0 9 N 300 0 0",
        "0 9 N 0 -1 0",
        "0 9 N 0 x 0",
        "0.214 0.00356 0.0000594 N 0 0 0",
        "0 9",
        &long,
    ] {
        shell.write("in", format!("0 1 N\n{line}\n"));
        assert!(shell.fails(1, "wrann -r r -a x < in").contains("line 2"), "{line}");
        assert_eq!(shell.ok("ann2rr -r r -a x"), "7\n");
    }
    assert!(shell.fails(2, "wrann -r r -a hea").contains("part of the record"));
}
