"""The recordings that the rhythm and labelling networks are fitted on, by source."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache

import numpy as np
from numpy.random import Generator

import beat_truth
import grafts
import made_rhythms
import recordings
import records
import replays
from beat_truth import NOT_ECTOPIC, Truth
from inputs import HeldOut
from made_rhythms import SINUS, Beat
from recordings import Recording
from records import Array
from stretches import UNKNOWN

#: The length of a made-up record, and of an excerpt, in s.
SECONDS = 120
#: Recordings, each with its source.
Examples = Iterator[tuple[str, Recording]]


def excerpts(rng: Generator, whole: Recording, count: int) -> Iterator[Recording]:
    """Parts of a record, more often those with ectopic beats."""
    interest = 0.05 + np.isin(whole.truth.symbols, list("AaJSVE"))
    for centre in rng.choice(whole.truth.times, count, p=interest / interest.sum()):
        yield whole.between(centre - SECONDS / 2, centre + SECONDS / 2)


@cache
def real_rhythms(fold: int) -> list[tuple[Truth, Array]]:
    """The labelled beats of the long records of `fold`, and how much interest each beat has.

    Ectopic beats have most, and the starts and ends of AF.
    """
    found = []
    for record in records.names("ltafdb", "nsrdb", "mitdb", "svdb"):
        if records.fold_of(*record) == fold and (truth := beat_truth.truth(*record)).atria.min() >= SINUS:
            in_af, edges = truth.atria > SINUS, np.diff(truth.atria, prepend=truth.atria[0]) != 0
            interest = 0.02 + np.isin(truth.symbols, list("AaS")) + 0.3 * np.isin(truth.symbols, list("VF"))
            if "/" not in truth.symbols:
                found.append((truth, np.cumsum(interest + 0.01 * in_af + 100 * edges)))
    return found


def real_rhythm(rng: Generator, fold: int) -> list[Beat]:
    """An excerpt of one of those."""
    while True:
        truth, interest = real_rhythms(fold)[rng.integers(len(real_rhythms(fold)))]
        centre = truth.times[np.searchsorted(interest, rng.uniform(0, interest[-1]))]
        part = truth.between(centre - SECONDS / 2 + 1, centre + SECONDS / 2 - 1)
        kinds = {"A": "A", "a": "A", "S": "A", "J": "A", "V": "V", "E": "V", "F": "F"}
        if len(part.times) > 40 and np.diff(part.times).max() < 4:
            return [
                Beat(time + 0.5, kinds.get(symbol, "N"), atria)
                for time, symbol, atria in zip(*part, strict=True)
            ]


def made_up(rng: Generator, _: HeldOut) -> Examples:
    """Made-up ECGs, some of which beat to real rhythms."""
    for _record in range(900):
        rhythm = made_rhythms.flutter if rng.random() < 0.08 else made_rhythms.any_rhythm
        beats = rhythm(rng, SECONDS)
        beats = made_rhythms.with_aberrancy(rng, beats) if rng.random() < 0.3 else beats
        yield "made", recordings.made(rng, beats, SECONDS)
    for fold in [*range(records.FOLDS)] * 100:
        beats = [beat._replace(symbol=beat.symbol.replace("F", "N")) for beat in real_rhythm(rng, fold)]
        yield "made", recordings.made(rng, beats, SECONDS, fold)


def replayed(rng: Generator, _: HeldOut) -> Examples:
    """Real waves that beat to real rhythms, and to made-up ones that the databases have too few of."""
    for fold in [*range(records.FOLDS)] * 750:
        if (draw := rng.random()) < 0.55:
            beats = real_rhythm(rng, fold)
        elif draw < 0.75:
            beats = made_rhythms.any_rhythm(rng, SECONDS)
        elif draw < 0.9:
            beats = made_rhythms.ventricular_runs(rng, SECONDS)
        else:
            beats = made_rhythms.late_ventricular(rng, SECONDS)
        if rng.random() < 0.35:
            beats = made_rhythms.with_aberrancy(rng, beats)
        elif rng.random() < 0.08:
            beats = made_rhythms.with_blocked_bundle(rng, beats)
        yield "replayed", replays.play(rng, beats, SECONDS, fold)


def with_found_beats(recording: Recording, inputs: HeldOut) -> Recording:
    """A record that has no beat labels, with the beats that are found in it as unknown ones."""
    times = inputs[recording.fold].rows("beats", recording.leads, recording.rate)[0]
    return replace(
        recording, truth=Truth(times, np.full(len(times), "?"), np.full(len(times), recording.truth.atria[0]))
    )


def holters(rng: Generator, _: HeldOut) -> Examples:
    """The records whose beats are labelled, as they are and in other guises."""
    for whole in recordings.all_of("mitdb", "svdb", "cpsc2021"):
        yield "holters", whole
        for _copy in range(3):
            yield "holters", recordings.in_guise(rng, whole)


def grafted(rng: Generator, inputs: HeldOut) -> Examples:
    """Excerpts of those with other beats, and of the long records of which only the rhythm is known."""
    kinds = [grafts.with_other_shapes] * 5 + [grafts.with_ectopy] * 3 + [grafts.with_pacing]
    for whole in recordings.all_of("mitdb", "svdb", "cpsc2021"):
        for excerpt in excerpts(rng, whole, 44):
            graft = kinds[rng.integers(len(kinds))]
            yield "grafted", recordings.in_guise(rng, graft(rng, excerpt), noise=0.25)
    for whole in recordings.all_of("qtdb", "perform"):
        for excerpt in excerpts(rng, whole, 12):
            excerpt = with_found_beats(excerpt, inputs)
            if len(excerpt.truth.times) > 40:
                yield "rhythms", recordings.in_guise(rng, excerpt)
                if excerpt.truth.atria[0] == SINUS:
                    yield "grafted", recordings.in_guise(rng, grafts.with_ectopy(rng, excerpt))


def short(rng: Generator, inputs: HeldOut) -> Examples:
    """Handheld strips and resting ECGs. Those in sinus rhythm also get ectopic or paced beats."""
    for source, databases, copies in (("strips", ["cinc2017"], 1), ("resting", ["rdb", "ludb"], 3)):
        for strip in recordings.all_of(*databases):
            yield source, strip
            in_sinus = strip.normal or (source == "resting" and strip.truth.atria[0] == SINUS)
            for _ in range(3 if strip.truth.atria[0] > SINUS else copies):
                if "/" in strip.truth.symbols or not in_sinus:
                    yield source, recordings.in_guise(rng, strip, most_leads=3, noise=0.15)
                elif len((found := with_found_beats(strip, inputs)).truth.times) > 5:
                    graft = grafts.with_pacing if rng.random() < 0.08 else grafts.with_ectopy
                    yield source, recordings.in_guise(rng, graft(rng, found), most_leads=3, noise=0.15)


def with_beats(inputs: HeldOut) -> Iterator[tuple[str, Recording, Array, Array]]:
    """Each example with its source, the times of the beats found in it, and their targets."""
    for make in (holters, grafted, short, made_up, replayed):
        for source, recording in make(np.random.default_rng(5), inputs):
            times = inputs[recording.fold].rows("beats", recording.leads, recording.rate)[0]
            if len(times) > 2 and len(recording.truth.times) > 1:
                targets = recording.targets(times)
                if source == "strips" and (recording.truth.atria == UNKNOWN).all():
                    # Nobody could read a rhythm or an ectopic beat in this strip, so none is to be claimed.
                    targets[:] = NOT_ECTOPIC, 0, 0
                yield source, recording, times, targets
