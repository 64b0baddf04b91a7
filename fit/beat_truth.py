"""What is known of each beat, and how the timing and labelling networks are scored against it."""

from typing import NamedTuple

import numpy as np
import torch
from scipy.ndimage import median_filter
from torch import Tensor
from torch.nn.functional import binary_cross_entropy_with_logits as cross_entropy

import records
from made_rhythms import FIBRILLATION, FLUTTER, SINUS, Beat
from records import Array
from stretches import UNKNOWN

#: The classes of beat, in the order of the networks' outputs. The last is a false detection.
NORMAL, ATRIAL, VENTRICULAR, NONE = range(4)
#: Two more targets, for beats of which it is only known what they are not.
NOT_ECTOPIC, NOT_ATRIAL = 4, 5
#: For each target, and last for `UNKNOWN`, the classes that are right.
RIGHT = torch.tensor([*torch.eye(4).tolist(), [1, 0, 0, 1], [1, 0, 1, 1], [1, 1, 1, 1]])
#: The outputs after the classes.
FIBRILLATING, PACED = 4, 5
#: The annotator of each database's beats, where that is not `atr`.
BEAT_ANNOTATORS = {"nsr2db": "ecg", "afdb": "qrs", "rdb": "seg", "ludb": "ii", "qtdb": "pu0"}


class Truth(NamedTuple):
    """For each beat its time, its mnemonic (`?` if not known), and what the atria are doing."""

    times: Array
    symbols: Array
    atria: Array

    @staticmethod
    def made(beats: list[Beat]) -> "Truth":
        """The truth of made-up beats."""
        return Truth(*map(np.array, zip(*beats, strict=True)))

    def between(self, start: float, end: float) -> "Truth":
        """The beats from `start` to `end`, timed from `start`."""
        part = slice(*np.searchsorted(self.times, [start, end]))
        return Truth(self.times[part] - start, self.symbols[part], self.atria[part])

    def targets(self) -> Array:
        """For each beat its class, whether it lies in AF or flutter, and whether it is paced.

        Fusion, escape and paced beats are neither atrial nor ventricular.
        """
        paced, in_af = np.isin(self.symbols, ["/", "f"]), self.atria > SINUS
        groups = [np.isin(self.symbols, list(group)) for group in ("AaJS", "VEr", "Q?")]
        classes = np.select(groups, [ATRIAL, VENTRICULAR, np.where(in_af, NOT_ATRIAL, UNKNOWN)], NORMAL)
        return np.column_stack([classes, np.where(self.atria == UNKNOWN, UNKNOWN, in_af), paced]).astype(
            np.int8
        )


def atria_throughout(database: str, name: str) -> int | None:
    """What the atria do in a record that has one rhythm, and no marks for it."""
    if database == "cinc2017":
        return {"A": FIBRILLATION, "~": UNKNOWN}.get(records.strip_classes()[name], SINUS)
    if database == "ludb":
        name = (records.folder(database) / f"{name}.hea").read_text()
    if database in ("rdb", "ludb", "perform"):
        signs = {
            FIBRILLATION: ("AFIB", "perform_af", "Atrial fibrillation"),
            FLUTTER: ("AFL", "Atrial flutter"),
        }
        return next((state for state, words in signs.items() if any(word in name for word in words)), SINUS)
    return None


def may_hide_af(times: Array, symbols: Array) -> Array:
    """Which beats of a record that has no rhythm marks may lie in AF or flutter.

    Its annotators may have called such beats supraventricular, or else normal however irregular.
    """
    dense = np.convolve(np.isin(symbols, list("AaJS")), np.ones(21) / 21, "same") > 0.7
    normal = symbols == "N"
    changes = np.abs(np.diff(np.log(np.diff(times))))[normal[:-2] & normal[1:-1] & normal[2:]]
    return np.asarray(dense | (np.mean(median_filter(changes, 61) > 0.12) > 0.1))


def truth(database: str, name: str) -> Truth:
    """The reference beats of a record."""
    times, symbols = records.marks(database, name, BEAT_ANNOTATORS.get(database, "atr")).beats()
    if database in ("afdb", "rdb", "ludb", "qtdb"):
        paced = (
            database == "ludb"
            and "ventricular pacing" in (records.folder(database) / f"{name}.hea").read_text()
        )
        symbols = np.full(len(times), "/" if paced else "?")
    if (state := atria_throughout(database, name)) is not None:
        return Truth(times, symbols, np.full(len(times), state))
    if database in ("nsrdb", "nsr2db"):
        return Truth(times, symbols, np.full(len(times), SINUS))
    if database == "svdb":
        return Truth(times, symbols, np.where(may_hide_af(times, symbols), UNKNOWN, SINUS))
    marks = records.marks(database, name)
    states = [marks.in_rhythm(times, rhythm) for rhythm in ("(AFIB", "(AFL")]
    return Truth(times, symbols, np.select(states, [FIBRILLATION, FLUTTER], SINUS))


def chances(targets: Array) -> Array:
    """Stretches with ectopic beats are drawn more often, but less so from a record full of them."""
    ectopic = np.convolve(np.isin(targets[:, 0], [ATRIAL, VENTRICULAR, NONE]), np.ones(17), "full")[8:-8] > 0
    return np.where(ectopic, 1 / np.sqrt(ectopic.mean() + 0.1), 0.7)


def binary_loss(odds: Tensor, targets: Tensor) -> Tensor:
    """The cross-entropy of log `odds`, as a mean in which unknown targets count 0."""
    return cross_entropy(odds, targets.clamp(min=0).float(), (targets != UNKNOWN).float())


def class_loss(outputs: Tensor, targets: Tensor, atrial_weight: float) -> Tensor:
    """The cross-entropy of the beats' classes, in which an atrial beat counts `atrial_weight`."""
    classes = targets[..., 0].long()
    right = (outputs[..., :4].softmax(-1) * RIGHT[classes]).sum(-1)
    return (-(right + 1e-7).log() * torch.where(classes == ATRIAL, atrial_weight, 1)).mean()
