"""The training loop, and the weights file that `plugins/src/net` reads."""

import argparse
import struct
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
import torch
from torch import Tensor, nn

from networks import UNet
from records import FOLDS

#: The name of the model fitted on every record.
ALL = "all"


def arguments(description: str | None) -> tuple[Path, list[str]]:
    """The folder to work in, and the models to fit: each a fold to leave out, or `all`."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("out", type=Path, help="gets a folder of weights for each model")
    parser.add_argument("models", nargs="*", default=[ALL, *map(str, range(FOLDS))])
    parsed = parser.parse_args()
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    for model in parsed.models:
        (parsed.out / model).mkdir(parents=True, exist_ok=True)
    return parsed.out, parsed.models


def allowed(folds: Tensor, model: str) -> Tensor:
    """The indices of the rows that `model` may be fitted on."""
    return torch.nonzero(folds != (int(model) if model.isdigit() else FOLDS))[:, 0]


def drawn(indices: Tensor, count: int) -> Tensor:
    """`count` of `indices`, at random."""
    return indices[torch.randint(len(indices), (count,))]


def blurred(rows: Tensor, size: float) -> Tensor:
    """Stretches of rows, each with its own offsets, which hide a patient's traits but not the changes."""
    return rows + size * torch.randn(len(rows), 1, rows.shape[2])


def train(
    network: nn.Module,
    loss: Callable[[], Tensor],
    *,
    steps: int,
    rate: float = 5e-3,
    decay: float = 0.02,
) -> None:
    """Minimises `loss`, which draws a batch each time."""
    torch.manual_seed(0)
    optimiser = torch.optim.AdamW(network.parameters(), rate, weight_decay=decay, fused=True)
    schedule = torch.optim.lr_scheduler.OneCycleLR(optimiser, rate, total_steps=steps, pct_start=0.1)
    recent = 0.0
    for _ in range(steps):
        value = loss()
        optimiser.zero_grad()
        torch.autograd.backward(value)
        nn.utils.clip_grad_norm_(network.parameters(), 2.0, foreach=True)
        optimiser.step()
        schedule.step()
        recent += 0.005 * (value.item() - recent)
    network.eval()
    print(f"fitted, with a loss of {recent:.4f}", flush=True)


def layers(network: nn.Module) -> Iterator[tuple[str, Tensor, Tensor]]:
    """Each layer's name, its weights (inputs by outputs) and its biases."""
    for name, table in network.named_parameters(recurse=False):
        yield name, table, torch.zeros(table.shape[1])
    for name, layer in network.named_modules():
        if isinstance(layer, nn.Linear):
            yield name, layer.weight.T, layer.bias


def save(path: Path, network: nn.Module) -> None:
    """Writes the network's layers by name, as `plugins/src/net/file.rs` reads them."""
    with path.open("wb") as file:
        for name, weights, bias in layers(network):
            rows = torch.cat([weights, bias[None]]).detach().numpy()
            # A U-Net's head fills the whole fine path.
            width = 32 if isinstance(network, UNet) and name == "head" else 16
            rows = np.pad(rows, ((0, 0), (0, -rows.shape[1] % width)))
            file.write(struct.pack("<32sII", name.encode(), len(rows) - 1, rows.shape[1]))
            file.write(rows.astype("<f4").tobytes())
