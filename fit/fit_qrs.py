"""Fits the two networks of `ptqrs` on mitdb, svdb, cpsc2021, ludb, rdb and synthetic records.

The finger pulses of perform show them what is no beat.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import torch
from numpy.random import Generator
from torch import Tensor
from torch.nn.functional import binary_cross_entropy_with_logits as cross_entropy

import disturb
import networks
import records
import synthetic
import training
from inputs import Inputs
from records import Array

VIEWS = 3


@dataclass
class Example:
    """Leads, the beats in them, and the stretch of time in which the beats are all marked."""

    leads: Array
    rate: float
    beats: Array
    marked: tuple[float, float]
    fold: int


def varied(rng: Generator, example: Example) -> Example:
    """The example at another speed, in other leads, with or without noise."""
    speed = float(np.exp(rng.normal(0, 0.13)))
    interval = np.median(np.diff(example.beats))
    if rng.random() < 0.12 and interval > 0.5:
        # A child's heart is faster and every wave is narrower, as if the record were played faster.
        speed = rng.uniform(1.4, min(2.8, interval / 0.24))
    leads, rate = example.leads, example.rate * speed
    if len(leads) > 1 and rng.random() < 0.35:
        leads = disturb.mix(rng, leads, rate)
    leads = leads[rng.permutation(len(leads))[: rng.choice([1, 2, 2, 2, 3])]]
    if rng.random() < 0.02:
        leads = disturb.add_spike_remains(rng, leads, rate, example.beats / speed)
    if rng.random() < 0.5:
        leads = disturb.add_noise(rng, leads, rate, (-7, 20))
    if rng.random() < 0.08:
        leads = np.vstack([leads, disturb.no_ecg(rng, leads.shape[1], rate)])
    start, end = example.marked
    return Example(leads, rate, example.beats / speed, (start / speed, end / speed), example.fold)


def examples(seed: int, passes: int) -> Iterator[Example]:
    """Each record `passes` times, varied a minute at a time."""
    rng = np.random.default_rng(seed)
    for database, name in records.names("mitdb", "svdb", "cpsc2021"):
        (leads, rate), marks = records.signals(database, name), records.marks(database, name)
        beats, width = marks.beats()[0], int(60 * rate)
        for start in list(range(0, leads.shape[1], width)) * passes * (1 + (database == "mitdb")):
            if not marks.in_flutter(start / rate + np.arange(60)).any():
                part = leads[:, start : start + width]
                marked = (0.3, part.shape[1] / rate - 0.3)
                if marked[1] > 5:
                    fold = records.fold_of(database, name)
                    yield varied(rng, Example(part, rate, beats - start / rate, marked, fold))
    for database, name in records.names("ludb"):
        leads, rate = records.signals(database, name)
        beats = records.marks(database, name, "ii").beats()[0]
        marked, fold = (beats[0] - 0.2, beats[-1] + 0.35), records.fold_of(database, name)
        for _ in range(25 * passes):
            yield varied(rng, Example(leads, rate, beats, marked, fold))
    for database, name in records.names("rdb"):
        leads, rate = records.signals(database, name)
        beats = records.marks(database, name, "seg").beats()[0]
        if len(beats) > 3:
            marked, fold = (beats[0] - 0.15, beats[-1] + 0.15), records.fold_of(database, name)
            for _ in range(3 * passes):
                yield varied(rng, Example(leads, rate, beats, marked, fold))
    for _ in range(400 * passes):
        made = synthetic.make(rng, 20)
        yield varied(rng, Example(made.leads, synthetic.RATE, made.times, (0.1, 19.8), records.ALWAYS))
    for _ in range(400 * passes):
        pulse, rate, fold = disturb.monitor_signal(rng, 20)
        yield Example(pulse, rate, np.array([-9.0]), (0, 99), fold)
    for _ in range(350 * passes):
        leads = np.array([disturb.no_ecg(rng, 4000, 200) for _ in range(rng.integers(1, 3))])
        yield Example(leads, 200, np.array([-9.0]), (0, 20), records.ALWAYS)


def truth(example: Example, times: Array) -> Array:
    """1 for a candidate that is a beat, 0 for one that is not, and −1 for one not to learn from."""
    beat = records.nearest(example.beats, times)
    distance = np.abs(example.beats[beat] - times)
    closest = np.full(len(example.beats), np.inf)
    np.minimum.at(closest, beat, distance)
    labels = np.where(distance > 0.13, 0, np.where((distance == closest[beat]) & (distance < 0.08), 1, -1))
    return np.where((times < example.marked[0]) | (times > example.marked[1]), -1, labels)


def fit_shape(out: Path, models: list[str]) -> None:
    """The network that judges a candidate in one lead. It is fitted through the leads' vote."""
    inputs, parts, offset = Inputs(), [], 0
    for example in examples(1, 2):
        times, rows = inputs.rows("qrs-shape", example.leads, example.rate)
        times, first, count = np.unique(times, return_index=True, return_counts=True)
        labels = truth(example, times)
        views = np.where(np.arange(VIEWS) < count[:, None], offset + first[:, None] + np.arange(VIEWS), -1)
        if len(rows):
            keep = labels >= 0
            parts.append((rows, views[keep], labels[keep], np.full(keep.sum(), example.fold)))
            offset += len(rows)
    x, all_views, y, folds = (torch.from_numpy(np.concatenate(part)) for part in zip(*parts, strict=True))

    def fit(model: str) -> None:
        network = networks.Stack(x.shape[1], 96, 48, 2)
        allowed = training.allowed(folds, model)

        def loss() -> Tensor:
            batch = training.drawn(allowed, 768)
            seen, label = all_views[batch] >= 0, y[batch].float()
            output = network(x[all_views[batch][seen]].float())
            odds = torch.zeros(seen.shape).masked_scatter(seen, output[:, 0])
            trust = torch.full(seen.shape, -1e4).masked_scatter(seen, output[:, 1]).softmax(1)
            alone = cross_entropy(output[:, 0], label[:, None].expand(seen.shape)[seen])
            return cross_entropy((odds * trust).sum(1), label) + 0.15 * alone

        training.train(network, loss, steps=22000, rate=8e-3)
        training.save(out / model / "qrs-shape.bin", network)

    for model in models:
        fit(model)


def fit_context(out: Path, models: list[str]) -> None:
    """The network that judges doubtful candidates, each on top of its own shape network."""
    inputs = {model: Inputs(out / model) for model in models}
    parts: dict[str, list[tuple[Array, Array]]] = {model: [] for model in models}
    for example in examples(2, 1):
        for model in (model for model in models if model != str(example.fold)):
            times, rows = inputs[model].rows("qrs-context", example.leads, example.rate)
            labels = truth(example, times)
            if len(rows):
                parts[model].append((rows[labels >= 0], labels[labels >= 0]))

    def fit(model: str) -> None:
        x, y = (torch.from_numpy(np.concatenate(part)).float() for part in zip(*parts[model], strict=True))
        network = networks.Stack(x.shape[1], 48, 16, 1)

        def loss() -> Tensor:
            batch = torch.randint(len(x), (512,))
            return cross_entropy(network(x[batch])[:, 0], y[batch])

        training.train(network, loss, steps=8000, decay=0.05)
        training.save(out / model / "qrs-context.bin", network)

    for model in models:
        fit(model)


if __name__ == "__main__":
    work, chosen = training.arguments(__doc__)
    fit_shape(work, chosen)
    fit_context(work, chosen)
