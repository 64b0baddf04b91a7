//! Independent readers find in our files what we put there.

use wfdb_io::annotation::{Annotation, Code, Definitions};
use wfdb_io::{Format, INVALID};

use crate::common::Shell;
use crate::files::{WRITTEN, encode, record, write};

/// Three signals with both extremes of the format and a missing sample, of this many frames.
fn extremes(format: u32, frames: usize) -> (Shell, Vec<Vec<i32>>) {
    let most =
        if format == 8 { 60 } else { i32::MAX >> (32 - Format::try_from(format).unwrap().bits()) };
    let values = [1, most, -most, if format == 8 { 0 } else { INVALID }, -3];
    let column = |signal| values.iter().copied().cycle().skip(signal).take(frames).collect();
    let (shell, columns) = (Shell::new(), (0..3).map(column).collect::<Vec<_>>());
    write(&shell, format, &[1; 3], &columns);
    (shell, columns)
}

/// The physical values as lines of `a,b,c`.
fn rows(columns: &[Vec<i32>], missing: &str) -> String {
    let cell = |sample| {
        if sample == INVALID {
            missing.into()
        } else {
            format!("{:.3}", (f64::from(sample) + 7.0) / 12.5)
        }
    };
    let row =
        |row: usize| columns.iter().map(|it| cell(it[row])).collect::<Vec<_>>().join(",") + "\n";
    (0..columns[0].len()).map(row).collect()
}

/// A file that uses every field, and its lines of `sample type subtyp chan num aux`.
fn marks() -> (Shell, String) {
    let (own, mut definitions) = (Code::new(42).unwrap(), Definitions::with_resolution(250.0));
    definitions.codes.insert(own, ("z".into(), "our own".into()));
    let codes = [Code::WAVE_END, Code::WAVE_ONSET, Code::NORMAL, Code::RHYTHM, own];
    let mark = |index: usize| Annotation {
        time: 5 + (index as i64 / 2).pow(3) * 40,
        code: codes[index % 5],
        subtyp: index as i8 - 50,
        chan: (index * 5 % 256) as u8,
        num: (100 - index as i8) % 7,
        aux: ["", "(AB", "(AFIB x", "(N"][index % 4].into(),
    };
    let marks: Vec<_> = (0..=100).map(mark).collect();
    let line = |it: &Annotation| {
        let Annotation { time, code, subtyp, chan, num, aux } = it;
        format!("{time} {} {subtyp} {chan} {num} {}", definitions.mnemonic(*code), aux.text())
            .trim()
            .to_owned()
            + "\n"
    };
    let shell = record("r 0 250\n", []);
    shell.write("r.x", encode(&marks, &definitions));
    (shell, marks.iter().map(line).collect())
}

#[test]
fn the_wfdb_crate_reads_back_our_records() {
    for format in [16, 24, 32, 80, 212] {
        let columns = [vec![1, -100, 127, 0], vec![-127, 5, 6, 7]];
        let shell = Shell::new();
        write(&shell, format, &[1, 1], &columns);
        let record = wfdb::Record::open(shell.path("r")).unwrap();
        let frames = record.multi_signal_reader().unwrap().read_frames(4).unwrap();
        assert_eq!(frames, [[1, -127], [-100, 5], [127, 6], [0, 7]], "format {format}");
        let signal = record.signal_reader(1).unwrap();
        assert_eq!((signal.gain(), signal.baseline(), signal.units()), (12.5, -7, "uV"));
    }
}

#[test]
#[ignore = "needs python3 with wfdb"]
fn wfdb_python_reads_back_every_format_and_field() {
    let records: Vec<_> =
        WRITTEN.iter().flat_map(|&format| [7, 8].map(|frames| extremes(format, frames))).collect();
    let paths: Vec<_> =
        records.iter().map(|(shell, _)| format!("'{}'", shell.path("r").display())).collect();
    let (shell, listing) = marks();
    shell.write(
        "read.py",
        "import sys, wfdb
for path in sys.argv[1:]:
    record = wfdb.rdrecord(path)
    assert (record.fs, record.units[2], record.sig_name[2]) == (360, 'uV', 'lead 2')
    for row in record.p_signal:
        print(','.join(f'{value:.3f}' for value in row))
a = wfdb.rdann('r', 'x')
assert a.fs == 250
for fields in zip(a.sample, a.symbol, a.subtype, a.chan, a.num, a.aux_note):
    print(' '.join(map(str, fields)).strip())
",
    );
    let expected: String = records.iter().map(|(_, columns)| rows(columns, "nan")).collect();
    assert_eq!(shell.ok(&format!("python3 read.py {}", paths.join(" "))), expected + &listing);
}

#[test]
#[ignore = "needs the WFDB Software Package's programs in the folder WFDB_TOOLS"]
fn the_wfdb_software_package_reads_back_every_format_and_field() {
    let tools = std::env::var("WFDB_TOOLS").expect("set WFDB_TOOLS");
    for (format, frames) in WRITTEN.into_iter().flat_map(|format| [(format, 7), (format, 8)]) {
        let (shell, columns) = extremes(format, frames);
        // A wrong checksum would show among the rows.
        let found = shell.ok(&format!("'{tools}/rdsamp' -r r -c -p 2>&1 | cut -d, -f2-"));
        assert_eq!(found, rows(&columns, "-"), "format {format}");
    }
    let (shell, listing) = marks();
    assert_eq!(
        shell.ok(&format!("'{tools}/rdann' -r r -a x | awk '{{$1 = \"\"; print substr($0, 2)}}'")),
        listing
    );
}
