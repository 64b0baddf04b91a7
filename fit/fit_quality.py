"""Fits the quality network on ECGs with noise of a known size added, on signals that are no ECG, and
on the strips of cinc2017, of which it is only known whether each is too noisy to classify."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import torch
from numpy.random import Generator
from scipy.signal import find_peaks
from torch import Tensor
from torch.nn.functional import binary_cross_entropy_with_logits as cross_entropy

import disturb
import made_rhythms
import networks
import recordings
import records
import synthetic
import training
from beat_truth import Truth
from inputs import HeldOut
from recordings import Recording
from records import Array
from stretches import Sequence, Stretches

#: A lead is noisy once the noise's RMS is this share of a beat's height.
NOISY = 0.07
#: The length of an excerpt, in s.
SECONDS = 16
#: One strip in ten that are drawn is a noisy one, three times their share.
NOISY_STRIPS = 3
#: The targets of a part: that it is not clean, and that it is unreadable.
NO_ECG = (1, 1)


def clean_excerpts(rng: Generator) -> Iterator[Recording]:
    """Excerpts of ECGs of every rhythm that their annotators did not mark as noisy."""
    for database, name in records.names("mitdb", "svdb", "qtdb", "perform"):
        whole = recordings.read(database, name)
        for start in rng.uniform(0, whole.seconds() - SECONDS, 110 if database == "mitdb" else 30):
            marked = database in ("mitdb", "svdb")
            if not (marked and records.marks(database, name).in_noise(start + np.arange(SECONDS)).any()):
                yield whole.between(start, start + SECONDS)
    for recording in recordings.all_of("rdb", "ludb"):
        yield from [recording] * 4
    for _ in range(1200):
        rhythm = made_rhythms.flutter if rng.random() < 0.15 else made_rhythms.any_rhythm
        made = synthetic.make(rng, SECONDS, rhythm(rng, SECONDS))
        truth = Truth(made.times, made.symbols, made.atria)
        yield Recording(made.leads, synthetic.RATE, truth, records.ALWAYS)


def graded(rng: Generator, inputs: HeldOut) -> Iterator[Sequence]:
    """Leads in which the grade of every part is known."""

    def describe(leads: Array, rate: float, fold: int, beats: Array | None = None) -> tuple[Array, Array]:
        beats = inputs[fold].rows("beats", leads, rate)[0] if beats is None else beats
        times, rows = inputs[fold].rows("quality", leads, rate, beats)
        inside = times < leads.shape[1] / rate
        return times[inside], rows[inside]

    def unreadable(leads: Array, rate: float, fold: int) -> Sequence:
        # Half have beats on their peaks, as a detector that was fooled would give them.
        peaks = find_peaks(leads[0], distance=0.3 * rate, prominence=leads[0].std())[0] / rate
        rows = describe(leads, rate, fold, peaks if len(leads) == 1 and rng.random() < 0.5 else None)[1]
        return Sequence(rows, np.tile(np.array(NO_ECG, "f2"), (len(rows), 1)), np.ones(len(rows)), fold)

    for excerpt in clean_excerpts(rng):
        excerpt, draw = recordings.in_guise(rng, excerpt, noise=0), rng.random()
        pulse = 60 / np.median(np.diff(excerpt.truth.times)) if len(excerpt.truth.times) > 3 else 0
        if draw < 0.04 and pulse:
            repeated = replace(excerpt, leads=np.tile(excerpt.leads, 4))
            yield unreadable(repeated.leads, repeated.rate * rng.uniform(330, 750) / pulse, excerpt.fold)
        elif draw < 0.08:
            dead = disturb.no_ecg(rng, excerpt.leads.shape[1], excerpt.rate)
            yield unreadable(np.array([dead, excerpt.leads[0]]), excerpt.rate, excerpt.fold)
        elif draw < 0.16 and 0 < pulse < 110:
            excerpt = excerpt.faster(rng.uniform(1.3, min(2.8, 250 / pulse)))
        leads, noise = excerpt.leads.copy(), np.zeros(excerpt.leads.shape[1])
        if rng.random() < 0.65:
            leads[0], noise = disturb.with_artefact(rng, leads[0], excerpt.rate)
        if rng.random() < 0.04:
            # The amplifier saturates for a while.
            stuck = slice(start := rng.integers(len(noise)), start + int(rng.uniform(1, 8) * excerpt.rate))
            leads[0, stuck], noise[stuck] = leads[0, start] * rng.choice([1, 5]), 1
        times, rows = describe(leads, excerpt.rate, excerpt.fold)
        noisy = 1 / (1 + (NOISY / (noise[(times * excerpt.rate).astype(int)] + 1e-4)) ** 4)
        targets = np.column_stack([noisy, np.zeros(len(rows))]).astype(np.float16)
        yield Sequence(rows, targets, np.ones(len(rows)), excerpt.fold)
    for level in rng.normal(0, 500, 60):
        yield unreadable(
            np.round(level + rng.choice([0, 0.3]) * rng.standard_normal((1, 200 * SECONDS))),
            200,
            records.ALWAYS,
        )
    for _ in range(600):
        yield unreadable(*disturb.monitor_signal(rng, SECONDS))
        yield unreadable(disturb.no_ecg(rng, 200 * SECONDS, 200)[None], 200, records.ALWAYS)


def strips(rng: Generator, inputs: HeldOut) -> Iterator[Sequence]:
    """Each strip at two speeds. The targets are that it is too noisy, and that it is normal."""
    for database, name in records.names("cinc2017"):
        strip, kind = recordings.read(database, name), records.strip_classes()[name]
        for speed in (1, np.exp(rng.normal(0, 0.12))):
            rate, held_out = strip.rate * speed, inputs[strip.fold]
            rows = held_out.rows("quality", strip.leads, rate, held_out.rows("beats", strip.leads, rate)[0])[
                1
            ]
            targets = np.tile(np.array([kind == "~", kind == "N"], "f2"), (len(rows), 1))
            yield Sequence(
                rows,
                targets,
                np.full(len(rows), (NOISY_STRIPS if kind == "~" else 1) / len(rows)),
                strip.fold,
            )


def fit(known: Stretches, whole: Stretches) -> networks.Sequence:
    """A network fitted on parts whose grade is `known`, and on `whole` strips."""
    network = networks.Sequence(known.rows.shape[1], 2, spacings=(1, 2, 5))

    def loss() -> Tensor:
        rows, inside, targets = known.draw(40)
        by_part = cross_entropy(
            network(training.blurred(rows, 0.03), inside)[inside], targets[inside].float()
        )

        rows, inside, targets = whole.draw(24)
        odds, (too_noisy, normal) = network(training.blurred(rows, 0.03), inside), targets[:, 0].float().T
        # A strip is too noisy to classify when over half of it is noisy, and most of a normal one is clean.
        share = (torch.sigmoid(2 * odds[..., 0]) * inside).sum(1) / inside.sum(1)
        by_strip = cross_entropy(12 * (share - 0.5), too_noisy) + 0.3 * (normal * share).mean()
        readable = torch.nn.functional.softplus(odds[..., 1]) * inside * (1 - too_noisy[:, None])
        return 2 * by_part + by_strip + 0.3 * readable.mean()

    training.train(network, loss, steps=4000, rate=8e-3, decay=0.05)
    return network


if __name__ == "__main__":
    work, chosen = training.arguments(__doc__)
    generator, held_out_inputs = np.random.default_rng(6), HeldOut(work)
    parts, wholes = list(graded(generator, held_out_inputs)), list(strips(generator, held_out_inputs))
    for model in chosen:
        training.save(
            work / model / "quality.bin", fit(Stretches(parts, model, 48), Stretches(wholes, model, 120))
        )
