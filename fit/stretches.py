"""Draws stretches of rows at random, for the networks that read a sequence."""

from dataclasses import dataclass

import numpy as np
import torch
from torch import Tensor

from records import Array

#: The target of a row whose truth is not known.
UNKNOWN = -1


@dataclass
class Sequence:
    """A network's inputs for successive rows, their targets, and how often to draw each row."""

    rows: Array
    targets: Array
    chances: Array
    fold: int


class Stretches:
    """Stretches of `length` rows from those `sequences` that `model` may be fitted on."""

    def __init__(self, sequences: list[Sequence], model: str, length: int) -> None:
        kept = [sequence for sequence in sequences if str(sequence.fold) != model and len(sequence.rows)]
        self.rows = torch.from_numpy(np.concatenate([sequence.rows for sequence in kept]))
        self.targets = torch.from_numpy(np.concatenate([sequence.targets for sequence in kept]))
        chances = np.concatenate([sequence.chances for sequence in kept]).astype(float)
        centres = np.random.default_rng(0).choice(len(chances), 500_000, p=chances / chances.sum())
        ends = np.cumsum([0, *(len(sequence.rows) for sequence in kept)])
        owner = np.searchsorted(ends, centres, side="right")
        starts = np.maximum(np.minimum(centres - length // 2, ends[owner] - length), ends[owner - 1])
        self.starts, self.ends, self.length = torch.from_numpy(starts), torch.from_numpy(ends[owner]), length

    def draw(self, count: int) -> tuple[Tensor, Tensor, Tensor]:
        """The rows of `count` stretches, whether each row is inside its record, and their targets."""
        drawn = torch.randint(len(self.starts), (count,))
        at = self.starts[drawn, None] + torch.arange(self.length)
        inside, at = at < self.ends[drawn, None], at.clamp(max=len(self.rows) - 1)
        return self.rows[at].float(), inside, self.targets[at].masked_fill(~inside[..., None], UNKNOWN)
