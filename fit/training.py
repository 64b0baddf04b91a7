"""The training loop, and the weights file that `plugins/src/net` reads."""

import argparse
import struct
from collections.abc import Callable, Iterable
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

    def layers(self) -> list[tuple[Tensor, Tensor]]:
        """The two layers, as the weights file has them."""
        assert self.along.bias is not None
        return [(self.along.weight[:, 0, 0].T, self.along.bias), *dense_layers(self.across)]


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


def stack(*sizes: int) -> nn.Sequential:
    """Dense layers of these sizes, rectified in between."""
    torch.manual_seed(0)
    layers: list[nn.Module] = []
    for inputs, outputs in zip(sizes, sizes[1:], strict=False):
        layers += [nn.Linear(inputs, outputs), nn.ReLU()]
    return nn.Sequential(*layers[:-1])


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


def save(path: Path, layers: Iterable[tuple[Tensor, Tensor]]) -> None:
    """Writes layers given as weights (inputs by outputs) and biases."""
    with path.open("wb") as file:
        for weights, bias in layers:
            rows = torch.cat([weights, bias[None]]).detach().numpy()
            rows = np.pad(rows, ((0, 0), (0, -rows.shape[1] % 16)))
            file.write(struct.pack("<II", len(rows) - 1, rows.shape[1]) + rows.astype("<f4").tobytes())


def dense_layers(network: nn.Module) -> list[tuple[Tensor, Tensor]]:
    """The dense layers of `network`, as `save` takes them."""
    return [(layer.weight.T, layer.bias) for layer in network.modules() if isinstance(layer, nn.Linear)]
