//! Corrects P waves: removes one, moves its limits, or draws one where none was found.

use std::collections::BTreeMap;

use atria_plugins::wave::Delineation;
use atria_plugins::{BeatTime, BeatWaves, Ecg, Shape, Wave};

use super::address::nearest;
use super::{Action, Correction, Corrections, Stretch, is_within};
use crate::marks::Grid;
use crate::recording::Leads;
use crate::{Recording, Result};

/// The corrections to the P waves of some leads.
#[derive(Clone)]
pub(crate) struct PCorrections<'a> {
    table: Corrections,
    leads: &'a Leads,
    grid: Grid,
    /// Each correction to a P wave, with the one of `leads` that it is for.
    rows: Vec<(usize, &'a Correction)>,
}

/// The only one of `leads`, if there is just one.
pub(crate) fn only(leads: &[usize]) -> Option<usize> {
    leads.first().copied().filter(|_| leads.len() == 1)
}

impl Recording {
    /// The signal that the corrections to P waves name, if they name just one.
    pub(crate) fn corrected_signal(&self) -> Result<Option<usize>> {
        let named = self.corrections.rows.iter().filter_map(|row| self.signal_of(row).transpose());
        let mut signals: Vec<usize> = named.collect::<Result<_>>()?;
        signals.dedup();
        Ok(only(&signals))
    }

    /// The corrections to the P waves of `leads`. It warns of those that will have no effect.
    ///
    /// One that names no lead is for the `measured` one. A tool that treats all leads alike has none.
    pub(crate) fn p_corrections<'a>(
        &'a self,
        leads: &'a Leads,
        measured: Option<usize>,
    ) -> Result<PCorrections<'a>> {
        let mut rows = Vec::new();
        for row in self.corrections.rows.iter().filter(|row| row.action.is_on_p_wave()) {
            let lead = self.signal_of(row)?.map_or(measured, |signal| leads.lead_of(signal));
            rows.extend(lead.map(|lead| (lead, row)));
        }
        match measured {
            Some(lead) => {
                let own = Some(leads.signals()[lead]);
                let is_other = |row: &Correction| {
                    self.signal_of(row).is_ok_and(|it| it.is_some() && it != own)
                };
                let reason = format!("the lead is not {}, which is measured", leads.name(lead));
                self.warn_of_unused(is_other, &reason);
            }
            None => self.warn_of_unused(
                |row| row.action.is_on_p_wave() && row.lead.is_none(),
                "P waves are in several leads here, so the table needs a column `lead`",
            ),
        }
        Ok(PCorrections { table: self.corrections.clone(), leads, grid: self.marks_grid(), rows })
    }

    fn signal_of(&self, row: &Correction) -> Result<Option<usize>> {
        let signal = row.lead.as_deref().map(|name| self.signal(name)).transpose();
        signal.map_err(|error| self.corrections.error(row, error))
    }
}

impl PCorrections<'_> {
    /// The same, for going over some of the beats again, whose waves may then differ a little.
    pub fn skipping_misfits(&self) -> Self {
        Self { table: self.table.skipping_misfits(), ..self.clone() }
    }

    /// Corrects the `waves` in `lead` of the beats at `times`. Beats that are set to AF lose their P waves.
    pub fn apply(&self, lead: usize, times: &[BeatTime], waves: &mut [BeatWaves]) -> Result<()> {
        let af = self.table.stretches(Stretch::Af);
        for (_, waves) in times.iter().zip(&mut *waves).filter(|(it, _)| is_within(&af, it.time)) {
            waves.p = None;
        }
        let mut by_beat = BTreeMap::<usize, Vec<&Correction>>::new();
        for &(_, row) in self.rows.iter().filter(|(own, _)| *own == lead) {
            // A row without a beat here is excluded or out of range, since the beats' corrections passed.
            if let Some(beat) = nearest(times, |beat| beat.time, row.time) {
                by_beat.entry(beat).or_default().push(row);
            }
        }
        for (beat, rows) in by_beat {
            let (earlier, [own, ..]) = waves.split_at_mut(beat.min(waves.len())) else { continue };
            own.p = self.corrected(lead, own.p, &rows)?;
            make_room(earlier.last_mut(), own);
        }
        Ok(())
    }

    /// What `rows`, which do not contradict each other, make of the P wave that was `found` in `lead`.
    fn corrected(
        &self,
        lead: usize,
        found: Option<Wave>,
        rows: &[&Correction],
    ) -> Result<Option<Wave>> {
        let (mut onset, mut offset) =
            found.map_or((f64::NAN, f64::NAN), |it| (it.onset, it.offset));
        for row in rows {
            match row.action {
                Action::POnset(time) => onset = self.grid.snap(time),
                Action::POffset(time) => offset = self.grid.snap(time),
                _ => return Ok(None),
            }
        }
        if onset < offset {
            return match found.filter(|it| onset < it.peak && it.peak < offset) {
                Some(wave) => Ok(Some(Wave { onset, offset, ..wave })),
                None => self.wave_between(lead, onset, offset).map(Some),
            };
        }
        let (name, time) = (self.leads.name(lead), rows[0].time);
        let cause = match onset >= offset {
            true => format!("the P wave would start at {onset:.3} s and end at {offset:.3} s"),
            false => format!("the beat at {time} s has no P wave with two limits in {name}"),
        };
        self.table.misfit(rows[0], format!("{cause}. Give both p_onset and p_offset"))?;
        Ok(found)
    }

    /// The wave with these limits. Its peak is where `lead` is furthest from the line between them.
    fn wave_between(&self, lead: usize, onset: f64, offset: f64) -> Result<Wave> {
        let rate = self.leads.rate();
        let (first, last) = ((onset * rate).ceil() as i64, (offset * rate).floor() as i64);
        let mut block = [Vec::new()];
        self.leads.read(&[lead], first..(last + 1).max(first), &mut block)?;
        let [samples] = &block;
        let height = |k: usize| {
            let (start, end) = (samples[0], samples[samples.len() - 1]);
            samples[k] - start - (end - start) * k as f32 / (samples.len() - 1) as f32
        };
        let inner = (1..samples.len().saturating_sub(1)).filter(|&k| !height(k).is_nan());
        let furthest = inner.max_by(|&a, &b| height(a).abs().total_cmp(&height(b).abs()));
        let peak = furthest.map_or(onset.midpoint(offset), |k| (first + k as i64) as f64 / rate);
        let is_inverted = furthest.is_some_and(|k| height(k) < 0.0);
        let shape = if is_inverted { Shape::Inverted } else { Shape::Upright };
        Ok(Wave { onset, peak: self.grid.snap(peak), offset, shape })
    }
}

/// Puts back the waves that the reviewer has `seen` on the beats at `seen_times`, except in the RR
/// intervals that corrections have changed. `found` are the waves of the corrected beats at `times`.
///
/// A wave is measured with the help of many neighbours, so one added beat would move them all.
pub(crate) fn keep_seen_waves(
    times: &[BeatTime],
    found: &mut Delineation,
    seen_times: &[BeatTime],
    seen: &Delineation,
) {
    let around = |times: &[BeatTime], beat: usize| {
        [times[..beat].last(), times.get(beat + 1)].map(|other| other.map(|it| it.time))
    };
    for (beat, BeatTime { time, .. }) in times.iter().enumerate() {
        let (earlier, [own, ..]) = found.waves.split_at_mut(beat) else { continue };
        if let Ok(same) = seen_times.binary_search_by(|it| it.time.total_cmp(time)) {
            let ([before, after], [seen_before, seen_after]) =
                (around(times, beat), around(seen_times, same));
            own.qrs = seen.waves[same].qrs;
            if before == seen_before {
                (own.p, found.noise[beat]) = (seen.waves[same].p, seen.noise[same]);
            }
            if after == seen_after {
                own.t = seen.waves[same].t;
            }
        }
        make_room(earlier.last_mut(), own);
    }
}

/// Shortens the waves on either side of the P wave of `own`, since marks cannot show waves that overlap.
fn make_room(previous: Option<&mut BeatWaves>, own: &mut BeatWaves) {
    let Some(p) = own.p else { return };
    if let Some(qrs) = own.qrs.as_mut().filter(|qrs| qrs.onset < p.offset) {
        qrs.onset = p.offset;
    }
    let Some(previous) = previous else { return };
    previous.t = previous.t.filter(|t| t.peak < p.onset);
    for wave in [&mut previous.qrs, &mut previous.t].into_iter().flatten() {
        if wave.offset > p.onset {
            wave.offset = p.onset;
        }
    }
}
