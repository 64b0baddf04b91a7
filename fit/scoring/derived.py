"""Test databases that are made from real ones. Each is named `DATABASE-CHANGE`."""

import shutil
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import wfdb
from scipy.signal import resample_poly

import disturb
import records
from records import Array

#: The steps in a mV of the records written here: one a µV.
GAIN = 1000
#: The largest sample of format 16.
LARGEST_SAMPLE = 32767
#: The signal-to-noise ratios of the MIT-BIH Noise Stress Test Database, in dB.
NOISE_RATIOS = (24, 18, 12, 6, 0, -6)
#: Clean and noisy stretches of this many seconds alternate, as in that database.
NOISE_STRETCH = 120
#: The noise's power is measured second by second, over this many seconds.
NOISE_SECONDS = 300
#: This many of the weakest and of the strongest seconds (5 %) do not count toward that power.
NOISE_TRIMMED = 15
#: A sine's power is the square of its height from peak to peak, divided by this.
SINE_POWER_DIVISOR = 8
#: The rate of the PAF Prediction Challenge and of many Holter recorders, in Hz.
HOLTER_RATE = 128
#: The seconds of each finger pulse that are used: some hundreds of beats.
PULSE_SECONDS = 300
#: The SD that a finger pulse is scaled to, in mV, so that its size alone does not tell it from an ECG.
PULSE_SD = 1 / 3


def list_record(folder: Path, name: str) -> None:
    """Adds `name` to the folder's RECORDS file."""
    with (folder / "RECORDS").open("a") as listing:
        print(name, file=listing)


def write_record(folder: Path, name: str, leads: Array, rate: float, lead_names: list[str]) -> None:
    """Writes a record of `leads` in µV, and lists it."""
    count, samples = len(leads), np.round(leads.T).clip(-LARGEST_SAMPLE, LARGEST_SAMPLE).astype(int)
    wfdb.wrsamp(
        name, rate, ["mV"] * count, lead_names, d_signal=samples, fmt=["16"] * count,
        adc_gain=[GAIN] * count, baseline=[0] * count, write_dir=str(folder),
    )  # fmt: skip
    list_record(folder, name)


def write_marks(file: Path, times: Array, symbols: Array, rate: float) -> None:
    """Writes an annotation file with marks at `times` in s, which it counts at `rate`."""
    samples = np.round(times * rate).astype(int)
    # wfdb refuses annotator names with digits, such as v1, so the file gets its name afterward.
    wfdb.wrann(file.stem, "draft", samples, list(symbols), fs=rate, write_dir=str(file.parent))
    file.with_suffix(".draft").replace(file)


def make_noisy(folder: Path) -> None:
    """mitdb with electrode motion (`em`) added, from the half of `em` that no fit has seen."""
    noise, rate = records.signals("nstdb", "em")
    noise = noise[:, noise.shape[1] // 2 :]
    seconds = noise[:, : NOISE_SECONDS * int(rate)].reshape(len(noise), NOISE_SECONDS, -1)
    powers = np.sort(seconds.var(axis=2))[:, NOISE_TRIMMED:-NOISE_TRIMMED]
    size = np.sqrt(powers.mean(axis=1))[:, None]
    for database, name in records.names("mitdb"):
        leads, _ = records.signals(database, name)
        heights = np.array([[disturb.beat_height(lead, rate)] for lead in leads])
        noisy = np.arange(leads.shape[1]) // int(NOISE_STRETCH * rate) % 2 == 1
        added = np.zeros_like(leads)
        added[:, noisy] = (noise - noise.mean(axis=1, keepdims=True))[:, : noisy.sum()] / size
        for ratio in NOISE_RATIOS:
            copy = f"{name}_{ratio}".replace("-", "m")
            scaled = added * heights / np.sqrt(SINE_POWER_DIVISOR) / 10 ** (ratio / 20)
            write_record(folder, copy, leads + scaled, rate, ["I", "II"])
            shutil.copy(records.folder(database) / f"{name}.atr", folder / f"{copy}.atr")


def make_slow(folder: Path) -> None:
    """ludb at a Holter's rate. Its marks keep their own time resolution."""
    for database, name in records.names("ludb"):
        leads, rate = records.signals(database, name)
        slow = resample_poly(leads, HOLTER_RATE, int(rate), axis=1, padtype="line")
        write_record(folder, name, slow, HOLTER_RATE, records.LUDB_LEADS)
        for lead in records.LUDB_LEADS:
            marks = records.marks(database, name, lead)
            write_marks(folder / f"{name}.{lead}", marks.times, marks.symbols, rate)


def make_beat_times(database: str, annotator: str, folder: Path) -> None:
    """Records without signals that end at their last beat.

    Their annotator `beats` holds the times of `annotator`'s beats and nothing else: no label and no
    mark of noise can help the tool. The reference rhythms, if there are any, stay in `atr`.
    """
    for _, name in records.names(database):
        original = records.folder(database) / name
        marks, rate = records.marks(database, name, annotator), wfdb.rdheader(str(original)).fs
        times = marks.times[np.isin(marks.symbols, records.BEATS)]
        write_marks(folder / f"{name}.beats", times, np.full(len(times), "N"), rate)
        (folder / f"{name}.hea").write_text(f"{name} 0 {rate} {round(times[-1] * rate) + 1}\n")
        if original.with_suffix(".atr").exists():
            shutil.copy(original.with_suffix(".atr"), folder)
        list_record(folder, name)


def make_pulse(folder: Path) -> None:
    """The finger pulse of perform (signal 0), with a name and a unit that do not give it away."""
    for database, name in records.names("perform"):
        signals, rate = records.signals(database, name)
        pulse = np.nan_to_num(signals[:1, : int(PULSE_SECONDS * rate)])
        scaled = pulse.T.astype(float) * PULSE_SD / pulse.std()
        # wfdb chooses the finest gain, so that rounding adds no steps to the smooth pulse.
        wfdb.wrsamp(name, rate, ["mV"], ["signal"], p_signal=scaled, fmt=["16"], write_dir=str(folder))
        list_record(folder, name)


MAKERS: dict[str, Callable[[Path], None]] = {
    "mitdb-em": make_noisy,
    "ludb-128": make_slow,
    "afdb-beats": partial(make_beat_times, "afdb", "qrs"),
    "nsrdb-beats": partial(make_beat_times, "nsrdb", "atr"),
    "nsr2db-beats": partial(make_beat_times, "nsr2db", "ecg"),
    "perform-pulse": make_pulse,
}


def folder(database: str, work: Path) -> Path:
    """The folder of a real or a derived database. A derived one is made in `work` on first use."""
    if database not in MAKERS:
        return records.folder(database)
    if not (work / database).exists():
        # It gets its name when it is whole, so an interrupted run leaves no part of a database.
        draft = work / f"{database}.draft"
        shutil.rmtree(draft, ignore_errors=True)
        draft.mkdir(parents=True)
        MAKERS[database](draft)
        draft.rename(work / database)
    return work / database


def fold_of(database: str, name: str) -> int:
    """The fold that left out a record, or the real record that it was made from."""
    original = name.partition("_")[0] if database == "mitdb-em" else name
    return records.fold_of(database.partition("-")[0], original)
