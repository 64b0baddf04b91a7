"""Scores the tools across records that their networks were not fitted on.

Each record is annotated with the weights of the fold that left it out, and the files are then
given to a scorer that takes `beats|af|qtdb|ludb DATABASE FOLDER ANNOTATOR` and prints JSON.
"""

import argparse
import os
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import wfdb
from scipy.signal import resample_poly

import disturb
import records
from records import Array

#: For each row: its database, the scorer's mode, and the command.
ROWS = {
    "qrs-mitdb": ("mitdb", "beats", "ptqrs"),
    "qrs-svdb": ("svdb", "beats", "ptqrs"),
    "qrs-mitdb-lead0": ("mitdb", "beats", "ptqrs -s 0"),
    "qrs-svdb-lead0": ("svdb", "beats", "ptqrs -s 0"),
    "qrs-noise": ("mitdb-em", "beats", "ptqrs"),
    "qrs-noise-lead0": ("mitdb-em", "beats", "ptqrs -s 0"),
    "waves-ludb": ("ludb", "ludb", "ptwave"),
    "waves-ludb128": ("ludb-128", "ludb", "ptwave"),
    "waves-qtdb": ("qtdb", "qtdb", "ptwave -s 0"),
    "plain-ludb": ("ludb", "ludb", "ptwave --plain"),
    "plain-qtdb": ("qtdb", "qtdb", "ptwave -s 0 --plain"),
    "af-ltafdb": ("ltafdb", "af", "pacann -a atr --timing-only"),
    "af-cpsc2021": ("cpsc2021", "af", "pacann"),
    **{
        f"{method}-{database}": (database, "beats", f"pacann --method {method}")
        for method in ("default", "langley", "zong", "schreier", "hickey")
        for database in ("mitdb", "svdb")
    },
    "timing-mitdb": ("mitdb", "beats", "pacann --timing-only"),
    "timing-svdb": ("svdb", "beats", "pacann --timing-only"),
    "cross-mitdb": ("mitdb", "beats", "pacann"),
    "cross-svdb": ("svdb", "beats", "pacann"),
}


def write(folder: Path, name: str, leads: Array, rate: float, names: list[str]) -> None:
    """Writes a record of `leads` in µV, and lists it in RECORDS."""
    count, samples = len(leads), np.round(leads.T).clip(-32767, 32767).astype(int)
    wfdb.wrsamp(
        name, rate, ["mV"] * count, names, d_signal=samples, fmt=["16"] * count,
        adc_gain=[1000] * count, baseline=[0] * count, write_dir=str(folder),
    )  # fmt: skip
    with (folder / "RECORDS").open("a") as listing:
        print(name, file=listing)


def make_noisy(folder: Path) -> None:
    """mitdb with `em` in alternate two minutes, from the half of `em` that no fit has seen."""
    noise, rate = records.signals("nstdb", "em")
    noise = noise[:, noise.shape[1] // 2 :]
    seconds = noise[:, : 300 * int(rate)].reshape(2, 300, -1)
    size = np.sqrt(np.sort(seconds.var(axis=2))[:, 15:-15].mean(axis=1))[:, None]
    for database, name in records.names("mitdb"):
        leads, _ = records.signals(database, name)
        heights = np.array([[disturb.beat_height(lead, rate)] for lead in leads])
        noisy = np.arange(leads.shape[1]) // int(120 * rate) % 2 == 1
        added = np.zeros_like(leads)
        added[:, noisy] = (noise - noise.mean(axis=1, keepdims=True))[:, : noisy.sum()] / size
        for ratio in (24, 18, 12, 6, 0, -6):
            copy = f"{name}_{ratio}".replace("-", "m")
            write(folder, copy, leads + added * heights / np.sqrt(8) / 10 ** (ratio / 20), rate, ["I", "II"])
            shutil.copy(records.folder(database) / f"{name}.atr", folder / f"{copy}.atr")


def make_slow(folder: Path) -> None:
    """ludb at 128 Hz. Its marks keep their own time resolution."""
    for database, name in records.names("ludb"):
        leads, rate = records.signals(database, name)
        write(
            folder,
            name,
            resample_poly(leads, 128, int(rate), axis=1, padtype="line"),
            128,
            records.LUDB_LEADS,
        )
        for lead in records.LUDB_LEADS:
            marks = records.marks(database, name, lead)
            samples = np.round(marks.times * rate).astype(int)
            wfdb.wrann(name, "tmp", samples, list(marks.symbols), fs=rate, write_dir=str(folder))
            (folder / f"{name}.tmp").rename(folder / f"{name}.{lead}")


def annotate(row: str, work: Path, model: str | None) -> tuple[Path, Path]:
    """Runs a row's command on its database, and returns the two folders."""
    database, mode, command = ROWS[row]
    source, out = records.folder(database), work / "marks" / row
    if make := {"mitdb-em": make_noisy, "ludb-128": make_slow}.get(database):
        source = work / database
        if not source.exists():
            source.mkdir()
            make(source)
    original = database.split("-")[0]

    def run(name: str) -> None:
        fold = records.fold_of(original, name.split("_")[0] if original == "mitdb" else name)
        weights = model or (original if row.startswith("cross") else str(fold))
        environment = {**os.environ, "WFDB": str(source), "RAYON_NUM_THREADS": "1"}
        if weights != "shipped":
            environment["ATRIA_WEIGHTS"] = str(work / weights)
        leads = [["-s", lead, "-o", f"test_{lead}"] for lead in records.LUDB_LEADS]
        for flags in leads if mode == "ludb" else [["-o", "test"]]:
            subprocess.run(
                [*command.split(), "-r", name, "--out-dir", out, *flags], env=environment, check=True
            )

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        list(pool.map(run, (source / "RECORDS").read_text().split()))
    return source, out


def main() -> None:
    """Prints the scorer's result for each row."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scorer", type=Path)
    parser.add_argument("work", type=Path, help="the folder that the fits wrote to")
    parser.add_argument("rows", nargs="*", default=list(ROWS), help=" ".join(ROWS))
    parser.add_argument("--model", help="use this model, or `shipped`, for every record")
    arguments = parser.parse_args()
    for row in arguments.rows:
        source, out = annotate(row, arguments.work, arguments.model)
        print(row, end=" ", flush=True)
        subprocess.run([sys.executable, arguments.scorer, ROWS[row][1], source, out, "test"], check=True)


if __name__ == "__main__":
    main()
