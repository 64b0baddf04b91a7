//! QRS duration and QT, over the normally conducted beats of a stretch.

use atria_plugins::measure::pwave::{Feature, Series};
use atria_plugins::{Beat, Label};

use super::statistics::Statistics;

/// The statistics of each feature of the ventricles in `series`.
///
/// A beat counts if it is `N`, in atrial fibrillation too, and if `is_clean` says that its lead is
/// clean. QT follows the heart rate over many beats, so a rate from one odd interval would spoil QTc.
/// That counts only after an interval between two `N` beats, with no blocked P wave in it.
pub(super) fn statistics(series: Series, is_clean: impl Fn(&Beat) -> bool) -> Statistics {
    let beats = series.beats();
    let is_normal = |beat: &Beat| beat.label == Label::Normal;
    let counts = Vec::from_iter(beats.iter().map(|beat| is_normal(beat) && is_clean(beat)));
    let ends_usual_interval =
        |beat: usize| beats[..beat].last().is_some_and(is_normal) && !beats[beat].after_blocked_p;
    Statistics::of(series.beats().len(), Feature::is_ventricular, |feature| {
        let needs_rate = matches!(feature, Feature::QtBazett | Feature::QtFridericia);
        let kept =
            (0..beats.len()).filter(|&it| counts[it] && (!needs_rate || ends_usual_interval(it)));
        kept.map(|beat| series.value(feature, beat)).collect()
    })
}
