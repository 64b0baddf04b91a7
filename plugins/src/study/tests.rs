//! Figures with nine digits are SciPy's and scikit-learn's on the same numbers.

use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;

use super::*;

const CLASSIFIERS: [Classifier; 3] =
    [Classifier::Threshold, Classifier::Tree, Classifier::StepwiseDiscriminant];
const FOLDS: Folds = Folds::Stratified { folds: 5, repeats: 3, seed: 1 };

fn sequence(count: usize, k: usize, shift: f64) -> Vec<f64> {
    (0..count)
        .map(|i| ((i * i * k + i * 37) % 101 + i * k * 7 % 53) as f64 / 10.0 + shift)
        .collect()
}

fn grouped(sizes: &[usize], paired: bool) -> Dataset {
    let rows = |(group, &size): (usize, &usize)| {
        (0..size).map(move |k| (group, if paired { k } else { 1000 * group + k }))
    };
    let names = ["a", "b", "c"].into_iter().take(sizes.len()).map(String::from).collect();
    Dataset::new(names, sizes.iter().enumerate().flat_map(rows))
}

fn compared(groups: &[Vec<f64>], paired: bool) -> Comparison {
    compare(&grouped(&groups.iter().map(Vec::len).collect::<Vec<_>>(), paired), &groups.concat())
}

#[track_caller]
fn assert_near(found: [f64; 2], expected: [f64; 2]) {
    assert!(found.iter().zip(expected).all(|(a, b)| (a / b - 1.0).abs() < 1e-7), "{found:?}");
}

#[track_caller]
fn assert_test(groups: &[Vec<f64>], paired: bool, test: Test, expected: [f64; 2]) {
    let outcome = compared(groups, paired).overall.unwrap();
    assert_eq!(outcome.test, test);
    assert_near([outcome.statistic, outcome.p], expected);
}

#[test]
fn independent_groups_get_the_test_and_the_p_that_scipy_gives() {
    let (a, b) = (sequence(20, 3, 0.0), sequence(24, 5, 1.5));
    assert_test(&[a.clone(), b.clone()], false, Test::Student, [-0.737048585, 4.651904258e-01]);
    let narrow = a.iter().map(|x| x.round_ties_even()).collect();
    let wide = b.iter().map(|x| (x * 4.0).round_ties_even() - 20.0).collect();
    assert_test(&[narrow, wide], false, Test::MannWhitney, [149.0, 3.277438458e-02]);
    let few = [
        vec![1., 2., 4., 8., 9., 11., 12.],
        vec![-90., -50., 5., 60., 95., 140., 170., 230., 300.],
    ];
    assert_test(&few, false, Test::MannWhitney, [18.0, 1.737762238e-01]);
    assert_test(&[a, b, sequence(18, 11, 3.0)], false, Test::Anova, [0.477939675, 6.224391804e-01]);
}

#[test]
fn repeated_subjects_get_the_paired_test_that_scipy_gives() {
    assert_test(
        &[sequence(20, 3, 0.0), sequence(20, 5, 1.5)],
        true,
        Test::PairedStudent,
        [-1.01127172, 3.245923363e-01],
    );
    let skewed = |count: i32, divisor: i32| {
        let size = |k: i32| (k + 1) * if k >= count - 2 { 1000 } else { 1 } / divisor;
        let differences =
            (0..count).map(|k| f64::from(if k % 3 == 0 { -size(k) } else { size(k) }));
        [differences.collect(), vec![0.0; count as usize]]
    };
    assert_test(&skewed(20, 1), true, Test::Wilcoxon, [70.0, 2.024497986e-01]);
    assert_test(&skewed(30, 2), true, Test::Wilcoxon, [135.0, 7.432749037e-02]);
    // Between groups 14, error 10/3, with 2 and 4 degrees of freedom: p = (1 + F/2)⁻².
    let three = [vec![1.0, 12.0, 20.0], vec![3.0, 11.0, 22.0], vec![4.0, 14.0, 24.0]];
    assert_test(&three, true, Test::RepeatedAnova, [8.4, 5.2f64.powi(-2)]);
}

#[test]
fn a_constant_feature_or_a_lone_subject_has_no_test() {
    assert!(compared(&[vec![2.0; 5], vec![2.0; 5]], false).overall.is_none());
    assert!(compared(&[vec![1.0, f64::NAN], vec![2.0, 3.0]], false).overall.is_none());
}

#[test]
fn holm_multiplies_by_the_tests_left_and_never_reorders() {
    assert_eq!(holm(&[0.04, 0.01, 0.03, 0.5]), [0.09, 0.04, 0.09, 0.5]);
}

#[test]
fn wilsons_interval_for_20_of_25_is_61_to_91_percent() {
    assert_eq!(wilson(0.8, 25).map(|limit| (limit * 1000.0).round()), [609.0, 911.0]);
}

#[test]
fn fitted_models_have_the_accuracy_and_area_of_scikit_learns() {
    let mut data = grouped(&[30, 30], false);
    data.push("x", [sequence(30, 3, 0.0), sequence(30, 5, 4.0)].concat());
    let fitted = |data: &Dataset, classifier| {
        let fit = Validation::apparent(&Model::fit(data, Recipe::new(classifier)), data)
            .performance(data);
        [fit.accuracy, fit.auc]
    };
    assert_near(fitted(&data, Classifier::Threshold), [0.716666667, 0.718333333]);
    data.push("y", [sequence(30, 7, 0.0), sequence(30, 13, 2.5)].concat());
    assert_near(fitted(&data, Classifier::Tree), [0.85, 0.929444444]);
    assert_near(fitted(&data, Classifier::StepwiseDiscriminant), [0.75, 0.805555556]);
}

/// Adds columns of standard normal noise. `effect` shifts the last by that much a group.
fn with_noise(
    mut data: Dataset,
    names: impl Iterator<Item = String>,
    effect: f64,
    seed: u64,
) -> Dataset {
    let mut random = rand_chacha::ChaCha8Rng::seed_from_u64(seed);
    for name in names {
        data.push(&name, data.group.iter().map(|_| random.sample(StandardNormal)).collect());
    }
    let last = data.columns.last_mut().unwrap();
    last.values.iter_mut().zip(&data.group).for_each(|(x, &group)| *x += effect * group as f64);
    data
}

fn accuracy(data: &Dataset, recipe: Recipe) -> f64 {
    cross_validate(data, recipe, FOLDS).performance(data).accuracy
}

fn recipes() -> impl Iterator<Item = Recipe> {
    let selecting = Recipe { select_by_correlation: true, ..Recipe::new(Classifier::Tree) };
    CLASSIFIERS.map(Recipe::new).into_iter().chain([selecting])
}

#[test]
fn on_200_columns_of_noise_every_model_is_at_chance() {
    for recipe in recipes() {
        let noise = |seed| {
            with_noise(grouped(&[30, 30], false), (0..200).map(|k| k.to_string()), 0.0, seed)
        };
        let mean = (0..6).map(|seed| accuracy(&noise(seed), recipe)).sum::<f64>() / 6.0;
        assert!((mean - 0.5).abs() < 0.08, "{recipe:?}: {mean}");
    }
}

#[test]
fn every_model_finds_a_planted_effect_in_two_or_three_groups() {
    for (recipe, sizes) in recipes().flat_map(|recipe| [(recipe, &[30; 2][..]), (recipe, &[30; 3])])
    {
        let mut data = with_noise(grouped(sizes, false), (0..50).map(|k| k.to_string()), 4.0, 1);
        data.columns[49].values[0] = f64::NAN;
        assert!(accuracy(&data, recipe) > 0.88, "{recipe:?} {sizes:?}");
        assert!(Model::fit(&data, recipe).features().contains(&"49"));
    }
}

#[test]
fn a_radius_chosen_on_all_rows_flatters_and_one_chosen_in_the_folds_does_not() {
    let (recipe, mut honest, mut flattered) = (Recipe::new(Classifier::Threshold), 0.0, 0.0);
    for seed in 0..40 {
        let data =
            with_noise(grouped(&[20, 20], false), (0..100).map(|r| format!("ctm@{r}")), 0.0, seed);
        honest += accuracy(&data, recipe) / 40.0;
        flattered += accuracy(&data.with_best_settings(), recipe) / 40.0;
    }
    assert!(honest < 0.55 && flattered > 0.6, "{honest} {flattered}");
}

#[test]
fn each_row_is_held_out_once_with_its_whole_subject_in_balanced_folds() {
    let mut data =
        Dataset::new(vec!["a".into(), "b".into()], (0..60).map(|row| (row / 30, row / 3)));
    data.push("x", sequence(60, 3, 0.0));
    for (folds, size) in [(FOLDS, 12), (Folds::LeaveOneOut, 3)] {
        for repeat in cross_validate(&data, Recipe::new(Classifier::Tree), folds).repeats {
            let mut seen = std::collections::BTreeSet::new();
            for fold in repeat {
                let rows: Vec<usize> = fold.iter().map(|&(row, _)| row).collect();
                assert!(rows.len() == size && rows.iter().all(|row| rows.contains(&(row / 3 * 3))));
                assert!(size == 3 || data.counts(rows.iter().copied()) == [6, 6]);
                seen.extend(rows);
            }
            assert_eq!(seen.len(), 60);
        }
    }
}

#[test]
fn correlation_selection_takes_two_independent_signs_and_not_a_copy_or_noise() {
    let mut data = grouped(&[200, 200], false);
    for (seed, (name, effect)) in (0..).zip([("a", 1.5), ("b", 1.5), ("noise", 0.0)]) {
        data = with_noise(data, [name.to_owned()].into_iter(), effect, seed);
    }
    data.push("copy", data.columns[0].values.clone());
    let mut chosen = select::by_correlation(&data);
    chosen.sort_unstable();
    assert_eq!(chosen, [0, 1]);
}
