//! Headers as users' editors and exporters leave them.

use wfdb_io::{Clock, Date, Header, Record, SearchPath};

use crate::common::Shell;
use crate::files::{assert_says, digital, format_16, open, physical, record};

const CLEAN: &str = "r 1 360 2\nr.dat 16 100/\u{b5}V 16 0 100 300 0 lead II\n# H\u{e9}l\u{e8}ne\n";

fn parse(text: &str) -> Header {
    Header::parse(text.as_bytes()).unwrap().0
}

#[test]
fn line_ends_marks_tabs_and_encodings_read_as_the_clean_header() {
    let utf16 = "\u{feff}".encode_utf16().chain(CLEAN.encode_utf16()).flat_map(u16::to_le_bytes);
    let variants: [Vec<u8>; 9] = [
        CLEAN.replace('\n', "\r\n").into(),
        CLEAN.replace('\n', "\r").into(),
        format!("\u{feff}{CLEAN}").into(),
        CLEAN.replacen(' ', " \t", 11).into(),
        CLEAN.replace('\n', "\n\n  \n").into(),
        CLEAN.trim_end().into(),
        format!("# first\n{}", CLEAN.replacen('\n', "\n  # between\n", 1)).into(),
        CLEAN.chars().map(|latin1| latin1 as u8).collect(),
        utf16.collect(),
    ];
    for header in variants {
        let shell = record(&header, format_16(&[100, 200]));
        let record = open(&shell, "r").unwrap();
        let signal = &record.signals()[0];
        assert_eq!((signal.description.as_str(), signal.units.as_str()), ("lead II", "\u{b5}V"));
        assert_eq!(record.header().comments.last().unwrap(), "H\u{e9}l\u{e8}ne");
        assert_eq!((record.frame_rate(), physical(&record).as_str()), (360.0, "[[1.000, 2.000]]"));
    }
}

#[test]
fn a_record_opens_by_any_of_its_files_and_after_they_are_renamed() {
    let shell = Shell::new();
    shell.write("my-rec.hea", "rec.mat 1 500 2\nrec.mat 16+24\n");
    shell.write("my-rec.mat", [vec![9; 24], format_16(&[5, 6])].concat());
    for name in ["my-rec", "my-rec.hea", "my-rec.mat", "my-rec.dat", "$PWD/my-rec", "./my-rec"] {
        assert_eq!(shell.ok(&format!("rdsamp -c -r {name}")), "0,5\n1,6\n");
    }
}

#[test]
fn the_path_is_searched_in_order_with_any_separator() {
    let shell = Shell::new();
    shell.ok("mkdir a b ab; echo 'ab1 0 1' > a/ab1.hea; echo 'ab1 0 2' > b/ab1.hea; echo 'ab1 0 3' > ab/ab1.hea");
    let root = shell.path("").display().to_string();
    shell.write("list", format!("{root}b"));
    for (path, rate) in
        [("Ra Rb", 1.0), ("Rb:Ra", 2.0), ("Rnone;Rb", 2.0), ("R%2r", 3.0), ("@Rlist", 2.0)]
    {
        let path = SearchPath::parse(&path.replace('R', &root));
        assert_eq!(Record::open_in(&path, "ab1").unwrap().frame_rate(), rate);
    }
    assert_says(&shell.fails(1, "WFDB='a b' rdsamp -r x"), &["a/x.hea", "b/x.hea", "WFDB"]);
}

#[test]
fn base_times_and_dates_are_read_in_their_usual_forms() {
    for (start, ms, date) in [
        ("9:5:3", 32_703_000, None),
        ("21:42:00.125 25/4/1989", 78_120_125, Date::new(1989, 4, 25)),
        ("05-May-2020 14:50:55", 53_455_000, Date::new(2020, 5, 5)),
        ("0:0:0 0/0/0", 0, None),
    ] {
        let (header, warnings) = Header::parse(format!("r 0 250 9 {start}").as_bytes()).unwrap();
        assert_eq!((header.start_time, header.start_date, warnings), (Some(ms), date, vec![]));
    }
}

#[test]
fn an_unreadable_date_is_only_a_warning() {
    let outcome = record("r 1 250 1 10:00:00 31/02/2020\nr.dat 16", [7, 0]).run("rdsamp -r r -c");
    assert_eq!((outcome.code, outcome.stdout.as_str()), (Some(0), "0,7\n"));
    assert_says(&outcome.stderr, &["warning", "r.hea", "31/02/2020"]);
}

#[test]
fn time_strings_follow_the_calendar_and_the_counter() {
    let shell = record("r 0 100/10(5) 900000 23:59:00 28/02/2024", []);
    let clock = open(&shell, "r").unwrap().clock();
    for (text, sample) in [
        ("5", 500),
        ("2:14.87", 13_487),
        ("1:0:0", 360_000),
        ("s77", 77),
        ("c7.5", 25),
        ("e", 900_000),
        ("[23:59:30]", 3000),
        ("[0:0:0 1]", 6000),
        ("[0:0:0 1/3/2024]", 8_646_000),
    ] {
        assert_eq!(clock.parse(text).unwrap(), sample, "{text}");
    }
    assert_eq!(clock.time_of_day(6001).unwrap(), "[00:00:00.010 29/02/2024]");
    for text in ["", "-5", "1:2:3:4", "5 min", "[8:00:00]", "1e99"] {
        assert!(clock.parse(text).is_err(), "{text}");
    }
    assert_eq!(Clock::new(128.0).elapsed(460_808), "1:00:00.063");
}

#[test]
fn rate_and_length_have_their_defaults() {
    for (rest, rate) in
        [("250/360 0", 250.0), ("62.4725", 62.4725), ("", 250.0), ("3.6e2 0", 360.0)]
    {
        let shell = record(format!("r 1 {rest}\nr.dat 16"), format_16(&[1, 2, 3]));
        let record = open(&shell, "r").unwrap();
        assert_eq!((record.frame_rate(), record.frames().unwrap()), (rate, 3));
    }
}

#[test]
fn gains_and_units_give_true_microvolts() {
    for (gain, microvolts) in [
        ("", 2000.0),
        ("0", 2000.0),
        ("-100", -4000.0),
        ("34043.467(-167477)/mV", 167_877_000.0 / 34_043.467),
        ("2/uV", 200.0),
        ("1e5/V", 4000.0),
        ("100/mv 12 300", 1000.0),
    ] {
        let shell = record(format!("r 1\nr.dat 16 {gain}"), format_16(&[400]));
        let (record, mut block) = (open(&shell, "r").unwrap(), Vec::new());
        record.reader(&[0]).unwrap().read(0..1, &mut block).unwrap();
        let found = f64::from(block[0][0]) * record.signals()[0].microvolts_per_unit().unwrap();
        assert!((found / microvolts - 1.0).abs() < 1e-6, "{gain}: {found}");
    }
    assert_eq!(parse("r 1\nr.dat 16 1/mmHg").signals[0].microvolts_per_unit(), None);
}

#[test]
fn offset_skew_and_frames_combine_over_several_files() {
    let header = "r 3 250 3\nr.dat 16x2+4\nr.dat 16:1+4\nother.dat 80\n";
    let shell = record(header, format_16(&[99, 99, 1, 2, 10, 3, 4, 20, 5, 6, 30]));
    shell.write("other.dat", [128, 129, 127]);
    assert_eq!(
        digital(&shell),
        [vec![1, 2, 3, 4, 5, 6], vec![20, 30, wfdb_io::INVALID], vec![0, 1, -1]]
    );
    assert_eq!(shell.ok("rdsamp -r r -c"), "0,2,20,0\n1,4,30,1\n");
}

#[test]
fn a_damaged_header_is_refused_with_its_line_and_field() {
    for (header, parts) in [
        ("", ["r.hea", "no record line"]),
        ("r two", ["line 1", "number of signals"]),
        ("r 1 0\nr.dat 16", ["line 1", "rate"]),
        ("r 1 62,5\nr.dat 16", ["line 1", "sampling rate"]),
        ("r 1 250 -4\nr.dat 16", ["line 1", "length"]),
        ("r 2\nr.dat 16", ["says 2 signals", "has 1"]),
        ("r 1\n\nr.dat 17", ["line 3", "no format 17"]),
        ("r 1\nr.dat 16 nan", ["line 2", "gain"]),
        ("r 1\nr.dat 16 200 12 x 0 0 0 II", ["line 2", "ADC zero"]),
        ("r 2\nr.dat 16\nr.dat 212", ["r.dat", "one format"]),
        ("r 3\nr.dat 16\ns.dat 16\nr.dat 16", ["r.dat", "together"]),
    ] {
        assert_says(&record(header, [0; 8]).fails(1, "rdsamp -r r"), &parts);
    }
}
