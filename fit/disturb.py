"""Noise and other changes that leave a record's labels true."""

import numpy as np
from numpy.random import Generator
from scipy.ndimage import gaussian_filter1d, uniform_filter1d
from scipy.signal import lfilter

import records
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
    if kind in ("bumps", "periodic"):
        return smooth_cycles(rng, length, rate, kind)
    if kind == "brain":
        turns = np.cumsum(rng.uniform(2, 12) + 2 * noise(rng, length, rate, "red")) / rate
        spindles = np.sin(2 * np.pi * turns) * (1.1 + np.sin(np.arange(length) / rate * rng.uniform(0.5, 4)))
        return np.asarray(rng.random() * spindles + 0.7 * noise(rng, length, rate, "red"))
    recorded, recorded_rate = signals("nstdb", kind)
    half = recorded[rng.integers(2), : recorded.shape[1] // 2]
    at = rng.uniform(0, len(half)) + np.arange(length) * rng.uniform(0.8, 1.3) * recorded_rate / rate
    at = np.abs(at % (2 * len(half) - 4) - (len(half) - 2))
    whole, part = at.astype(int), at % 1
    values = half[whole] * (1 - part) + half[whole + 1] * part
    size = np.median(half[: 360 * 300].reshape(300, 360).std(axis=1))
    return np.asarray((values - values.mean()) * rng.choice([-1, 1]) / size)


def smooth_cycles(rng: Generator, length: int, rate: float, kind: str) -> Array:
    """A repeating wave with nothing as sharp as a QRS complex: two `bumps` a cycle, or a `periodic` one."""
    hertz = rng.uniform(0.6, 2.6) if kind == "bumps" else log_uniform(rng, 0.2, 4)
    turns = np.cumsum(1 + rng.choice([0, 0.15]) * noise(rng, length, rate, "red")) * hertz / rate
    if kind == "periodic":
        wave = np.sin(2 * np.pi * turns) + rng.choice([0, 0.3]) * np.sin(
            4 * np.pi * turns + rng.uniform(0, 7)
        )
    else:
        lobes = ((0, 3), (rng.uniform(0.2, 0.35), rng.uniform(0, 2)))
        seconds = [((turns - delay * hertz + 0.5) % 1 - 0.5) / hertz for delay, _ in lobes]
        width = rng.uniform(0.05, 0.11)
        wave = np.array([size for _, size in lobes]) @ np.exp(-0.5 * (np.array(seconds) / width) ** 2)
    return np.asarray(wave + rng.choice([0, 0.01, 0.03]) * rng.standard_normal(length))


def beat_height(lead: Array, rate: float) -> float:
    """A typical beat's height from peak to peak."""
    width = int(min(1.5 * rate, len(lead)))
    return float(np.median(np.ptp(lead[: len(lead) // width * width].reshape(-1, width), axis=1)))


def bursts(rng: Generator, length: int, rate: float, seconds: tuple[float, float] = (2, 60)) -> Array:
    """A gain that switches between 0 and 1 at a mean interval within `seconds`."""
    switches = rng.random(length) < 1 / (log_uniform(rng, *seconds) * rate)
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


def with_artefact(rng: Generator, lead: Array, rate: float) -> tuple[Array, Array]:
    """`lead` with noise that comes and goes, and that noise's RMS at each sample over a beat's height.

    Slow wander and hum leave the waves as they are, so only about 2 to 40 Hz counts in that RMS.
    """
    height = beat_height(lead, rate) + 1
    gate = bursts(rng, len(lead), rate, (0.7, 20)) if rng.random() < 0.7 else 1
    size = height * log_uniform(rng, 0.01, 0.8)
    added = size * gate * noise(rng, len(lead), rate, "em em em ma ma bw white red pops pops")
    band = gaussian_filter1d(added, 0.004 * rate) - uniform_filter1d(added, int(0.4 * rate))
    return lead + added, np.sqrt(uniform_filter1d(band**2, int(0.7 * rate)).clip(0)) / height


def no_ecg(rng: Generator, length: int, rate: float) -> Array:
    """A lead with no heart in it."""
    kinds = "em ma bw white red pops pulse bumps periodic brain"
    return log_uniform(rng, 5, 1000) * noise(rng, length, rate, kinds)


def monitor_signal(rng: Generator, seconds: float) -> tuple[Array, float, int]:
    """A finger pulse or a breathing curve from `perform`, its rate, and the fold of its subject."""
    known = list(records.names("perform"))
    database, name = known[rng.integers(len(known))]
    leads, rate = signals(database, name)
    lead = leads[2 if len(leads) > 2 and rng.random() < 0.2 else 0]
    start = rng.integers(len(lead) - int(seconds * rate))
    part = np.nan_to_num(lead[start : start + int(seconds * rate)])
    scaled = (part - part.mean()) / (part.std() + 1e-6) * log_uniform(rng, 100, 1000)
    scaled += rng.choice([0, 0.01]) * scaled.std() * rng.standard_normal(len(part))
    return scaled[None], rate * float(np.exp(rng.normal(0, 0.15))), records.fold_of(database, name)


def add_spike_remains(rng: Generator, leads: Array, rate: float, beats: Array) -> Array:
    """`leads` with a pacemaker's spike before each of `beats`, as a slow recorder smears it."""
    pulses = np.zeros(leads.shape[1])
    at = ((beats - rng.uniform(0.15, 0.28)) * rate).astype(int)
    pulses[at[(at >= 0) & (at < len(pulses))]] = 1
    tail = lfilter([0, 1], [1, -np.exp(-1 / (rng.uniform(0.005, 0.03) * rate))], pulses)
    spikes = pulses - rng.uniform(0, 0.2) * tail
    sizes = [[beat_height(lead, rate) * rng.choice([-1, 1]) * log_uniform(rng, 0.2, 2)] for lead in leads]
    return np.asarray(leads + np.array(sizes) * spikes)
