"""Fits the timing network on the beat times of ltafdb, afdb, nsrdb, nsr2db, mitdb, svdb and cpsc2021,
and on made-up rhythms."""

from collections.abc import Iterator

import numpy as np
from numpy.random import Generator
from scipy.ndimage import median_filter
from torch import Tensor

import beat_truth
import made_rhythms
import networks
import records
import training
from beat_truth import FIBRILLATING, Truth
from inputs import Inputs
from stretches import Sequence, Stretches

NO_SIGNAL = np.zeros((1, 0))
#: How often each database's beats are drawn, against those of ltafdb. The short ones are labelled best.
WEIGHTS = {"ltafdb": 1, "afdb": 1, "nsrdb": 1, "nsr2db": 0.3, "mitdb": 6, "svdb": 6, "cpsc2021": 6}
#: A stretch outside AF whose intervals change by this share from beat to beat is easily taken for it.
RESTLESS = 0.05


def examples(rng: Generator) -> Iterator[Sequence]:
    """Whole records and strips of a few seconds, each at another speed."""
    inputs = Inputs()

    def sequence(truth: Truth, fold: int, weight: float) -> Sequence:
        jitter = rng.normal(0, rng.uniform(0, 0.003), len(truth.times))
        times = np.sort(truth.times * np.exp(rng.normal(0, 0.08)) + jitter)
        targets = truth.targets()
        change = np.abs(np.diff(np.log(np.diff(times) + 0.01), prepend=[0, 0]))
        restless = (median_filter(change, 31) > RESTLESS) & (targets[:, 1] == 0)
        chances = weight * (beat_truth.chances(targets) + 2 * restless)
        return Sequence(inputs.rows("timing", NO_SIGNAL, 125, times)[1], targets, chances, fold)

    for database, name in records.names(*WEIGHTS):
        truth, fold, weight = (
            beat_truth.truth(database, name),
            records.fold_of(database, name),
            WEIGHTS[database],
        )
        copies = 3 if weight > 1 else 1
        for _ in range(copies):
            yield sequence(truth, fold, weight / copies)
        for start in rng.choice(truth.times, 150):
            strip = truth.between(start, start + rng.uniform(8, 40))
            if len(strip.times) > 3:
                yield sequence(strip, fold, 2)
    for _ in range(5000):
        yield sequence(Truth.made(made_rhythms.any_rhythm(rng, 120)), records.ALWAYS, 0.7)


def fit(stretches: Stretches) -> networks.Sequence:
    """A network fitted on `stretches`."""
    network = networks.Sequence(stretches.rows.shape[1], FIBRILLATING + 1)

    def loss() -> Tensor:
        rows, inside, targets = stretches.draw(24)
        outputs = network(training.blurred(rows, 0.02), inside)
        in_af = beat_truth.binary_loss(outputs[..., FIBRILLATING], targets[..., 1])
        return beat_truth.class_loss(outputs, targets, atrial_weight=1.3) + 0.7 * in_af

    training.train(network, loss, steps=6000, rate=6e-3, decay=0.05)
    return network


if __name__ == "__main__":
    work, chosen = training.arguments(__doc__)
    sequences = list(examples(np.random.default_rng(4)))
    for model in chosen:
        training.save(work / model / "timing.bin", fit(Stretches(sequences, model, 128)))
