"""Fits the labelling and rhythm networks: beat classes on mitdb, svdb and cpsc2021, rhythms on
cinc2017, rdb, ludb, qtdb and perform as well, and both on grafted, replayed and made-up records."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from itertools import groupby

import numpy as np
import torch
from torch import Tensor

import beat_examples
import beat_truth
import networks
import training
from beat_truth import FIBRILLATING, PACED
from inputs import HeldOut
from records import Array
from stretches import Sequence, Stretches

#: The rhythm network's inputs, which are the first of the labelling network's.
RHYTHM_INPUTS = 26
#: The labelling network's inputs from this one on compare shapes.
FIRST_SHAPE = 32
#: The share of those that is hidden from it in each stretch. It then calls fewer normal beats ventricular.
HIDDEN = 0.15
#: For each source of beats: how many stretches of it are in a batch, and how many beats in a stretch.
LABEL_BATCH = {
    "holters": (13, 64),
    "grafted": (11, 64),
    "replayed": (10, 64),
    "made": (2, 64),
    "strips": (18, 40),
    "resting": (4, 40),
}
RHYTHM_BATCH = {
    "holters": (3, 96),
    "grafted": (2, 96),
    "replayed": (6, 96),
    "made": (2, 96),
    "rhythms": (2, 96),
    "strips": (36, 40),
    "resting": (20, 24),
}
#: The sources whose records last under a minute. Each of those is drawn as often as any other.
SHORT = ("strips", "resting")


def gather(inputs: HeldOut) -> dict[str, list[Sequence]]:
    """The labelling network's inputs for every example, by source."""
    sequences: dict[str, list[Sequence]] = defaultdict(list)
    for source, recording, times, targets in beat_examples.with_beats(inputs):
        rows = inputs[recording.fold].rows("labels", recording.leads, recording.rate, times)[1]
        sequences[source].append(Sequence(rows, targets, chances(source, targets), recording.fold))
    return sequences


def chances(source: str, targets: Array) -> Array:
    """How often to draw each beat of a record."""
    return np.full(len(targets), 1 / len(targets)) if source in SHORT else beat_truth.chances(targets)


def partly_hidden(rows: Tensor) -> Tensor:
    """Stretches of the labelling network's inputs, blurred, and each without some of its shapes."""
    blurred = training.blurred(rows, 0.1)
    kept = (torch.rand(len(rows), 1, rows.shape[2]) > HIDDEN) / (1 - HIDDEN)
    kept[..., :FIRST_SHAPE] = 1
    return blurred * kept


def fitted(
    network: networks.Sequence,
    sources: list[tuple[Stretches, int]],
    disguise: Callable[[Tensor], Tensor],
    loss_of: Callable[[Tensor, Tensor], Tensor],
    steps: int,
) -> networks.Sequence:
    """`network` with the least `loss_of` its outputs and targets, on so many stretches of each source."""

    def loss() -> Tensor:
        drawn, total = [stretches.draw(count) for stretches, count in sources], torch.zeros(())
        # Stretches of one length are run together, which is quicker.
        for _, alike in groupby(drawn, key=lambda batch: batch[0].shape[1]):
            rows, inside, targets = map(torch.cat, zip(*alike, strict=True))
            total += loss_of(network(disguise(rows), inside), targets) * inside.numel()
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
    return fitted(network, sources, partly_hidden, loss_of, steps=4500)


def fit_rhythm(sequences: dict[str, list[Sequence]], model: str) -> networks.Sequence:
    """The rhythm network, fitted on all but the fold `model`."""

    def for_rhythm(source: str) -> list[Sequence]:
        # Few of the long records have AF, so it is drawn more often, and a whole record counts for less.
        def drawn(it: Sequence) -> Array:
            weights = (1 + 2 * (it.targets[:, 1] == 1)) / np.sqrt(max(len(it.rows), 150))
            return it.chances if source in SHORT else np.asarray(it.chances * weights)

        return [replace(it, rows=it.rows[:, :RHYTHM_INPUTS], chances=drawn(it)) for it in sequences[source]]

    def loss_of(outputs: Tensor, targets: Tensor) -> Tensor:
        return beat_truth.binary_loss(outputs[..., 0], targets[..., 1])

    sources = [
        (Stretches(for_rhythm(it), model, length), count) for it, (count, length) in RHYTHM_BATCH.items()
    ]
    network = networks.Sequence(RHYTHM_INPUTS, 1)
    return fitted(network, sources, lambda rows: training.blurred(rows, 0.13), loss_of, steps=1500)


if __name__ == "__main__":
    work, chosen = training.arguments(__doc__)
    gathered = gather(HeldOut(work))
    for name in chosen:
        training.save(work / name / "rhythm.bin", fit_rhythm(gathered, name))
        training.save(work / name / "labels.bin", fit_labels(gathered, name))
