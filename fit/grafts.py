"""Gives real ECGs beats that they did not have.

The databases label the ectopic beats of some 70 people, and a network soon knows each of them.
Grafting one person's ventricular beats into another's record, and moving or reshaping a record's own
beats, gives it thousands of others.
"""

from dataclasses import replace

import numpy as np
from numpy.random import Generator
from scipy.ndimage import gaussian_filter1d
from scipy.signal import lfilter, resample_poly

import disturb
from beat_truth import Truth
from disturb import log_uniform
from donors import QRS_AND_T, BundleBlock, Donor, off_line
from made_rhythms import SINUS
from recordings import Recording
from records import Array

#: A P wave lies within these seconds of the beat.
P_WAVE = (-0.27, -0.06)
#: The mnemonics of beats that come from the sinus node.
CONDUCTED = list("NLR")


def where(chosen: Array) -> list[int]:
    """The numbers of the `chosen` beats."""
    return [int(beat) for beat in np.flatnonzero(chosen)]


class Graft:
    """A recording that is being changed, with the traits of the person whom it is to stand for."""

    def __init__(self, rng: Generator, recording: Recording) -> None:
        self.rng, self.recording, self.rate = rng, recording, recording.rate
        self.leads = recording.leads.astype(np.float32)
        self.times, self.symbols, self.atria = (column.copy() for column in recording.truth)
        self.heights = np.array([[disturb.beat_height(lead, self.rate)] for lead in self.leads])

        self.donor, self.block = (
            Donor(rng, recording.fold, self.rate, self.heights),
            BundleBlock(rng, self.heights),
        )
        self.like_ventricular, self.aberrant_size = rng.random() < 0.6, rng.uniform(0.3, 0.9)

    def span(self, time: float, seconds: tuple[float, float]) -> slice:
        """The samples within `seconds` of `time`."""
        return slice(*(int(np.clip((time + shift) * self.rate, 0, self.leads.shape[1])) for shift in seconds))

    def own_span(self, beat: int) -> slice:
        """The samples of a beat's QRS complex and T wave, short of the next beat's."""
        room = self.times[beat + 1] - self.times[beat] + QRS_AND_T[0] if beat + 1 < len(self.times) else 1
        return self.span(self.times[beat], (QRS_AND_T[0], min(QRS_AND_T[1], room)))

    def waves(self, beat: int) -> Array:
        """A beat's QRS complex and T wave, without the fast noise on the T wave, which is to stay put."""
        own = self.leads[:, self.own_span(beat)]
        smooth = gaussian_filter1d(own, 0.012 * self.rate, axis=1, mode="nearest")
        late = np.interp(np.arange(own.shape[1]) / self.rate + QRS_AND_T[0], [0.09, 0.13], [0, 1])
        return off_line(own + late * (smooth - own))

    def make_ventricular(self, beat: int, share: float = 1, size: float = 1) -> None:
        """Replaces this `share` of a beat's QRS complex and T wave by the donor's, at this `size`."""
        span, own = self.own_span(beat), self.waves(beat)
        donated = self.donor.beat()[:, : own.shape[1]]
        if donated.shape == own.shape:
            self.leads[:, span] += share * (size * off_line(donated) - own)

    def make_aberrant(self, beat: int) -> None:
        """Conducts a beat with a blocked bundle branch."""
        span, degree = self.own_span(beat), self.rng.uniform(0.5, 1.1)
        at = np.arange(span.start, span.stop) / self.rate - self.times[beat]
        self.leads[:, span] += degree * self.block.change(off_line(self.leads[:, span]), at)

    def widen_pac(self, beat: int) -> None:
        """Makes a premature atrial beat aberrant. It may then differ from a PVC by its P wave alone."""
        if self.like_ventricular:
            self.make_ventricular(beat, share=self.rng.uniform(0.5, 1), size=self.aberrant_size)
        else:
            self.make_aberrant(beat)

    def advance(self, beat: int, seconds: float, shift_rest: float) -> None:
        """Moves a beat's QRS complex and T wave `seconds` earlier, and all later beats `shift_rest`."""
        span, steps = self.own_span(beat), int(seconds * self.rate)
        moved = self.waves(beat)
        self.leads[:, span] -= moved
        # The time is taken out of the stretch that the beat has left level.
        cut = int(np.clip(shift_rest * self.rate, 0, span.stop - span.start - 1))
        step = self.leads[:, [span.stop - 1]] - self.leads[:, [span.stop - 1 - cut]]
        self.leads = np.hstack([self.leads[:, : span.stop - cut], self.leads[:, span.stop :] - step])
        self.leads[:, span.start - steps : span.stop - steps] += moved
        self.times[beat] -= steps / self.rate
        self.times[beat + 1 :] -= cut / self.rate

    def move_p_wave(self, beat: int, seconds: float, gains: Array) -> None:
        """Moves a beat's P wave `seconds` earlier, and gives it another size and sign in each lead."""
        span, steps = self.span(self.times[beat], P_WAVE), int(seconds * self.rate)
        wave = off_line(gaussian_filter1d(self.leads[:, span], 0.007 * self.rate, axis=1, mode="nearest"))
        self.leads[:, span] -= wave
        self.leads[:, span.start - steps : span.stop - steps] += gains * wave

    def result(self) -> Recording:
        """The changed recording."""
        return replace(self.recording, leads=self.leads, truth=Truth(self.times, self.symbols, self.atria))


def with_other_shapes(rng: Generator, recording: Recording) -> Recording:
    """A labelled record with another person's ventricular beats, aberrant beats or fusion beats."""
    graft = Graft(rng, recording)
    symbols, intervals = graft.symbols, np.diff(graft.times, prepend=-1)
    earliness, chance = intervals / np.roll(intervals, 1), rng.random(len(symbols))
    conducted = np.isin(symbols, CONDUCTED)
    if rng.random() < 0.7:
        for beat in where(np.isin(symbols, list("VE"))):
            graft.make_ventricular(beat)
    if rng.random() < 0.25:
        limit = np.quantile(np.append(earliness[np.isin(symbols, list("AS"))], 0), rng.uniform(0.1, 0.6))
        for beat in where(np.isin(symbols, list("AS")) & (earliness * (0.9 + 0.2 * chance) < limit)):
            graft.make_aberrant(beat)
    draw = rng.random()
    if draw < 0.3:
        for beat in where(conducted & (graft.atria == SINUS) & (chance < 0.05)):
            graft.make_ventricular(beat, share=rng.uniform(0.2, 0.65))
    elif draw < 0.45:
        # A bundle branch may fail for a while, or after a short interval in AF.
        failing = np.where(graft.atria > SINUS, earliness < 0.6, disturb.bursts(rng, len(symbols), 1) > 0.5)
        for beat in where(conducted & failing):
            graft.make_aberrant(beat)
    return graft.result()


def with_ectopy(rng: Generator, recording: Recording) -> Recording:
    """A record in sinus rhythm, some of whose beats are made premature atrial or ventricular ones."""
    graft, intervals = Graft(rng, recording), np.diff(recording.truth.times)
    usual, share = float(np.median(intervals)), log_uniform(rng, 0.03, 0.4)
    steady = np.abs(intervals / usual - 1) < 0.12
    suits = np.r_[False, False, steady[:-2] & steady[1:-1] & steady[2:], False] & (usual > 0.5)
    suits &= np.isin(graft.symbols, [*CONDUCTED, "?"]) & (graft.atria == SINUS)
    kinds, coupling = (
        rng.choice(["A", "V", "AV", "Aa", "a"], p=[0.22, 0.42, 0.1, 0.14, 0.12]),
        rng.uniform(0.5, 0.78),
    )
    p_gains = rng.choice([-1, 1, 1], (len(graft.leads), 1)) * rng.uniform(0.6, 1.6, (len(graft.leads), 1))
    longer_pr, slower = rng.uniform(-0.02, 0.06), rng.uniform(0, 0.1)
    last = len(suits)
    for beat in where(suits & (rng.random(len(suits)) < share))[::-1]:
        if beat + 1 >= last or graft.times[beat] < 1.5:
            continue
        symbol, last = rng.choice(list(kinds)), beat
        interval = usual * (coupling * (0.8 if symbol == "a" else 1) + rng.normal(0, 0.03))
        early = max(intervals[beat - 1] - max(interval, 0.33), 0.06)
        graft.symbols[beat] = symbol
        if symbol == "V":
            graft.make_ventricular(beat)
            graft.advance(beat, early, shift_rest=0 if rng.random() < 0.85 else early * rng.random())
            continue
        graft.move_p_wave(beat, early + longer_pr + (symbol == "a") * slower, p_gains)
        if symbol == "a":
            graft.widen_pac(beat)
        graft.advance(beat, early, shift_rest=early * rng.uniform(0.1, 1))
    return graft.result()


def with_pacing(rng: Generator, recording: Recording) -> Recording:
    """A record whose conducted beats are paced, throughout or at times.

    A recorder with a wide band shows each spike as it is. A tape smears it into the start of the beat.
    """
    smeared, factor = rng.random() < 0.5, int(np.ceil(rng.choice([360, 500]) / recording.rate))
    if not smeared:
        leads = resample_poly(recording.leads, factor, 1, axis=1, padtype="line")
        recording = replace(recording, leads=leads, rate=recording.rate * factor)
    graft = Graft(rng, recording)
    graft.donor.stretch *= rng.uniform(0.7, 1)
    on = disturb.bursts(rng, len(graft.times), 1, (5, 100)) > 0.5 if rng.random() < 0.4 else True
    paced = np.flatnonzero(np.isin(graft.symbols, [*CONDUCTED, "?"]) & on)
    if smeared or rng.random() < 0.8:
        for beat in paced:
            graft.make_ventricular(int(beat))
    graft.symbols[paced] = "/"

    pulses = np.zeros(graft.leads.shape[1])
    at = ((graft.times[paced] - rng.uniform(0.05, 0.09)) * graft.rate).astype(int)
    pulses[at.clip(0, len(pulses) - 1)] = rng.normal(1, 0.03 if smeared else 0.2, len(at))
    shape = [1.0, rng.uniform(-0.6, 0.8), rng.uniform(-0.2, 0.2)]
    if smeared:
        after = np.arange(0, 0.2, 1 / graft.rate)
        rise = np.exp(-(((after - 0.016) / rng.uniform(0.004, 0.008)) ** 2))
        step = np.cumsum(rise) / rise.sum() * np.exp(-after / rng.uniform(0.02, 0.07))
        shape = list(rng.uniform(0, 1) * rise + rng.uniform(0.5, 1.2) * step)
    sizes = rng.choice([-1, 1], graft.heights.shape) * np.ptp(graft.donor.beat(), axis=1, keepdims=True)
    sizes *= np.exp(rng.normal(np.log(0.6), 0.25 if smeared else 0.8, sizes.shape))
    graft.leads += sizes * lfilter(shape, [1], pulses)
    return graft.result()
