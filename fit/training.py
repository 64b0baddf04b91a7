"""The training loop, and the weights file that `plugins/src/net` reads."""

import argparse
import struct
from collections.abc import Callable, Iterator
from itertools import pairwise
from pathlib import Path

import numpy as np
import torch
from torch import Tensor, nn

from records import FOLDS

#: The name of the model fitted on every record.
ALL = "all"


class Block(nn.Module):
    """A filter along each channel, then a dense layer across them, added to the input."""

    def __init__(self, width: int, taps: int, spacing: int) -> None:
        super().__init__()
        padding = (0, taps // 2 * spacing)
        self.along = nn.Conv2d(width, width, (1, taps), 1, padding, (1, spacing), width)
        self.across = nn.Linear(width, width)

    def forward(self, x: Tensor) -> Tensor:
        filtered = self.along(x[:, None].permute(0, 3, 1, 2)).permute(0, 2, 3, 1)[:, 0]
        return x + torch.relu(self.across(filtered))


class Stack(nn.Module):
    """Dense layers of these sizes, rectified in between. The twin of `plugins/src/net/stack.rs`."""

    def __init__(self, *sizes: int) -> None:
        super().__init__()
        torch.manual_seed(0)
        layers = [nn.Linear(inputs, outputs) for inputs, outputs in pairwise(sizes)]
        self.hidden, self.head = nn.ModuleList(layers[:-1]), layers[-1]

    def forward(self, x: Tensor) -> Tensor:
        for layer in self.hidden:
            x = torch.relu(layer(x))
        return self.head(x)


def arguments(description: str | None) -> tuple[Path, list[str]]:
    """The folder to work in, and the models to fit: each a fold to leave out, or `all`."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("out", type=Path, help="gets a folder of weights for each model")
    parser.add_argument("models", nargs="*", default=[*map(str, range(FOLDS)), ALL])
    parsed = parser.parse_args()
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    for model in parsed.models:
        (parsed.out / model).mkdir(parents=True, exist_ok=True)
    return parsed.out, parsed.models


def allowed(folds: Tensor, model: str) -> Tensor:
    """The indices of the rows that `model` may be fitted on."""
    return torch.nonzero(folds != (int(model) if model.isdigit() else FOLDS))[:, 0]


def train(
    network: nn.Module,
    loss: Callable[[Tensor], Tensor],
    rows: Tensor,
    *,
    steps: int,
    batch: int,
    rate: float = 5e-3,
    decay: float = 0.02,
) -> None:
    """Minimises `loss` over random batches of the indices `rows`."""
    torch.manual_seed(0)
    optimiser = torch.optim.AdamW(network.parameters(), rate, weight_decay=decay, fused=True)
    schedule = torch.optim.lr_scheduler.OneCycleLR(optimiser, rate, total_steps=steps, pct_start=0.1)
    recent = 0.0
    for _ in range(steps):
        value = loss(rows[torch.randint(len(rows), (batch,))])
        optimiser.zero_grad()
        torch.autograd.backward(value)
        nn.utils.clip_grad_norm_(network.parameters(), 2.0, foreach=True)
        optimiser.step()
        schedule.step()
        recent += 0.005 * (value.item() - recent)
    network.eval()
    print(f"fitted on {len(rows)} rows, loss {recent:.4f}", flush=True)


def layers(network: nn.Module) -> Iterator[tuple[str, Tensor, Tensor]]:
    """Each layer's name, its weights (inputs by outputs) and its biases."""
    for name, table in network.named_parameters(recurse=False):
        yield name, table, torch.zeros(table.shape[1])
    for name, layer in network.named_modules():
        if isinstance(layer, nn.Linear):
            yield name, layer.weight.T, layer.bias
        elif isinstance(layer, nn.Conv2d) and layer.bias is not None:
            yield name, layer.weight[:, 0, 0].T, layer.bias


def save(path: Path, network: nn.Module) -> None:
    """Writes the network's layers by name, as `plugins/src/net/file.rs` reads them."""
    with path.open("wb") as file:
        for name, weights, bias in layers(network):
            rows = torch.cat([weights, bias[None]]).detach().numpy()
            rows = np.pad(rows, ((0, 0), (0, -rows.shape[1] % 16)))
            file.write(struct.pack("<32sII", name.encode(), len(rows) - 1, rows.shape[1]))
            file.write(rows.astype("<f4").tobytes())
