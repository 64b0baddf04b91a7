"""Fits the two networks of `pacann` on mitdb, svdb, cpsc2021, ltafdb and synthetic records.

A model named `mitdb` or `svdb` leaves that database out, as a fold's number leaves that fold out.
"""

from pathlib import Path

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

import label_examples
import training
from inputs import Inputs
from label_examples import ATRIAL, NORMAL, UNKNOWN, Sequence
from training import Block

#: Beats in a training stretch.
LENGTH = 128


class Network(nn.Module):
    """The twin of `plugins/src/net/sequence.rs`."""

    def __init__(self, inputs: int) -> None:
        super().__init__()
        self.embed = training.Stack(inputs, 48, 32)
        self.filters = nn.Sequential(*(Block(32, 5, spacing) for spacing in (1, 1, 3, 6, 12)))
        self.head = nn.Linear(32, 5)

    def forward(self, x: Tensor) -> Tensor:
        verdicts: Tensor = self.head(self.filters(torch.relu(self.embed(x))))
        return verdicts


def fit(sequences: list[Sequence], model: str, path: Path, steps: int, blur: float) -> None:
    """Fits a network without the fold or database `model`. `blur` is the noise on its inputs."""
    kept = [s for s in sequences if model not in (str(s.fold), s.database) and len(s.rows)]
    x = torch.from_numpy(np.concatenate([s.rows for s in kept]))
    classes = torch.from_numpy(np.concatenate([s.classes for s in kept]))
    fibrillating = torch.from_numpy(np.concatenate([s.fibrillating for s in kept]))
    # Stretches with ectopic beats are drawn more often, but less so from a record full of them.
    chances = []
    for sequence in kept:
        ectopic = np.convolve(sequence.classes > NORMAL, np.ones(17), "full")[8:-8] > 0
        chances.append(np.where(ectopic, 1 / np.sqrt(ectopic.mean() + 0.1), 0.7))
    chance = np.concatenate(chances)
    centres = np.random.default_rng(0).choice(len(x), 2_000_000, p=chance / chance.sum())
    network = Network(x.shape[1])

    def loss(batch: Tensor) -> Tensor:
        at = (batch[:, None] + torch.arange(LENGTH) - LENGTH // 2).clamp(0, len(x) - 1)
        # An offset held over a stretch hides what marks out a patient, and leaves the changes.
        offsets = blur * torch.randn(len(batch), 1, x.shape[1])
        verdicts = network(x[at] + offsets).flatten(0, 1)
        in_af, wanted = fibrillating[at].flatten(), classes[at].flatten()
        weights = torch.ones(4).index_fill(0, torch.tensor(ATRIAL), 1.3)
        by_class = functional.cross_entropy(verdicts[:, :4], wanted, weights, ignore_index=UNKNOWN)
        known = (in_af != UNKNOWN).float()
        return by_class + 0.5 * functional.binary_cross_entropy_with_logits(
            verdicts[:, 4], in_af.clamp(min=0).float(), known
        )

    training.train(network, loss, torch.from_numpy(centres), steps=steps, batch=24, rate=6e-3, decay=0.1)
    training.save(path, network)


def main(out: Path, models: list[str]) -> None:
    """Fits each model's timing network, and then its labelling network on top of that."""
    timed = list(label_examples.timed(np.random.default_rng(4), Inputs()))
    for model in models:
        if not (out / model / "timing.bin").exists():
            fit(timed, model, out / model / "timing.bin", steps=5000, blur=0.02)
    detector, inputs = Inputs(out / training.ALL), {model: Inputs(out / model) for model in models}
    sequences: dict[str, list[Sequence]] = {model: [] for model in models}
    for recording in label_examples.recordings(np.random.default_rng(5)):
        times, classes, fibrillating = label_examples.detected(recording, detector)
        for model in set(models) - {str(recording.fold), recording.database}:
            rows = inputs[model].rows("labels", recording.leads, recording.rate, times)[1]
            sequences[model].append(Sequence(rows, classes, fibrillating, recording.database, recording.fold))
    for model in models:
        fit(sequences[model], model, out / model / "labels.bin", steps=4000, blur=0.1)


if __name__ == "__main__":
    main(*training.arguments(__doc__))
