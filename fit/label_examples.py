"""Sequences of labelled beats, with and without signals."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

import disturb
import records
import synthetic
from inputs import Inputs
from records import Array

NORMAL, ATRIAL, VENTRICULAR, NONE = range(4)
UNKNOWN = -1
NO_SIGNAL = np.zeros((1, 0))


@dataclass
class Sequence:
    """A network's inputs for successive beats, with each beat's class and whether it lies in AF."""

    rows: Array
    classes: Array
    fibrillating: Array
    database: str
    fold: int


def classes_of(symbols: Array) -> Array:
    """The class of each mnemonic. Fusion, escape and paced beats are neither A nor V."""
    groups = [np.isin(symbols, list(group)) for group in ("AaJS", "VEr", "Q?")]
    return np.select(groups, [ATRIAL, VENTRICULAR, UNKNOWN], NORMAL)


def truth(database: str, name: str) -> tuple[Array, Array, Array]:
    """A record's beat times, their classes, and whether each lies in AF."""
    marks = records.marks(database, name)
    times, symbols = marks.beats()
    classes = classes_of(symbols)
    if database != "svdb":
        return times, classes, marks.in_rhythm(times, "(AFIB", "(AFL").astype(int)
    # svdb marks no rhythms, so long stretches of supraventricular beats may be AF.
    dense = np.convolve(classes == ATRIAL, np.ones(21) / 21, "same") > 0.7
    return times, classes, np.where(dense, UNKNOWN, 0)


def made_rhythms(rng: Generator, count: int) -> Iterator[list[tuple[float, str, bool]]]:
    """Rhythms of `synthetic`, two minutes each."""
    for _ in range(count):
        if rng.random() < 0.25:
            yield synthetic.mostly_ectopic(rng, 120)
        else:
            yield synthetic.rhythm(rng, 120, 60 / disturb.log_uniform(rng, 35, 160))


def timed(rng: Generator, inputs: Inputs) -> Iterator[Sequence]:
    """The timing network's examples."""

    def sequence(times: Array, classes: Array, fibrillating: Array, database: str, fold: int) -> Sequence:
        times = times * np.exp(rng.normal(0, 0.1)) + rng.normal(0, rng.uniform(0, 0.003), len(times))
        rows = inputs.rows("timing", NO_SIGNAL, 125, np.sort(times))[1]
        return Sequence(rows, classes, fibrillating, database, fold)

    for database, name in records.names("ltafdb", "mitdb", "svdb", "cpsc2021"):
        times, classes, fibrillating = truth(database, name)
        for _ in range(1 if database == "ltafdb" else 6):
            yield sequence(times, classes, fibrillating, database, records.fold_of(database, name))
    for beats in made_rhythms(rng, 2500):
        times, symbols, fibrillating = map(np.array, zip(*beats, strict=True))
        yield sequence(times, classes_of(symbols), fibrillating.astype(int), "synthetic", records.ALWAYS)


@dataclass
class Recording:
    """Leads with the true beats in them."""

    leads: Array
    rate: float
    beats: tuple[Array, Array, Array]
    database: str
    fold: int


def recordings(rng: Generator) -> Iterator[Recording]:
    """Real records in several guises, and synthetic ones, some of which beat to ltafdb's rhythms."""
    for database, name in records.names("mitdb", "svdb", "cpsc2021"):
        times, classes, fibrillating = truth(database, name)
        for guise in range(8):
            leads, rate = records.signals(database, name)
            speed = float(np.exp(rng.normal(0, 0.08))) if guise else 1
            if guise in (1, 2, 3):
                leads = disturb.mix(rng, leads, rate)
            if guise in (4, 5):
                leads = leads[guise - 4][None]
            if guise in (3, 6, 7):
                leads = disturb.add_noise(rng, leads, rate, (6, 24))
            beats = (times / speed, classes, fibrillating)
            yield Recording(leads, rate * speed, beats, database, records.fold_of(database, name))

    rhythms = [(beats, records.ALWAYS) for beats in made_rhythms(rng, 600)]
    for database, name in records.names("ltafdb"):
        times, classes, fibrillating = truth(database, name)
        interest = 0.02 + (classes == ATRIAL) + 0.03 * fibrillating + 0.2 * (classes == VENTRICULAR)
        for centre in rng.choice(times, 30, p=interest / interest.sum()):
            part = np.flatnonzero(np.abs(times - centre) < 59)
            chosen = [
                (times[k] - centre + 60, "NAV"[max(classes[k], 0)], bool(fibrillating[k])) for k in part
            ]
            rhythms += [(chosen, records.fold_of(database, name))] * (len(chosen) > 40)
    for chosen, fold in rhythms:
        made = synthetic.make(rng, 120, chosen)
        leads = disturb.add_noise(rng, made.leads, synthetic.RATE, (14, 40))
        beats = (made.times, classes_of(made.symbols), made.fibrillating.astype(int))
        yield Recording(leads, synthetic.RATE, beats, "synthetic", fold)


def detected(recording: Recording, inputs: Inputs) -> tuple[Array, Array, Array]:
    """The beats that `ptqrs` finds, with the labels of the true beats that they match."""
    true_times, classes, fibrillating = recording.beats
    times = inputs.rows("beats", recording.leads, recording.rate)[0]
    nearest = records.nearest(true_times, times)
    matched = np.abs(true_times[nearest] - times) < 0.15
    return times, np.where(matched, classes[nearest], NONE), fibrillating[nearest]
