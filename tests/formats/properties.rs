//! What must hold for any content. The cases are seeded.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use wfdb_io::annotation::{Annotation, Code, Definitions, Reader};
use wfdb_io::{Format, INVALID};

use crate::common::Shell;
use crate::files::{WRITTEN, digital, encode, open, slice, write};

/// A format, each signal's samples a frame, and each signal's samples.
fn records() -> impl Strategy<Value = (u32, Vec<usize>, Vec<Vec<i32>>)> {
    (select(&WRITTEN), vec(select(&[1usize, 1, 1, 2, 3]), 1..4), 1..50usize).prop_flat_map(
        |(format, each, frames)| {
            let most = if format == 8 {
                63
            } else {
                i32::MAX >> (32 - Format::try_from(format).unwrap().bits())
            };
            let rare = select(vec![most, -most, if format == 8 { 0 } else { INVALID }]);
            let sample = prop_oneof![4 => -most..=most, 1 => rare];
            let columns: Vec<_> =
                each.iter().map(|each| vec(sample.clone(), each * frames)).collect();
            (Just(format), Just(each), columns)
        },
    )
}

fn annotations() -> impl Strategy<Value = Vec<Annotation>> {
    let gap = prop_oneof![Just(0), 1..1030i64, 0..1i64 << 34, -5000..0i64];
    let aux = prop_oneof![Just(Vec::new()), vec(any::<u8>(), 0..=255)];
    vec((gap, 0..=58u8, any::<(i8, u8, i8)>(), aux), 0..30).prop_map(|fields| {
        let mut time = 1;
        let annotation = |(gap, code, (subtyp, chan, num), aux): (i64, _, _, Vec<u8>)| {
            time += gap;
            Annotation {
                time,
                code: Code::new(code).unwrap(),
                subtyp,
                chan,
                num,
                aux: aux[..].into(),
            }
        };
        fields.into_iter().map(annotation).collect()
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 200,
        rng_seed: RngSeed::Fixed(212),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_written_record_reads_back_the_same((format, each, columns) in records()) {
        let shell = Shell::new();
        write(&shell, format, &each, &columns);
        prop_assert_eq!(digital(&shell), columns);
        prop_assert_eq!(open(&shell, "r").unwrap().verify().unwrap(), []);
    }

    #[test]
    fn blocks_of_any_size_join_to_the_whole((format, each, columns) in records(), size in 1..9u64) {
        let shell = Shell::new();
        write(&shell, format, &each, &columns);
        let last = each.len() - 1;
        let mut reader = open(&shell, "r").unwrap().reader(&[last]).unwrap();
        let (mut joined, mut block, mut start) = (Vec::<f32>::new(), Vec::new(), 0);
        while reader.read(start..start + size, &mut block).unwrap() > 0 {
            joined.extend(&block[0]);
            start += size;
        }
        prop_assert_eq!(joined.len(), columns[last].len());
        for (&found, &sample) in joined.iter().zip(&columns[last]) {
            let expected = (f64::from(sample) + 7.0) / 12.5;
            let close = (f64::from(found) - expected).abs() <= 1e-6 * expected.abs();
            let right = if sample == INVALID { found.is_nan() } else { close };
            prop_assert!(right, "{} was read as {}", sample, found);
        }
    }

    #[test]
    fn any_seek_gives_a_slice((format, each, columns) in records(), seeks in vec((0..60usize, 0..20usize), 5)) {
        let shell = Shell::new();
        write(&shell, format, &each, &columns);
        let mut reader = open(&shell, "r").unwrap().reader(&[0]).unwrap();
        for (start, length) in seeks {
            let mut block = Vec::new();
            reader.read_digital(start as u64..(start + length) as u64, &mut block).unwrap();
            let expected = columns[0].iter().skip(start * each[0]).take(length * each[0]);
            prop_assert_eq!(&block[0], &expected.copied().collect::<Vec<_>>());
        }
    }

    #[test]
    fn written_annotations_read_back_the_same(marks in annotations(), own_rate: bool) {
        let definitions = if own_rate { Definitions::with_resolution(62.4725) } else { Definitions::default() };
        let bytes = encode(&marks, &definitions);
        let reader = Reader::new(&bytes[..], "test").unwrap();
        prop_assert_eq!(reader.definitions(), &definitions);
        prop_assert_eq!(reader.map(Result::unwrap).collect::<Vec<_>>(), marks);
    }
}

#[test]
fn threads_reading_a_long_record_in_any_order_get_their_slices() {
    let wave =
        |period: i32| (0..150_000).map(|index| (index % period - period / 2).abs()).collect();
    let columns: [Vec<i32>; 2] = [wave(202), wave(778)];
    for format in [8, 212, 310] {
        let shell = Shell::new();
        write(&shell, format, &[1, 1], &columns);
        let (record, columns) = (&open(&shell, "r").unwrap(), &columns);
        std::thread::scope(|threads| {
            for start in [110_001, 0, 65_535, 32_768] {
                threads.spawn(move || {
                    let block = slice(record, start as u64..start as u64 + 39_999);
                    assert!(
                        block.iter().zip(columns).all(|(it, all)| it[..] == all[start..][..39_999])
                    );
                });
            }
        });
    }
}
