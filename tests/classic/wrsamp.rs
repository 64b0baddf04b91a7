use crate::brief;
use crate::common::Shell;

/// The samples that `wrsamp FLAGS` makes of `input`, and its header.
fn written(input: impl AsRef<[u8]>, flags: &str) -> (String, String) {
    let shell = Shell::new();
    shell.write("in", input);
    let samples = shell.ok(&format!("wrsamp -i in -o w {flags}; rdsamp -r w -c | cut -d, -f2-"));
    (brief(&samples), shell.ok("cat w.hea"))
}

#[test]
fn the_header_is_the_classic_one() {
    let (_, header) = written("1 2\n3 4\n", "-F 62.5 -G '100 3.5' -O 212");
    assert_eq!(
        header,
        "w 2 62.5 2\r\nw.dat 212 100 12 0 1 4 0 col 0\r\nw.dat 212 3.5 12 0 2 6 0 col 1\r\n"
    );
    let (_, header) = written("ECG,Resp\nadu,NU\n1,2\n", "1");
    assert_eq!(header, "w 1 250 1\r\nw.dat 16 200/NU 16 0 2 2 0 Resp\r\n");
    let (_, header) = written("[17:27:45.000 15/08/1994] 5\n[17:27:45.008 15/08/1994] 6\n", "-z");
    assert_eq!(header, "w 1 250 2 17:27:45 15/08/1994\r\nw.dat 16 200 16 0 5 11 0 col 1\r\n");
}

#[test]
fn flags_choose_and_scale_the_cells() {
    for (input, flags, samples) in [
        ("1.5 -1.5\n2.5 1e2\n", "", "2,-2|3,100"),
        ("1 2\n3 4\n5 6\n7 8\n", "-f 1 -t 3 1 1 0", "4,4,3|6,6,5"),
        ("1 2 3\n", "-z -x '-10 .5'", "-20,2"),
        ("1:2/3:4/", "-s : -r /", "1,2|3,4"),
        ("1 2\n3 4\n- x\n5\n6 7 8\n", "", "1,2|3,4|-32768,-32768|5,-32768|6,7"),
        ("1 -32768\n", "-O 212", "1,-32768"),
        ("0 0\n0 0\n0 0\n0 0\n0 0\n0 0\n0 0\n", "-d", "0,1|0,0|0,0|0,1|0,0|-1,0|0,-1"),
    ] {
        assert_eq!(written(input, flags).0, samples, "{input} {flags}");
    }
}

#[test]
fn a_table_as_a_spreadsheet_saves_it_gives_the_same_record() {
    let clean = "I,II\n1.5,2\n,4\n5,NA\n";
    let utf16 = "\u{feff}".encode_utf16().chain(clean.encode_utf16()).flat_map(u16::to_le_bytes);
    assert_eq!(written(clean, "-x 10").0, "15,20|-32768,40|50,-32768");
    for input in [
        clean.replace(',', ";").replace('.', ",").into_bytes(),
        clean.replace(',', "\t").replace('\n', "\r\n").into(),
        format!("\u{feff}Holter export\n\n{}", clean.trim()).into(),
        "\"I\",\" II \"\n\"1.5\",\"2\"\n\nNaN,4\n5,\n".into(),
        utf16.collect(),
    ] {
        assert_eq!(written(input, "-x 10"), written(clean, "-x 10"));
    }
}

#[test]
fn every_layout_of_rdsamp_is_read_back() {
    let shell = Shell::new();
    shell.write("in", "I,II\nuV,mV\n200,-400\n1,2\n");
    shell.ok("wrsamp -i in -o r -F 360");
    for (flags, scale) in [
        ("", 1),
        ("-v", 1),
        ("-c -v", 1),
        ("-X", 1),
        ("-p -v", 200),
        ("-pe -v", 200),
        ("-X -P", 200),
    ] {
        shell.ok(&format!("rdsamp -r r {flags} | wrsamp -z -x {scale} | cmp - r.dat"));
    }
    shell.ok("rdsamp -r r -X -p | wrsamp -z -x 200 -o w; sed 's/^w/r/' w.hea | cmp - r.hea");
}

#[test]
fn what_the_format_cannot_hold_is_refused_and_nothing_is_written() {
    for (row, flags, cause) in [
        ("32768 0", "", "does not fit format 16"),
        ("-2048 0", "-O 212", "does not fit format 212"),
        ("200 0", "-O 8", "step"),
        ("1e30 0", "-O 32", "fits no format"),
        ("12abc 0", "", "not a number"),
        ("1", "-c", "1 cell"),
    ] {
        let shell = Shell::new();
        shell.write("in", format!("1 2\n1 2\n{row}\n"));
        let message = shell.fails(1, &format!("wrsamp -i in -o w {flags}"));
        assert!(message.contains("line 3") && message.contains(cause), "{message}");
        assert_eq!(shell.ok("ls -A"), "in\n");
    }
}

#[test]
fn headings_alone_are_no_record() {
    assert!(Shell::new().fails(1, "echo time,I,II | wrsamp -o w").contains("no samples"));
}

#[test]
fn the_input_is_never_overwritten() {
    let shell = Shell::new();
    shell.write("w.dat", "1\n2\n");
    assert!(shell.fails(2, "wrsamp -i w.dat -o w").contains("is the input"));
}
