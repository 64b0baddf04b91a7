//! Annotation files: their layout, their definitions, and damage.

use wfdb_io::ErrorKind;
use wfdb_io::annotation::{Annotation, Code, Definitions, Reader};

use crate::files::{assert_says, encode, record};

fn read(bytes: &[u8]) -> Vec<wfdb_io::Result<Annotation>> {
    Reader::new(bytes, "r.x").unwrap().collect()
}

#[test]
fn every_field_has_the_layout_that_the_format_describes() {
    let marks = [
        Annotation::new(1023, Code::NORMAL),
        Annotation {
            time: 2047,
            code: Code::RHYTHM,
            subtyp: -50,
            chan: 2,
            num: 3,
            aux: "(AB".into(),
        },
    ];
    let words: [u16; 12] =
        [0x07ff, 0xec00, 0, 1024, 0x7000, 0xf7ce, 0xf802, 0xf003, 0xfc03, 0x4128, 0x42, 0];
    let bytes: Vec<u8> = words.iter().flat_map(|word| word.to_le_bytes()).collect();
    assert_eq!(encode(&marks, &Definitions::default()), bytes);
    assert_eq!(read(&bytes).into_iter().map(Result::unwrap).collect::<Vec<_>>(), marks);
}

#[test]
fn an_empty_file_is_valid() {
    assert!(read(&[]).is_empty() && read(&[0, 0]).is_empty());
}

#[test]
fn a_file_cut_anywhere_gives_what_came_before_and_then_an_error() {
    let marks = [Annotation::new(5, Code::NORMAL), Annotation::new(5000, Code::PVC)];
    let bytes = encode(&marks, &Definitions::default());
    for length in 1..bytes.len() {
        let mut items = read(&bytes[..length]);
        assert_eq!(items.pop().unwrap().unwrap_err().kind(), ErrorKind::Truncated);
        let whole = usize::from(length >= 2) + usize::from(length >= 10);
        assert_eq!(items.into_iter().map(Result::unwrap).collect::<Vec<_>>(), marks[..whole]);
    }
    let shell = record("r 0 250", []);
    shell.write("r.x", &bytes[..11]);
    let outcome = shell.run("rdann -r r -a x");
    assert_eq!((outcome.code, outcome.stdout.lines().count()), (Some(1), 2));
    assert_says(&outcome.stderr, &["r.x", "end mark", "byte 10"]);
}

#[test]
fn a_files_own_resolution_and_codes_are_used_and_survive_editing() {
    let (code, mut definitions) = (Code::new(42).unwrap(), Definitions::with_resolution(1000.0));
    definitions.codes.insert(code, ("z".into(), "a beat of our own".into()));
    let bytes = encode(&[Annotation::new(2002, code)], &definitions);
    let reader = Reader::new(&bytes[..], "r.x").unwrap();
    assert_eq!(reader.definitions(), &definitions);
    assert_eq!(reader.rescaled(250.0, 500.0).next().unwrap().unwrap().time, 1001);

    let shell = record("r 0 250", []);
    shell.write("r.x", bytes);
    assert_eq!(shell.ok("rdann -r r -a x -p z"), "    0:02.002      501     z    0    0    0\n");
    let copy = shell.ok("rdann -r r -a x -f 0 | wrann -r r -a y; rdann -r r -a y");
    assert_eq!(copy, "    0:02.004      501     z    0    0    0\n");
}

#[test]
fn the_aha_tape_format_is_not_mistaken_for_the_usual_one() {
    let entry = |serial| [0, b'N', 0, 0, 9, serial, serial, 0, 0, 0, 0, 0, 0, 0, 0, 0];
    assert_says(
        &read(&[entry(1), entry(2)].concat())[0].as_ref().unwrap_err().to_string(),
        &["r.x", "AHA"],
    );
}
