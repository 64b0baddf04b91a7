"""Leads with what is known of their beats, and the changes that give a record another guise."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
from numpy.random import Generator

import beat_truth
import disturb
import records
import synthetic
from beat_truth import NONE, NOT_ECTOPIC, Truth
from made_rhythms import SINUS, Beat
from records import Array

#: A detected beat is a true one if it lies within this many seconds of it.
MATCH = 0.15


@dataclass
class Recording:
    """Leads in µV and their beats. Where `complete`, a beat that `truth` lacks is a false one."""

    leads: Array
    rate: float
    truth: Truth
    fold: int
    complete: bool = True
    #: The record is known to have no ectopic beat but those in `truth`.
    normal: bool = False

    def seconds(self) -> float:
        """Its length."""
        return float(self.leads.shape[1] / self.rate)

    def between(self, start: float, end: float) -> "Recording":
        """The part from `start` to `end`."""
        first = max(int(start * self.rate), 0)
        truth = self.truth.between(first / self.rate, end)
        return replace(self, leads=self.leads[:, first : int(end * self.rate)], truth=truth)

    def faster(self, speed: float) -> "Recording":
        """The same, played at `speed`."""
        return replace(
            self, rate=self.rate * speed, truth=self.truth._replace(times=self.truth.times / speed)
        )

    def targets(self, times: Array) -> Array:
        """The targets of the beats that were detected at `times`."""
        nearest = records.nearest(self.truth.times, times)
        targets = self.truth.targets()[nearest]
        if self.normal:
            targets[self.truth.symbols[nearest] == "?", 0] = NOT_ECTOPIC
        if self.complete:
            targets[np.abs(self.truth.times[nearest] - times) > MATCH, ::2] = NONE, 0
        return targets


def read(database: str, name: str) -> Recording:
    """A record. One that has no beat marks gets an unknown beat every second."""
    (leads, rate), fold = records.ecg(database, name), records.fold_of(database, name)
    if database in ("cinc2017", "perform"):
        times = np.arange(0, leads.shape[1] / rate)
        atria = np.full(len(times), beat_truth.atria_throughout(database, name))
        normal = database == "cinc2017" and records.strip_classes()[name] == "N"
        return Recording(
            np.nan_to_num(leads), rate, Truth(times, np.full(len(times), "?"), atria), fold, False, normal
        )
    if database == "qtdb":
        # Its rhythms are not marked, but the annotators marked P waves where they saw them.
        times = records.marks(database, name, "pu0").beats()[0]
        sinus = (records.marks(database, name, "q1c").symbols == "p").sum() > 25
        truth = Truth(times, np.full(len(times), "?"), np.full(len(times), SINUS if sinus else -1))
        return Recording(leads, rate, truth, fold, False)
    return Recording(leads, rate, beat_truth.truth(database, name), fold, database not in ("rdb", "ludb"))


def all_of(*databases: str) -> Iterator[Recording]:
    """Every record of `databases`."""
    for database, name in records.names(*databases):
        recording = read(database, name)
        if len(recording.truth.times) > 2:
            yield recording


def made(rng: Generator, beats: list[Beat], seconds: float, fold: int = records.ALWAYS) -> Recording:
    """A made-up ECG with these `beats`, in a little noise."""
    ecg = synthetic.make(rng, seconds, beats)
    leads = disturb.add_noise(rng, ecg.leads, synthetic.RATE, (14, 40))
    return Recording(leads, synthetic.RATE, Truth.made(beats), fold)


def in_guise(rng: Generator, recording: Recording, most_leads: int = 2, noise: float = 0.35) -> Recording:
    """The recording in other leads and at another speed, with `noise` as the chance of added noise."""
    leads = recording.leads
    if 1 < len(leads) < 12 and rng.random() < 0.5:
        leads = disturb.mix(rng, leads, recording.rate)
    leads = leads[rng.permutation(len(leads))[: most_leads if rng.random() < 0.75 else 1]]
    if rng.random() < noise:
        leads = disturb.add_noise(rng, leads, recording.rate, (6, 26))
    return replace(recording, leads=leads).faster(float(np.exp(rng.normal(0, 0.08))))
