"""Asks the product's own code what a network would see, through its `network_inputs` example."""

import os
import subprocess
from pathlib import Path

import numpy as np

from records import ALWAYS, FOLDS, Array

PROGRAM = Path(__file__).parent.parent / "target/release/examples/network_inputs"


class Inputs:
    """A running `network_inputs`, with the weights in `folders` in place of the shipped ones."""

    def __init__(self, *folders: Path) -> None:
        self.process = subprocess.Popen(
            [os.environ.get("ATRIA_NETWORK_INPUTS", PROGRAM), *folders],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env={**os.environ, "RAYON_NUM_THREADS": "1"},
        )

    def rows(
        self, network: str, leads: Array, rate: float, beats: Array | None = None, lead: int = 0
    ) -> tuple[Array, Array]:
        """The time of each row, and the rows."""
        send, receive = self.process.stdin, self.process.stdout
        assert send and receive
        beats = np.zeros(0) if beats is None else beats
        send.write(f"{network} {rate} {len(leads)} {leads.shape[1]} {len(beats)} {lead}\n".encode())
        send.write(leads.astype("<f4").tobytes() + beats.astype("<f8").tobytes())
        send.flush()
        count, size = map(int, receive.readline().split())
        times = np.frombuffer(receive.read(8 * count), "<f8")
        values = np.frombuffer(receive.read(4 * size), "<f4")
        return times, values.reshape(count, size // max(count, 1)).astype(np.float16)


class HeldOut:
    """The inputs that each record gives with the networks in `work` that were fitted without it.

    A later network so learns how the earlier ones behave on people whom they have not seen.
    """

    def __init__(self, work: Path) -> None:
        self.folds = [Inputs(work / str(fold)) for fold in range(FOLDS)]

    def __getitem__(self, fold: int) -> Inputs:
        return self.folds[0 if fold == ALWAYS else fold]
