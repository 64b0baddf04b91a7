"""Fits the network of `ptwave`: limits on ludb, qtdb and synthetic records, and the presence of
P waves on mitdb, svdb and cpsc2021 as well."""

from pathlib import Path

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

import training
from inputs import Inputs
from training import Block
from wave_examples import examples

RATE, WINDOW, CENTRE, CHANNELS = 125, 144, 60, 8
#: The first channels change sign with the lead.
SIGNED = 5
#: How much each limit counts: P, QRS and T onsets and offsets.
IMPORTANCE = torch.tensor([1.5, 1.5, 1.0, 0.5, 0.3, 1.0])


class Network(nn.Module):
    """The twin of `plugins/src/net/unet.rs`."""

    def __init__(self) -> None:
        super().__init__()
        self.stem = nn.Linear(8 * CHANNELS, 32)
        self.place = nn.Parameter(torch.zeros(WINDOW // 4, 32))
        self.before = Block(32, 5, 1)
        self.down = nn.Linear(64, 48)
        self.middle = nn.Sequential(Block(48, 7, 1), Block(48, 7, 2), Block(48, 7, 1))
        self.up = nn.Linear(48, 64)
        self.after = Block(32, 5, 1)
        self.head = nn.Linear(32, 26)

    def forward(self, x: Tensor) -> tuple[Tensor, Tensor]:
        """The log odds of each limit lying at each sample, and of there being P and T waves."""
        count = len(x)
        x = functional.pad(x, (0, 0, 2, 2)).flatten(1).unfold(1, 8 * CHANNELS, 4 * CHANNELS)
        fine = self.before(torch.relu(self.stem(x.contiguous())) + self.place)
        coarse = self.middle(torch.relu(self.down(fine.reshape(count, -1, 64))))
        out = self.head(self.after(fine + torch.relu(self.up(coarse)).reshape(count, -1, 32)))
        limits = out[..., :24].reshape(count, WINDOW, 6).transpose(1, 2).contiguous()
        return limits, out[..., 24:].sum(1) / 8


def gather(path: Path) -> list[Tensor]:
    """Inputs, limits in samples, presence and folds, kept in `path` between runs."""
    if not path.exists():
        rng, inputs, parts = np.random.default_rng(3), Inputs(), []
        for example, count in examples(rng):
            _, rows = inputs.rows("waves", example.leads, example.rate, example.times, example.lead)
            keep = rng.permutation(np.flatnonzero(np.isfinite(example.present[:, 0])))[:count]
            limits = ((example.limits - example.times[:, None]) * RATE + CENTRE)[keep]
            limits[(limits < 1) | (limits > WINDOW - 2)] = np.nan
            labels = (limits.astype("f4"), example.present[keep].astype("f4"))
            if len(keep):
                parts.append((rows[keep], *labels, np.full(len(keep), example.fold)))
        np.savez(path, *(np.concatenate(part) for part in zip(*parts, strict=True)))
    with np.load(path) as saved:
        return [torch.from_numpy(array) for array in saved.values()]


def fit(data: list[Tensor], model: str, steps: int = 16000) -> Network:
    """A network fitted on all but the fold `model`."""
    x, limits, present, folds = data
    torch.manual_seed(0)
    network, grid = Network(), torch.arange(WINDOW).float()

    def loss(batch: Tensor) -> Tensor:
        gains = torch.exp(0.08 * torch.randn(len(batch), 1, CHANNELS))
        gains[..., :SIGNED] *= torch.randn(len(batch), 1, 1).sign()
        odds, presence = network(x[batch].view(-1, WINDOW, CHANNELS) * gains)
        weights, target = limits[batch].isfinite() * IMPORTANCE, limits[batch].nan_to_num(CENTRE)
        wanted = (-0.8 * (grid - target[..., None]) ** 2).clamp(min=-30).softmax(2)
        logs = odds.log_softmax(2)
        miss = functional.huber_loss(logs.exp() @ grid, target, reduction="none", delta=2.0)
        placing = ((0.15 * miss - (wanted * logs).sum(2)) * weights).mean()
        known, label = present[batch].isfinite(), present[batch].nan_to_num()
        return placing + functional.binary_cross_entropy_with_logits(
            presence, label, known * torch.tensor([2, 0.4])
        )

    training.train(
        network, loss, training.allowed(folds, model), steps=steps, batch=96, rate=8e-3, decay=0.05
    )
    return network


if __name__ == "__main__":
    work, chosen = training.arguments(__doc__)
    gathered = gather(work / "waves.npz")
    for name in chosen:
        training.save(work / name / "waves.bin", fit(gathered, name))
