"""Fits the labelling and rhythm networks: beat classes on mitdb, svdb and cpsc2021, rhythms on
cinc2017, rdb, ludb, qtdb and perform as well, and both on grafted beats and on made-up records."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import chain, groupby

import numpy as np
import torch
from numpy.random import Generator
from torch import Tensor

import beat_truth
import grafts
import made_rhythms
import networks
import recordings
import records
import training
from beat_truth import FIBRILLATING, NOT_ECTOPIC, PACED, Truth
from inputs import HeldOut
from made_rhythms import SINUS, Beat
from recordings import Recording
from records import Array
from stretches import UNKNOWN, Sequence, Stretches

#: The rhythm network's inputs, which are the first of the labelling network's.
RHYTHM_INPUTS = 26
#: For each source of beats: how many stretches of it are in a batch, and how many beats in a stretch.
LABEL_BATCH = {
    "holters": (15, 64),
    "grafted": (15, 64),
    "made": (3, 64),
    "strips": (18, 40),
    "resting": (4, 40),
}
RHYTHM_BATCH = {
    "holters": (3, 96),
    "grafted": (2, 96),
    "made": (3, 96),
    "rhythms": (2, 96),
    "strips": (36, 40),
    "resting": (20, 24),
}
#: The length of a made-up record, and of an excerpt, in s.
SECONDS = 120
#: The sources whose records last under a minute. Each of those is drawn as often as any other.
SHORT = ("strips", "resting")
#: Recordings, each with its source.
Examples = Iterator[tuple[str, Recording]]


def excerpts(rng: Generator, whole: Recording, count: int) -> Iterator[Recording]:
    """Parts of a record, more often those with ectopic beats."""
    interest = 0.05 + np.isin(whole.truth.symbols, list("AaJSVE"))
    for centre in rng.choice(whole.truth.times, count, p=interest / interest.sum()):
        yield whole.between(centre - SECONDS / 2, centre + SECONDS / 2)


def made_up(rng: Generator, _: HeldOut) -> Examples:
    """Made-up ECGs, some of which beat to the rhythms of ltafdb and of healthy people."""
    for _record in range(900):
        rhythm = made_rhythms.flutter if rng.random() < 0.08 else made_rhythms.any_rhythm
        beats = rhythm(rng, SECONDS)
        yield (
            "made",
            recordings.made(
                rng, made_rhythms.with_aberrancy(rng, beats) if rng.random() < 0.3 else beats, SECONDS
            ),
        )
    for database, name in records.names("ltafdb", "nsrdb"):
        truth = beat_truth.truth(database, name)
        interest = 0.02 + (truth.symbols == "A") + 0.03 * (truth.atria > SINUS) + 0.2 * (truth.symbols == "V")
        for centre in rng.choice(truth.times, 25, p=interest / interest.sum()):
            part = truth.between(centre - SECONDS / 2 + 1, centre + SECONDS / 2 - 1)
            beats = [
                Beat(time + 0.5, symbol if symbol in "AV" else "N", atria)
                for time, symbol, atria in zip(*part, strict=True)
            ]
            if len(beats) > 40:
                yield "made", recordings.made(rng, beats, SECONDS, records.fold_of(database, name))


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


def gather(inputs: HeldOut, *makers: Callable[[Generator, HeldOut], Examples]) -> dict[str, list[Sequence]]:
    """The network's inputs for the beats that are found in each example of `makers`, by source."""
    sequences: dict[str, list[Sequence]] = defaultdict(list)
    for source, recording in chain(*(make(np.random.default_rng(5), inputs) for make in makers)):
        held_out = inputs[recording.fold]
        times = held_out.rows("beats", recording.leads, recording.rate)[0]
        if len(times) > 2 and len(recording.truth.times) > 1:
            rows = held_out.rows("labels", recording.leads, recording.rate, times)[1]
            targets = recording.targets(times)
            if source == "strips" and (recording.truth.atria == UNKNOWN).all():
                # Nobody could read a rhythm or an ectopic beat in this strip, so none is to be claimed.
                targets[:] = NOT_ECTOPIC, 0, 0
            chances = np.full(len(times), 1 / len(times)) if source in SHORT else beat_truth.chances(targets)
            sequences[source].append(Sequence(rows, targets, chances, recording.fold))
    return sequences


def fitted(
    network: networks.Sequence,
    sources: list[tuple[Stretches, int]],
    loss_of: Callable[[Tensor, Tensor], Tensor],
    steps: int,
) -> networks.Sequence:
    """`network` with the least `loss_of` its outputs and targets, on so many stretches of each source."""

    def loss() -> Tensor:
        drawn, total = [stretches.draw(count) for stretches, count in sources], torch.zeros(())
        # Stretches of one length are run together, which is quicker.
        for _, alike in groupby(drawn, key=lambda batch: batch[0].shape[1]):
            rows, inside, targets = map(torch.cat, zip(*alike, strict=True))
            total += loss_of(network(training.blurred(rows, 0.13), inside), targets) * inside.numel()
        return total / sum(stretches.length * count for stretches, count in sources)

    training.train(network, loss, steps=steps, rate=6e-3, decay=0.15)
    return network


def fit_labels(sequences: dict[str, list[Sequence]], model: str) -> networks.Sequence:
    """The labelling network, fitted on all but the fold `model`."""

    def loss_of(outputs: Tensor, targets: Tensor) -> Tensor:
        # Its odds of AF only place the edges of the episodes that the rhythm network finds.
        in_af = beat_truth.binary_loss(outputs[..., FIBRILLATING], targets[..., 1])
        paced = beat_truth.binary_loss(outputs[..., PACED], targets[..., 2])
        return beat_truth.class_loss(outputs, targets, atrial_weight=1.2) + 0.05 * in_af + 0.3 * paced

    sources = [
        (Stretches(sequences[it], model, length), count) for it, (count, length) in LABEL_BATCH.items()
    ]
    network = networks.Sequence(sources[0][0].rows.shape[1], PACED + 1, hidden=64)
    return fitted(network, sources, loss_of, steps=4500)


def fit_rhythm(sequences: dict[str, list[Sequence]], model: str) -> networks.Sequence:
    """The rhythm network, fitted on all but the fold `model`."""

    def for_rhythm(source: str) -> list[Sequence]:
        # Few of the long records have AF, so it is drawn more often, and a whole record counts for less.
        def chances(it: Sequence) -> Array:
            weights = (1 + 2 * (it.targets[:, 1] == 1)) / np.sqrt(max(len(it.rows), 150))
            return it.chances if source in SHORT else np.asarray(it.chances * weights)

        return [replace(it, rows=it.rows[:, :RHYTHM_INPUTS], chances=chances(it)) for it in sequences[source]]

    def loss_of(outputs: Tensor, targets: Tensor) -> Tensor:
        return beat_truth.binary_loss(outputs[..., 0], targets[..., 1])

    sources = [
        (Stretches(for_rhythm(it), model, length), count) for it, (count, length) in RHYTHM_BATCH.items()
    ]
    return fitted(networks.Sequence(RHYTHM_INPUTS, 1), sources, loss_of, steps=1500)


if __name__ == "__main__":
    work, chosen = training.arguments(__doc__)
    gathered = gather(HeldOut(work), holters, grafted, short, made_up)
    for name in chosen:
        training.save(work / name / "rhythm.bin", fit_rhythm(gathered, name))
        training.save(work / name / "labels.bin", fit_labels(gathered, name))
