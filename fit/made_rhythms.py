"""Made-up sequences of beats, for the rhythms that the databases have too few of."""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from disturb import log_uniform

#: What the atria are doing.
SINUS, FIBRILLATION, FLUTTER = range(3)


class Beat(NamedTuple):
    """A beat's time in s, its WFDB mnemonic, and what the atria are doing."""

    time: float
    symbol: str
    atria: int = SINUS


def until(beats: list[Beat], seconds: float) -> list[Beat]:
    """The beats that end within `seconds`."""
    return [beat for beat in beats if beat.time < seconds - 0.05]


def rhythm(rng: Generator, seconds: float, usual: float) -> list[Beat]:
    """Sinus rhythm or AF at about the interval `usual`, with ectopic beats of every pattern."""
    beats, time = [], rng.uniform(0.1, 0.8)
    swing, period = log_uniform(rng, 0.005, 0.1), rng.uniform(3, 12)
    atrial, ventricular = (rng.choice([0, 0.03, 0.15]) * (usual > 0.45) for _ in range(2))
    fibrillating, switching = rng.random() < 0.12, rng.random() < 0.15
    plan: list[tuple[str, float]] = [("N", 0.0)]
    while time < seconds:
        sinus = usual * (1 + swing * np.sin(2 * np.pi * time / period) + rng.normal(0, swing / 4))
        if not plan:
            fibrillating ^= switching and rng.random() < 0.015
            early, draw = max(0.3, sinus * rng.uniform(0.5, 0.8)), rng.random()
            pause = rng.choice([sinus, sinus + rng.uniform(0.05, 0.2), 2 * sinus - early, sinus - early])
            pause = pause if pause > 0.36 else sinus
            if draw < ventricular:
                plan = [("V", early), ("N", 2 * sinus - early)]
            elif fibrillating:
                plan = [("N", 0.25 + 0.5 * usual * rng.lognormal(0, 0.35))]
            elif draw < ventricular + atrial:
                pattern = [("A", early), ("N", pause)]
                run = [("A", max(0.3, early * rng.normal(0.95, 0.03))) for _ in range(rng.integers(1, 9))]
                repeats = [*pattern, ("N", sinus)][: rng.integers(2, 4)] * int(rng.integers(2, 7))
                plans = [pattern, [*run, ("A", early), ("N", 1.1 * sinus)], repeats]
                plan = plans[rng.choice(3, p=[0.8, 0.1, 0.1])]
            else:
                plan = [("N", sinus)]
        symbol, interval = plan.pop(0)
        time += interval
        beats.append(Beat(time, symbol, FIBRILLATION if fibrillating else SINUS))
    return until(beats, seconds)


def mostly_ectopic(rng: Generator, seconds: float) -> list[Beat]:
    """A slow sinus node that an ectopic focus keeps overtaking."""
    focus, symbol = rng.uniform(0.45, 0.85), rng.choice(["A", "V"], p=[0.8, 0.2])
    sinus, mean_run = focus * rng.uniform(1.5, 3), rng.uniform(1, 6)
    beats = [Beat(0.5, "N")]
    while beats[-1].time < seconds:
        for _ in range(rng.poisson(mean_run)):
            beats.append(Beat(beats[-1].time + focus * rng.normal(1, 0.04), symbol))
        for _ in range(rng.geometric(0.7)):
            beats.append(Beat(beats[-1].time + sinus * rng.lognormal(0, 0.12), "N"))
    return until(beats, seconds)


def sinus_arrhythmia(rng: Generator, seconds: float) -> list[Beat]:
    """A sinus node that follows breathing, however deep. It may slow more abruptly than it speeds up."""
    usual, swing, period = rng.uniform(0.6, 1.3), rng.uniform(0.06, 0.3), log_uniform(rng, 3.2, 14)
    skew, jitter, unevenness = (
        rng.choice([0, rng.uniform(0, 0.45)]),
        rng.uniform(0, 0.02),
        rng.uniform(0, 0.2),
    )
    slow_swing, slow_period = rng.uniform(0, 0.08), rng.uniform(9, 40)
    beats, angle, depth = [Beat(rng.uniform(0.2, 0.8), "N")], rng.uniform(0, 7), 1.0
    while (time := beats[-1].time) < seconds:
        breath = np.sin(angle) + skew * np.sin(2 * angle)
        slow = slow_swing * np.sin(2 * np.pi * time / slow_period)
        interval = usual * max(0.55, 1 + swing * depth * breath + slow + rng.normal(0, jitter))
        angle += 2 * np.pi * interval / period * rng.lognormal(0, unevenness)
        depth += 0.1 * (1 - depth) + rng.normal(0, unevenness / 2)
        beats.append(Beat(time + interval, "N"))
    return until(beats, seconds)


def flutter(rng: Generator, seconds: float) -> list[Beat]:
    """Atrial flutter, of which every second to fourth wave is conducted, steadily or not."""
    period, ratios = rng.uniform(0.18, 0.28), [[2], [2], [3], [4], [2, 4], [2, 3, 4]][rng.integers(6)]
    beats = [Beat(rng.uniform(0.2, 0.8), "N", FLUTTER)]
    while beats[-1].time < seconds:
        beats.append(Beat(beats[-1].time + period * rng.choice(ratios) + rng.normal(0, 0.004), "N", FLUTTER))
    return until(beats, seconds)


def with_aberrancy(rng: Generator, beats: list[Beat]) -> list[Beat]:
    """The beats, the most premature atrial ones being conducted aberrantly (Ashman's phenomenon)."""
    intervals = np.diff([beat.time for beat in beats], prepend=-1)
    earliness = intervals / np.roll(intervals, 1) * rng.lognormal(0, 0.1, len(beats))
    aberrant = earliness < rng.uniform(0.55, 0.8)
    return [
        b._replace(symbol="a") if it and b.symbol == "A" else b for b, it in zip(beats, aberrant, strict=True)
    ]


def any_rhythm(rng: Generator, seconds: float) -> list[Beat]:
    """One of the rhythms above, but for flutter, which timing cannot tell from sinus rhythm."""
    draw = rng.random()
    if draw < 0.2:
        return mostly_ectopic(rng, seconds)
    if draw < 0.45:
        return sinus_arrhythmia(rng, seconds)
    rate = log_uniform(rng, 35, 160) if draw < 0.85 else log_uniform(rng, 23, 255)
    return rhythm(rng, seconds, 60 / rate)


def ventricular_runs(rng: Generator, seconds: float) -> list[Beat]:
    """Sinus rhythm with single ventricular beats, and with runs that range from tachycardia to escape."""
    usual, coupling, longest = rng.uniform(0.6, 1.2), rng.uniform(0.5, 0.85), log_uniform(rng, 4, 90)
    focus, single = max(0.3, usual * log_uniform(rng, 0.4, 1.25)), rng.choice([0, 0.05, 0.3])
    beats = [Beat(0.5, "N")]
    while (time := beats[-1].time) < seconds:
        if (draw := rng.random()) < 0.03:
            for _ in range(int(rng.uniform(2, longest))):
                beats.append(Beat(beats[-1].time + focus * rng.normal(1, 0.03), "V"))
            beats.append(Beat(beats[-1].time + usual * rng.uniform(0.9, 1.6), "N"))
        elif draw < 0.03 + single:
            beats += [Beat(time + usual * rng.normal(coupling, 0.03), "V"), Beat(time + 2 * usual, "N")]
        else:
            beats.append(Beat(time + usual * rng.normal(1, 0.025), "N"))
    return until(beats, seconds)


def late_ventricular(rng: Generator, seconds: float) -> list[Beat]:
    """Ventricular beats that come about when the sinus beat is due. The latest fuse with it, as `F`."""
    usual, share, couplets = rng.uniform(0.5, 1.0), log_uniform(rng, 0.08, 0.6), rng.choice([0, 0.5])
    lead, spread = rng.uniform(0.02, 0.12), rng.uniform(0.02, 0.06)
    beats, due = [Beat(0.5, "N")], 0.5
    while due < seconds:
        due += usual * rng.normal(1, 0.015)
        last, early = beats[-1].symbol, rng.normal(lead, spread)
        if last == "N" and early > -0.01 and rng.random() < share:
            beats.append(Beat(due - early, "V") if early > 0.05 else Beat(due - early / 2, "F"))
        elif last != "N" and beats[-2].symbol == "N" and rng.random() < couplets:
            beats.append(Beat(due - usual * rng.uniform(0.15, 0.3), "V"))
        else:
            beats.append(Beat(due, "N"))
    return until(beats, seconds)


def with_blocked_bundle(rng: Generator, beats: list[Beat]) -> list[Beat]:
    """The beats, the normal ones being conducted with a blocked bundle branch at times, as `B`."""
    blocked = np.cumsum(rng.random(len(beats)) < log_uniform(rng, 0.02, 0.3)) % 2
    return [
        b._replace(symbol="B") if it and b.symbol == "N" else b for b, it in zip(beats, blocked, strict=True)
    ]
