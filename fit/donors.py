"""Real ventricular beats, as another person's leads would see them."""

from functools import cache

import numpy as np
from numpy.random import Generator
from scipy.signal.windows import tukey

import recordings
from disturb import log_uniform
from recordings import Recording
from records import Array

#: A QRS complex and its T wave lie within these seconds of the beat.
QRS_AND_T = (-0.11, 0.42)


@cache
def with_ventricular_beats(fold: int) -> list[tuple[Recording, Array]]:
    """The records of `fold` that have ventricular beats, with the times of those that stand alone."""
    found = []
    for recording in recordings.all_of("mitdb", "svdb"):
        times, symbols, _ = recording.truth
        alone = times[1:-1][(symbols[1:-1] == "V") & (np.diff(times)[1:] > 0.6) & (np.diff(times)[:-1] > 0.4)]
        if recording.fold == fold and len(alone) > 3:
            found.append((recording, alone))
    return found


@cache
def fade(length: int) -> Array:
    """1, but for the first and last twentieth of `length`, where it falls to 0."""
    return np.asarray(tukey(length, 0.1))


def off_line(part: Array) -> Array:
    """`part` less the straight line between its ends, and faded out at both."""
    length = part.shape[1]
    if length < 4:
        return np.zeros_like(part)
    first, last = (part[:, :1] + part[:, 1:2]) / 2, (part[:, -2:-1] + part[:, -1:]) / 2
    return np.asarray((part - first - (last - first) * np.arange(length) / (length - 1)) * fade(length))


class Donor:
    """One ventricular focus of somebody in `fold`, seen by leads at `rate` whose beats have `heights`."""

    def __init__(self, rng: Generator, fold: int, rate: float, heights: Array) -> None:
        known = with_ventricular_beats(fold)
        self.rng, self.rate, (self.recording, self.times) = rng, rate, known[rng.integers(len(known))]
        self.first, self.stretch = rng.integers(len(self.times)), rng.lognormal(0, 0.1)
        self.view = rng.standard_normal((len(heights), 2)) * heights
        self.view *= log_uniform(rng, 0.5, 1.8) / (np.abs(self.beat(1)).max() + 1) * heights.max() / 1.3

    def beat(self, choices: int = 6) -> Array:
        """One of a few successive beats, over `QRS_AND_T`."""
        time = self.times[(self.first + self.rng.integers(choices)) % len(self.times)]
        at = (time + np.arange(*QRS_AND_T, 1 / self.rate) * self.stretch) * self.recording.rate
        first = max(int(at[0]), 0)
        near = self.recording.leads[:, first : int(at[-1]) + 2]
        beat = [np.interp(at - first, np.arange(len(lead)), lead) for lead in near]
        return np.asarray(self.view @ off_line(np.array(beat)))


class BundleBlock:
    """A bundle branch that fails: the complex starts as it did, loses some of its peak and ends slowly."""

    def __init__(self, rng: Generator, heights: Array) -> None:
        self.late_lobe = rng.uniform(-0.7, 0.7, heights.shape) * heights
        self.kept, self.delay = rng.uniform(0.3, 1.1, heights.shape), rng.uniform(0.05, 0.1)

    def change(self, waves: Array, at: Array) -> Array:
        """What it adds to the `waves` of a beat, whose samples lie `at` these seconds from the beat."""
        lobe = np.sin(np.pi * np.interp(at, [-0.005, self.delay + 0.02], [0, 1])) ** 2
        t_wave = np.sin(np.pi * np.interp(at, [0.12, 0.38], [0, 1])) ** 2
        peak = np.interp(at, [-0.03, -0.005, 0.04, 0.08], [0, 1, 1, 0])
        return np.asarray((self.kept - 1) * peak * waves + self.late_lobe * (lobe - 0.25 * t_wave))
