"""Noise and other changes that leave a record's labels true."""

import numpy as np
from numpy.random import Generator
from scipy.signal import lfilter

from records import Array, signals


def log_uniform(rng: Generator, low: float, high: float) -> float:
    """A number whose logarithm is uniform."""
    return float(np.exp(rng.uniform(np.log(low), np.log(high))))


def noise(rng: Generator, length: int, rate: float, kinds: str = "em em ma bw white red") -> Array:
    """Noise of one of `kinds`, with unit power above about 1 Hz.

    Only the first half of each `nstdb` record is used; the second half is kept for scoring.
    """
    kind = rng.choice(kinds.split())
    if kind == "white":
        return rng.standard_normal(length)
    if kind == "red":
        values = lfilter([1], [1, -np.exp(-log_uniform(rng, 5, 150) / rate)], rng.standard_normal(length))
        return np.asarray(values / values.std())
    if kind == "pops":
        jumps = rng.standard_normal(length) * (rng.random(length) < log_uniform(rng, 0.1, 2) / rate)
        decay = np.exp(-log_uniform(rng, 1, 30) / rate)
        return np.asarray(lfilter([4], [1, -decay], jumps) + 0.05 * rng.standard_normal(length))
    if kind == "pulse":
        turns = np.cumsum(1 + 0.05 * noise(rng, length, rate, "red")) * rng.uniform(0.8, 2.2) / rate
        rise = turns % 1 / rng.uniform(0.07, 0.15)
        return np.asarray(6 * rise**2 * np.exp(-rise) + 0.01 * rng.standard_normal(length))
    recorded, recorded_rate = signals("nstdb", kind)
    half = recorded[rng.integers(2), : recorded.shape[1] // 2]
    at = rng.uniform(0, len(half)) + np.arange(length) * rng.uniform(0.8, 1.3) * recorded_rate / rate
    at = np.abs(at % (2 * len(half) - 4) - (len(half) - 2))
    whole, part = at.astype(int), at % 1
    values = half[whole] * (1 - part) + half[whole + 1] * part
    size = np.median(half[: 360 * 300].reshape(300, 360).std(axis=1))
    return np.asarray((values - values.mean()) * rng.choice([-1, 1]) / size)


def beat_height(lead: Array, rate: float) -> float:
    """A typical beat's height from peak to peak."""
    width = int(min(1.5 * rate, len(lead)))
    return float(np.median(np.ptp(lead[: len(lead) // width * width].reshape(-1, width), axis=1)))


def bursts(rng: Generator, length: int, rate: float) -> Array:
    """A gain that switches between 0 and 1 every few seconds or minutes."""
    switches = rng.random(length) < 1 / (log_uniform(rng, 2, 60) * rate)
    gate = (np.cumsum(switches) + rng.integers(2)) % 2
    pole = np.exp(-10 / rate)
    return np.asarray(lfilter([1 - pole], [1, -pole], gate))


def mix(rng: Generator, leads: Array, rate: float) -> Array:
    """Other views of the same heart: each lead plus a little or much of the next one."""
    scaled = leads / np.array([[beat_height(lead, rate) + 1] for lead in leads])
    angles = rng.uniform(0, np.pi, (len(leads), 1))
    return np.asarray(1000 * (np.cos(angles) * scaled + np.sin(angles) * np.roll(scaled, 1, axis=0)))


def add_noise(rng: Generator, leads: Array, rate: float, decibels: tuple[float, float]) -> Array:
    """`leads` with noise at a ratio within `decibels`, defined as WFDB's `nst` defines it."""
    length = leads.shape[1]
    shared = rng.random() < 0.5
    ratio, gate = rng.uniform(*decibels), bursts(rng, length, rate) if rng.random() < 0.4 else 1
    noisy = []
    for lead in leads:
        if not shared:
            ratio = rng.uniform(decibels[0], decibels[1] + 15)
        size = beat_height(lead, rate) / np.sqrt(8) * 10 ** (-ratio / 20)
        noisy.append(lead + size * gate * noise(rng, length, rate, "em em em em ma ma bw white red pops"))
    return np.array(noisy)


def no_ecg(rng: Generator, length: int, rate: float) -> Array:
    """A lead with no heart in it."""
    kinds = "em ma bw white red pops pulse"
    return log_uniform(rng, 5, 1000) * noise(rng, length, rate, kinds)
