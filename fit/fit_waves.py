"""Fits the network of `ptwave`: limits on ludb, qtdb and synthetic records, and the presence of
P waves on mitdb, svdb and cpsc2021 as well."""

from pathlib import Path

import numpy as np
import torch
from torch import Tensor
from torch.nn import functional

import networks
import training
from inputs import Inputs
from networks import WINDOW
from wave_examples import examples

RATE, CENTRE = 125, 60
#: How much each limit counts: P, QRS and T onsets and offsets.
IMPORTANCE = torch.tensor([1.5, 1.5, 1.0, 0.5, 0.3, 1.0])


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


def fit(data: list[Tensor], model: str, steps: int = 16000) -> networks.UNet:
    """A network fitted on all but the fold `model`."""
    x, limits, present, folds = data
    network, grid, allowed = networks.UNet(26), torch.arange(WINDOW).float(), training.allowed(folds, model)

    def loss() -> Tensor:
        batch = training.drawn(allowed, 96)
        outputs = network(networks.varied_gains(x[batch]))
        # The log odds of each limit lying at each sample, and of there being P and T waves.
        odds = outputs[..., :24].reshape(-1, WINDOW, 6).transpose(1, 2).contiguous()
        presence = outputs[..., 24:].sum(1) / 8
        weights, target = limits[batch].isfinite() * IMPORTANCE, limits[batch].nan_to_num(CENTRE)
        wanted = (-0.8 * (grid - target[..., None]) ** 2).clamp(min=-30).softmax(2)
        logs = odds.log_softmax(2)
        miss = functional.huber_loss(logs.exp() @ grid, target, reduction="none", delta=2.0)
        placing = ((0.15 * miss - (wanted * logs).sum(2)) * weights).mean()
        known, label = present[batch].isfinite(), present[batch].nan_to_num()
        return placing + functional.binary_cross_entropy_with_logits(
            presence, label, known * torch.tensor([2, 0.4])
        )

    training.train(network, loss, steps=steps, rate=8e-3, decay=0.05)
    return network


if __name__ == "__main__":
    work, chosen = training.arguments(__doc__)
    gathered = gather(work / "waves.npz")
    for name in chosen:
        training.save(work / name / "waves.bin", fit(gathered, name))
