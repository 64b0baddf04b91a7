"""Plays one person's real waves to another's rhythm.

The resting ECGs have some 450 people's P waves, QRS complexes and T waves, but few ectopic beats. The
long records have every pattern of ectopy, but most lack a signal. Put together, they make many
patients in whom an early P wave lies on a real T wave, or goes on through a ventricular rhythm.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.random import Generator
from scipy.ndimage import gaussian_filter1d, median_filter
from scipy.signal import resample_poly

import beat_truth
import disturb
import records
import synthetic
from beat_truth import Truth
from disturb import log_uniform
from donors import QRS_AND_T, BundleBlock, Donor, off_line
from made_rhythms import SINUS, Beat
from recordings import Recording
from records import Array

RATE = synthetic.RATE
#: The seconds from a beat at which its waves are held. They reach from a long PR to a long QT.
AT = np.arange(-0.45, 0.7, 1 / RATE)
#: A QRS complex of over this many seconds has a bundle branch block.
WIDE = 0.118
#: A ventricular focus has this many different beats.
FOCUS_BEATS = 3
#: The annotator of each database's wave limits.
LIMITS = {"rdb": "seg", "ludb": "ii", "qtdb": "q1c"}


@dataclass
class Person:
    """Some beats in sinus rhythm, as arrays by beat, lead and `AT`."""

    p_waves: Array
    #: The QRS complexes with their T waves.
    complexes: Array
    interval: float
    qrs_width: float


def quietened(beat: Array, slow: Array) -> Array:
    """`beat` without fast noise in its `slow` samples, which would show where it was put in."""
    return np.asarray(
        beat + gaussian_filter1d(1.0 * slow, 2) * (gaussian_filter1d(beat, 0.007 * RATE) - beat)
    )


def person(database: str, name: str) -> Person | None:
    """The waves of a record, if it is in sinus rhythm and has four beats that are like one another."""
    times, limits = records.marks(database, name, LIMITS[database]).waves()
    whole = ~np.isnan(limits[:, [0, 1, 2, 3, 5]]).any(1)
    if whole.sum() < 4 or beat_truth.atria_throughout(database, name) or name.startswith(("AT", "SVT")):
        return None
    if database == "ludb" and "/" in beat_truth.truth(database, name).symbols:
        return None
    leads, rate = records.signals(database, name)
    leads, interval = resample_poly(leads, int(RATE), int(rate), axis=1), float(np.median(np.diff(times)))
    p_on, p_off, qrs_on, qrs_off, _, t_off = np.median(limits[whole] - times[whole, None], axis=0)
    border = max((p_off + qrs_on) / 2, qrs_on - 0.015)
    spans = [(p_on - 0.02, border), (border, min(t_off + 0.04, interval + p_on))]
    places = [round((time + AT[0]) * RATE) for time in times[whole][:10]]
    beats = [leads[:, at : at + len(AT)] for at in places if 0 <= at < leads.shape[1] - len(AT)]
    beats = [quietened(beat, (qrs_on - 0.015 > AT) | (qrs_off + 0.02 < AT)) for beat in beats]
    waves = np.zeros((2, len(beats), len(leads), len(AT)), np.float32)
    for kind, span in enumerate(spans):
        part = slice(*np.searchsorted(AT, span))
        for number, beat in enumerate(beats):
            waves[kind, number, :, part] = off_line(beat[:, part])
    if len(beats) < 4:
        return None
    usual = np.median(waves[1], axis=0)
    alike = ((waves[1] - usual) ** 2).sum((1, 2)) < 0.15 * (usual**2).sum()
    return Person(waves[0, alike], waves[1, alike], interval, qrs_off - qrs_on) if alike.sum() > 3 else None


@cache
def people(fold: int) -> list[Person]:
    """Everybody of `fold` whose waves are marked."""
    found = [person(*record) for record in records.names(*LIMITS) if records.fold_of(*record) == fold]
    return [it for it in found if it]


def resampled(waves: Array, seconds: Array) -> Array:
    """`waves`, which are held at `AT`, at other `seconds` from their beat."""
    return np.array([np.interp(seconds, AT, lead, 0, 0) for lead in waves])


class Patient:
    """A person of `fold` in one or two leads, with ectopic foci that are borrowed from others."""

    def __init__(self, rng: Generator, fold: int) -> None:
        everybody = people(fold)
        self.rng, self.own = rng, everybody[rng.integers(len(everybody))]
        self.leads = rng.permutation(self.own.complexes.shape[1])[: 2 if rng.random() < 0.8 else 1]
        self.heights = np.ptp(self.own.complexes[0, self.leads], axis=1, keepdims=True)
        self.p_gain = rng.lognormal(0, 0.3)
        self.p_height = self.p_gain * np.ptp(self.own.p_waves.mean(0), axis=1).mean()
        self.longer_pr = rng.uniform(0, 0.1) * (rng.random() < 0.15)

        self.atrial_foci = [self.atrial_focus(everybody) for _ in range(rng.integers(1, 3))]
        self.ventricular_foci = [self.ventricular_focus(fold) for _ in range(rng.choice([1, 1, 2, 3]))]
        self.retrograde_p = resampled(self.atrial_focus(everybody), AT - rng.uniform(0.3, 0.45))
        self.retrograde = rng.random() < 0.25
        #: The s that the AV node adds to the PR of a beat that comes twice too soon.
        self.decrement = log_uniform(rng, 0.01, 0.14)
        #: How the height and the length of the T wave follow the interval before it.
        self.t_gain, self.t_stretch = rng.normal(0, 0.25), rng.uniform(0, 0.2)

        self.block, self.aberrant = BundleBlock(rng, self.heights), None
        wide = [it for it in everybody if it.qrs_width > WIDE and it.complexes.shape[1] > self.leads.max()]
        if (draw := rng.random()) < 0.6:
            other = wide[rng.integers(len(wide))].complexes.mean(0)[self.leads]
            if draw < 0.45:
                other = self.ventricular_focus(fold)[0]
            self.aberrant = (
                other * log_uniform(rng, 0.5, 1.2) * self.heights.mean() / (np.ptp(other, 1).mean() + 1)
            )

    def atrial_focus(self, everybody: list[Person]) -> Array:
        """An ectopic P wave: somebody's in other leads, or the person's own. A junctional one is flat."""
        rng, draw = self.rng, self.rng.random()
        waves = everybody[rng.integers(len(everybody))].p_waves.mean(0)
        waves = waves[rng.integers(len(waves), size=len(self.leads))] / (np.ptp(waves, axis=1).mean() + 1)
        waves = waves * self.p_height * rng.choice([-1, 1], self.heights.shape)
        if draw < 0.3:
            waves = self.p_gain * self.own.p_waves.mean(0)[self.leads] + 0.4 * waves
        return resampled(waves, AT + rng.uniform(-0.02, 0.03)) * rng.uniform(0.7, 1.4) * (draw < 0.95)

    def ventricular_focus(self, fold: int) -> list[Array]:
        """A few ventricular beats of somebody in `fold`, held at `AT`."""
        donor, seconds = Donor(self.rng, fold, RATE, self.heights), np.arange(*QRS_AND_T, 1 / RATE)
        beats = [[np.interp(AT, seconds, lead, 0, 0) for lead in donor.beat(3)] for _ in range(FOCUS_BEATS)]
        return [quietened(np.array(beat), (AT < -0.08) | (AT > 0.1)) for beat in beats]

    def sinus_p(self) -> Array:
        """One of the person's own P waves."""
        waves = self.own.p_waves[self.rng.integers(len(self.own.p_waves)), self.leads]
        return np.asarray(self.p_gain * waves)

    def ventricles(self, symbol: str, focus: int, interval: float, usual: float) -> Array:
        """The QRS complex and T wave of a beat that ends `interval`, in a rhythm of `usual` intervals."""
        rng, change = self.rng, float(np.clip(interval / usual, 0.5, 1.6))
        if symbol == "V":
            return resampled(
                self.ventricular_foci[focus][rng.integers(FOCUS_BEATS)],
                self.warped(min(1, (usual / 0.6) ** 0.5)),
            )
        waves = self.own.complexes[rng.integers(len(self.own.complexes)), self.leads]
        stretch = np.clip(usual / self.own.interval, 0.3, 1.6) ** 0.45 * change**self.t_stretch
        waves = resampled(waves, self.warped(stretch))
        waves *= np.interp(AT, [0.06, 0.12], [1, change**self.t_gain * rng.lognormal(0, 0.04)])
        if symbol == "F":
            other = resampled(self.ventricular_foci[0][0], AT + rng.uniform(0, 0.02))
            return np.asarray(waves + rng.uniform(0.25, 0.7) * (other - waves))
        if symbol in "aB":
            added = self.block.change(waves, AT) if self.aberrant is None else self.aberrant - waves
            return np.asarray(waves + added * (1 if symbol == "B" else rng.uniform(0.55, 1.05)))
        return waves

    @staticmethod
    def warped(stretch: float) -> Array:
        """The seconds at which to read a beat so that its ST segment and T wave are so much longer."""
        return np.where(AT < 0.06, AT, 0.06 + (AT - 0.06) / stretch)


def play(rng: Generator, beats: list[Beat], seconds: float, fold: int) -> Recording:
    """An ECG of somebody in `fold` that has these `beats`. `B` is a sinus beat with a blocked bundle."""
    patient, truth = Patient(rng, fold), Truth.made(beats)
    intervals = np.diff(truth.times, prepend=2 * truth.times[0] - truth.times[1])
    usuals = median_filter((intervals + np.roll(intervals, 1)) / 2, 31)
    leads = np.zeros((len(patient.leads), int((seconds + 4) * RATE)))

    def add(waves: Array, time: float) -> None:
        start = (time + AT[0] + 1) * RATE
        late = start % 1
        leads[:, int(start) : int(start) + len(AT)] += (1 - late) * waves
        leads[:, int(start) + 1 : int(start) + len(AT) + 1] += late * waves

    # The sinus node goes on through ventricular beats, unless they are conducted backwards.
    last_sinus, sinus_interval, alternating = truth.times[0], usuals[0], rng.random() < 0.25
    focus, breath = 0, (rng.uniform(0, 0.12, patient.heights.shape), rng.uniform(1, 2.2))
    following = [*truth.times[1:], seconds]
    for number, ((time, symbol, atria), interval) in enumerate(zip(beats, intervals, strict=True)):
        in_run = number > 0 and beats[number - 1].symbol == "V"
        focus = focus + alternating if in_run else int(rng.geometric(0.7)) - 1
        waves = patient.ventricles(symbol, focus % len(patient.ventricular_foci), interval, usuals[number])
        add(waves * (1 + breath[0] * np.sin(breath[1] * time)), time)
        if atria != SINUS:
            last_sinus = time
        elif symbol == "V" and patient.retrograde and interval < 0.85 * sinus_interval:
            add(patient.retrograde_p, last_sinus := time)
        elif symbol == "V":
            while last_sinus + sinus_interval < following[number] - 0.3:
                add(patient.sinus_p(), (last_sinus := last_sinus + sinus_interval) - patient.longer_pr)
        elif symbol in "Aa":
            slower = patient.decrement * np.clip(2 - 2 * interval / sinus_interval, 0, 1.2)
            p_wave = patient.atrial_foci[(rng.random() < 0.25) % len(patient.atrial_foci)]
            add(p_wave, (last_sinus := time) - patient.longer_pr - slower * rng.lognormal(0, 0.2))
        else:
            add(patient.sinus_p(), (last_sinus := time) - patient.longer_pr + (symbol == "F") * 0.02)
            if number > 0 and beats[number - 1].symbol not in "VAa":
                sinus_interval += 0.4 * (min(interval, 2.0) - sinus_interval)

    leads = leads[:, int(RATE) : int((seconds + 1) * RATE)]
    clock = np.arange(leads.shape[1]) / RATE
    for lead in leads:
        if (truth.atria != SINUS).any():
            waves = synthetic.atrial_waves(rng, clock, truth.times, truth.atria, 0.23)
            lead += waves * patient.p_height * rng.uniform(0.05, 0.5)
        lead += log_uniform(rng, 2, 15) * disturb.noise(rng, len(lead), RATE, "ma ma white red")
    return Recording(disturb.add_noise(rng, leads, RATE, (18, 42)), RATE, truth, fold)
