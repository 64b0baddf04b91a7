//! The order in which beats are offered for review, and the families of ectopic beats.

use atria_analysis::internal::{Family, Reason, Review, letter, review};
use atria_analysis::{Analysis, Beat, Label, Options, Recording};
use rayon::prelude::*;
use wfdb_io::Record;
use wfdb_io::annotation::Annotation;

use crate::Case;
use crate::common::database;

/// The analysis of `x`, starting from the marks of `annotator` if there is one, and its review.
fn reviewed(case: &Case, annotator: Option<&str>) -> (Analysis, Review) {
    let recording = Recording::open(case.shell.path("x").to_str().unwrap()).unwrap();
    let marks = annotator.map(|name| recording.marks(name).unwrap());
    let mut options = Options::default();
    options.marks = marks.as_ref();
    let analysis = Analysis::of(&recording, options).unwrap();
    let review = review(&analysis).unwrap();
    (analysis, review)
}

#[test]
fn planted_mistakes_and_the_edges_of_af_head_the_queue() {
    let case = Case::new("-t 5:00 --pvcs 4 --pacs 4 --af 200..260 --p-duration-sd 3");
    let pvc = case.labels.find('V').unwrap();
    let calm = |from: usize| from + case.labels[from..].find("NNNNNNNNN").unwrap() + 4;
    let (false_pac, missed, outlier) = (calm(20), calm(80), calm(140));
    let onset = format!("p_onset {}", case.times[outlier] - 0.35);
    case.write(&[
        case.at(pvc, "label N"),
        case.at(false_pac, "label A"),
        case.at(missed, "delete"),
        case.at(outlier, &onset),
    ]);
    case.shell.ok("atria -r x --corrections c.tsv --out-dir .");
    let (analysis, Review { queue, .. }) = reviewed(&case, Some("pac"));
    let reason = |beat: usize| {
        let is_it = |number: usize| (analysis.beats()[number].time - case.times[beat]).abs() < 0.01;
        queue
            .iter()
            .take(case.times.len() / 20)
            .find(|doubt| is_it(doubt.beat))
            .map(|doubt| doubt.reason)
    };
    assert_eq!([reason(pvc), reason(false_pac)], [Some(Reason::Label); 2], "{queue:?}");
    assert!(
        reason(missed + 1).is_some() && matches!(reason(outlier), Some(Reason::Outlier(_))),
        "{queue:?}"
    );
    for (edge, time) in [(Reason::AfOnset, 200.0), (Reason::AfEnd, 260.0)] {
        let beat = queue.iter().find(|doubt| doubt.reason == edge).unwrap().beat;
        assert!((analysis.beats()[beat].time - time).abs() < 3.0);
    }
    let mut beats = Vec::from_iter(queue.iter().map(|doubt| doubt.beat));
    beats.sort();
    assert!(beats.windows(2).all(|pair| pair[0] < pair[1]));
}

#[test]
fn ectopic_beats_fall_into_a_family_for_each_shape() {
    for leads in ["1", "2", "12"] {
        let case = Case::new(&format!("-t 4:00 --pvcs 9 --pacs 5 --leads {leads}"));
        let (analysis, Review { families, .. }) = reviewed(&case, None);
        let is_wide = |&beat: &usize| analysis.beats()[beat].label == Label::Ventricular;
        let found = families.iter().map(|it| Vec::from_iter(it.beats.iter().map(is_wide)));
        assert_eq!(Vec::from_iter(found), [vec![true; 9], vec![false; 5]], "{leads} leads");
        assert_eq!(families[0].shape.len(), if leads == "1" { 1 } else { 2 });
    }
}

/// The labels that are right for a reference beat, by ANSI/AAMI EC57. A fusion beat may be N or V.
fn right_labels(mnemonic: &str) -> Option<&'static str> {
    [("NLRBejn", "N"), ("AaJS", "A"), ("VEr", "V"), ("F", "NV"), ("/fQ?", "Q")]
        .into_iter()
        .find_map(|(known, right)| known.contains(mnemonic).then_some(right))
}

/// For each beat of `analysis`, the labels that the reference allows: none if it has no beat within 150 ms.
fn allowed_labels(analysis: &Analysis, record: &Record) -> Vec<&'static str> {
    let marks = record.annotations("atr").unwrap().map(Result::unwrap);
    let beat = |it: Annotation| {
        Some((it.time as f64 / record.sample_rate(), right_labels(&it.code.to_string())?))
    };
    let reference = Vec::from_iter(marks.filter_map(beat));
    let allowed = |beat: &Beat| {
        let next = reference.get(reference.partition_point(|it| it.0 < beat.time - 0.15));
        next.filter(|it| it.0 < beat.time + 0.15).map_or("", |it| it.1)
    };
    analysis.beats().iter().map(allowed).collect()
}

/// The sums over the database `name` of what `count` makes of each record's beats, review and allowed labels.
fn totals<const N: usize>(
    name: &str,
    count: impl Fn(&[Beat], Review, &[&str]) -> [usize; N] + Sync,
) -> [f64; N] {
    let folder = database(name);
    let of_record = |name: &str| {
        let record = Record::open(folder.join(name).to_str().unwrap()).unwrap();
        let analysis = Analysis::of(&record.clone().into(), Options::default()).unwrap();
        count(analysis.beats(), review(&analysis).unwrap(), &allowed_labels(&analysis, &record))
    };
    let names = std::fs::read_to_string(folder.join("RECORDS")).unwrap();
    let counts: Vec<[usize; N]> = names.par_split_whitespace().map(of_record).collect();
    std::array::from_fn(|k| counts.iter().map(|it| it[k] as f64).sum())
}

#[test]
#[ignore = "needs mitdb and svdb under ATRIA_DATA"]
fn a_twentieth_of_each_record_holds_many_of_its_wrong_labels() {
    for (name, floor) in [("mitdb", 70.0), ("svdb", 42.0)] {
        let [found, room, all] = totals(name, |beats, Review { queue, .. }, allowed| {
            let is_wrong = |&beat: &usize| !allowed[beat].contains(letter(beats[beat].label));
            let (all, head) = ((0..beats.len()).filter(is_wrong).count(), beats.len() / 20);
            [queue.iter().take(head).filter(|it| is_wrong(&it.beat)).count(), all.min(head), all]
        });
        let share = 100.0 * found / all;
        println!("{name}: {found} of {all} wrong labels, {share:.1} %; there is room for {room}");
        assert!(share >= floor);
    }
}

#[test]
#[ignore = "needs mitdb and svdb under ATRIA_DATA"]
fn a_few_families_hold_most_ectopic_beats_and_one_label_suits_each() {
    for (name, floors) in [("mitdb", [88.0, 97.0]), ("svdb", [93.0, 92.0])] {
        let [in_five, suited, all] = totals(name, |_, Review { families, .. }, allowed| {
            let suited = |family: &Family| {
                let count =
                    |label| family.beats.iter().filter(|&&it| allowed[it].contains(label)).count();
                "NAVQ".chars().map(count).max().unwrap()
            };
            let size = |family: &Family| family.beats.len();
            let five = families.iter().take(5);
            [five.clone().map(size).sum(), five.map(suited).sum(), families.iter().map(size).sum()]
        });
        let shares = [100.0 * in_five / all, 100.0 * suited / in_five];
        println!(
            "{name}: five families hold {:.1} %, and one label suits {:.1} % of those",
            shares[0], shares[1]
        );
        assert!(shares.iter().zip(floors).all(|(share, floor)| *share >= floor));
    }
}
