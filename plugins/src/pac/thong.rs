//! Thong's patterns among labelled beats: runs, bigeminy, trigeminy, and isolated premature beats
//! in four categories (Thong et al., as reviewed by Alcaraz and Rieta, 2015).

use crate::{Beat, Label, Rhythm, SinusResponse};

/// A run, bigeminy or trigeminy has at least this many premature beats.
const LEAST_REPEATS: usize = 3;
/// The sinus node was reset if the next interval is within this many seconds of the prevalent one.
const RESET: f64 = 0.1;
/// A beat is interpolated if its two intervals add up to under this many prevalent ones.
const INTERPOLATED: f64 = 1.3;
/// A pause is full if they add up to two prevalent intervals, within this share of one.
const FULL: f64 = 0.1;
/// A beat keeps the sinus node's step when its intervals are within this share of the prevalent one.
const IN_STEP: f64 = 0.1;
/// The prevalent interval is the median of the normal intervals within this many beats.
const REACH: usize = 8;

fn is_atrial(beat: &Beat) -> bool {
    matches!(beat.label, Label::Atrial(_))
}

/// Whether `beats` are all sinus beats, with no gap before any.
fn are_normal(beats: &[Beat]) -> bool {
    beats.iter().all(|beat| {
        beat.label == Label::Normal && !beat.after_gap && beat.rhythm != Rhythm::Fibrillation
    })
}

/// The median normal interval around the beat at `index`.
fn prevalent(beats: &[Beat], index: usize) -> Option<f64> {
    let near = &beats[index.saturating_sub(REACH)..beats.len().min(index + REACH + 1)];
    let normal =
        near.windows(2).filter(|pair| pair[0].label == Label::Normal && are_normal(&pair[1..]));
    let mut intervals: Vec<f64> = normal.map(|pair| pair[1].time - pair[0].time).collect();
    intervals.sort_by(f64::total_cmp);
    intervals.get(intervals.len() / 2).copied()
}

/// The sinus beat after an interpolated one ends a short interval, and so passes for premature.
/// This labels it normal if it keeps the sinus node's step.
pub(super) fn restore_sinus_beats(beats: &mut [Beat]) {
    for index in 2..beats.len().saturating_sub(1) {
        let [before, early, own, after] = [0, 1, 2, 3].map(|k| beats[index - 2 + k]);
        if is_atrial(&early) && is_atrial(&own) && are_normal(&[before, after]) {
            let in_step = |usual: f64| {
                [own.time - before.time, after.time - own.time]
                    .iter()
                    .all(|it| (it / usual - 1.0).abs() < IN_STEP)
            };
            if prevalent(beats, index).is_some_and(in_step) {
                beats[index].label = Label::Normal;
            }
        }
    }
}

/// Sets the rhythm of beats outside fibrillation, and the category of isolated premature beats.
pub(super) fn mark(beats: &mut [Beat]) {
    for (period, rhythm) in [(1, Rhythm::Run), (2, Rhythm::Bigeminy), (3, Rhythm::Trigeminy)] {
        let mut start = 0;
        while start < beats.len() {
            let free = |beat: &Beat| is_atrial(beat) && beat.rhythm == Rhythm::Sinus;
            let repeats = |at: &usize| {
                beats.get(at + period).is_some_and(|next| free(next) && !next.after_gap)
                    && are_normal(&beats[at + 1..at + period])
            };
            let count = if free(&beats[start]) {
                (start..).step_by(period).take_while(repeats).count()
            } else {
                0
            };
            let last = start + count * period;
            if count + 1 >= LEAST_REPEATS {
                beats[start..=last].iter_mut().for_each(|beat| beat.rhythm = rhythm);
            }
            start = last + 1;
        }
    }
    for index in 0..beats.len() {
        if is_atrial(&beats[index]) {
            beats[index].label = Label::Atrial(response(beats, index));
        }
    }
}

/// The category of the premature beat at `index`, if two normal beats stand on either side.
fn response(beats: &[Beat], index: usize) -> Option<SinusResponse> {
    let around = beats.get(index.checked_sub(2)?..index + 3)?;
    let [first, before, own, after, _] = around else { return None };
    let isolated = own.rhythm == Rhythm::Sinus && !own.after_gap && first.label == Label::Normal;
    if !(isolated && are_normal(&around[1..2]) && are_normal(&around[3..])) {
        return None;
    }
    let prevalent = prevalent(beats, index)?;
    let (next, both) = (after.time - own.time, after.time - before.time);
    let shortfall = 2.0 * prevalent - both;
    Some(if both < INTERPOLATED * prevalent {
        SinusResponse::Interpolated
    } else if shortfall.abs() <= FULL * prevalent && shortfall < next - prevalent {
        SinusResponse::FullPause
    } else if next <= prevalent + RESET {
        SinusResponse::Reset
    } else {
        SinusResponse::DelayedReset
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Beats a second apart, labelled by the letters of `pattern`, after marking.
    fn marked(pattern: &str, intervals: &[(usize, f64)]) -> Vec<Beat> {
        let mut time = 0.0;
        let beat = |(index, letter)| {
            time += intervals.iter().find(|it| it.0 == index).map_or(1.0, |it| it.1);
            Beat {
                label: if letter == 'A' { Label::Atrial(None) } else { Label::Normal },
                ..Beat::at(time)
            }
        };
        let mut beats: Vec<Beat> = pattern.chars().enumerate().map(beat).collect();
        mark(&mut beats);
        beats
    }

    #[test]
    fn the_next_interval_gives_the_category() {
        use SinusResponse::*;
        for (next, expected) in
            [(0.42, Interpolated), (1.08, Reset), (1.2, DelayedReset), (1.38, FullPause)]
        {
            assert_eq!(
                marked("NNNNANNN", &[(4, 0.6), (5, next)])[4].label,
                Label::Atrial(Some(expected))
            );
        }
    }

    #[test]
    fn three_repeats_make_a_rhythm_and_no_beat_in_one_is_isolated() {
        let beats = marked("NNAANNNAAANNNANANANNNANNANNANNNANAN", &[]);
        let letter = |beat: &Beat| ['.', '2', '3', 'r', 'f'][beat.rhythm as usize];
        assert_eq!(
            String::from_iter(beats.iter().map(letter)),
            ".......rrr...22222...3333333......."
        );
        assert!(beats.iter().all(|beat| !matches!(beat.label, Label::Atrial(Some(_)))));
    }
}
