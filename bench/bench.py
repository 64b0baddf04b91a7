"""Times our tools beside their peers, and prints wall time, CPU time and peak memory.

Ours and the WFDB C tools are timed as whole processes. The Python peers are timed on samples
already in memory, after their imports. Each figure is the median of interleaved runs, averaged
over the records. A peer that is not given or not installed is left out.
"""

import argparse
import importlib.util
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import NamedTuple

TARGET = Path(__file__).resolve().parent.parent / "target/release"
#: Our command for each Python peer, and the modules that the peer needs.
PYTHON_PEERS = {
    "sleepecg": ("ptqrs -s 0", ["sleepecg"]),
    "neurokit2": ("ptwave -s 0", ["neurokit2"]),
    "openecg": ("atria", ["openecg", "onnxruntime"]),
}
#: The batch of resting ECGs has this many records.
RESTING_BATCH = 100


class Cost(NamedTuple):
    """What one run takes."""

    wall_ms: float
    #: Over all threads.
    cpu_ms: float
    #: The peak. A process is never reported smaller than this script.
    mebibytes: float


Measurement = Callable[[Path], Cost]


def run(words: list[str], folder: Path, threads: int) -> Cost:
    """The cost of the command `words`, which finds its records in `folder`. 0 `threads` is every core."""
    environment = {**os.environ, "WFDB": f". {folder}", "RAYON_NUM_THREADS": str(threads)}
    quiet = [(os.POSIX_SPAWN_OPEN, stream, os.devnull, os.O_WRONLY, 0) for stream in (1, 2)]
    start = time.perf_counter()
    _, status, usage = os.wait4(os.posix_spawn(words[0], words, environment, file_actions=quiet), 0)
    wall = time.perf_counter() - start
    if status:
        sys.exit(f"{' '.join(words)} failed")
    return Cost(1000 * wall, 1000 * (usage.ru_utime + usage.ru_stime), usage.ru_maxrss / 1024)


def process(folder: Path, command: str, record: Path, threads: int = 0) -> Cost:
    """The cost of `command`, a program in `folder`, on `record`."""
    program, *flags = command.split()
    return run([str(folder / program), "-r", record.name, *flags], record.parent, threads)


def in_batch(tools: Path, records: list[Path], threads: int) -> Measurement:
    """The cost of each of `records` when `atria` takes them all at once."""

    def measure(_: Path) -> Cost:
        cost = run([str(tools / "atria"), "-r", *map(str, records)], Path.cwd(), threads)
        return Cost(cost.wall_ms / len(records), cost.cpu_ms / len(records), cost.mebibytes)

    return measure


def python_peer(name: str, record: Path) -> Cost:
    """The cost of a Python peer on lead 0, which `peer.py` measures in a process of its own."""
    command = [sys.executable, str(Path(__file__).with_name("peer.py")), name, str(record)]
    return Cost(*map(float, subprocess.check_output(command).split()))


def compare(title: str, pair: list[Measurement], records: list[Path], runs: list[int]) -> None:
    """Prints a row for the two measurements in `pair`, each run as often as `runs` says."""
    medians: list[list[Cost]] = [[], []]
    for record in records:
        costs: list[list[Cost]] = [[], []]
        for turn in range(max(runs)):
            for side in (side for side in (0, 1) if turn < runs[side]):
                costs[side].append(pair[side](record))
        for side in (0, 1):
            medians[side].append(Cost(*map(statistics.median, zip(*costs[side], strict=True))))
    ours, peer = (Cost(*map(statistics.mean, zip(*side, strict=True))) for side in medians)
    ratios = f"{ours.wall_ms / peer.wall_ms:.3f}", f"{ours.cpu_ms / peer.cpu_ms:.3f}"
    print(title, *ratios, *(f"{figure:.1f}" for figure in (*ours, *peer)), sep="\t", flush=True)


def against_c_tools(arguments: argparse.Namespace) -> None:
    """The rows that set us beside the WFDB Software Package."""
    records, runs = arguments.records, [arguments.runs] * 2
    ours, theirs = partial(process, arguments.tools), partial(process, arguments.wfdb)
    gqrs: Measurement = partial(theirs, "gqrs")
    for command in ("ptqrs -s 0", "ptwave -s 0", "atria"):
        for threads in (2, 1):
            pair: list[Measurement] = [partial(ours, command, threads=threads), gqrs]
            compare(f"{command}, {threads} thread(s)\tgqrs", pair, records, runs)
    if arguments.resting:
        headers = sorted(arguments.resting.glob("*.hea"))
        batch = headers[:: max(1, len(headers) // RESTING_BATCH)][:RESTING_BATCH]
        pair = [in_batch(arguments.tools, batch, threads=1), gqrs]
        compare("atria, a resting ECG in a batch, 1 thread\tgqrs", pair, records, [2, runs[1]])
    same = [("rdsamp -p", records[:2])] + ([("rdann -a atr", [arguments.day])] if arguments.day else [])
    for command, chosen in same:
        compare(f"{command}\t{command}", [partial(ours, command), partial(theirs, command)], chosen, runs)


def against_python(arguments: argparse.Namespace) -> None:
    """The rows that set us beside Python packages. These take long, so they get only two records."""
    for peer, (command, modules) in PYTHON_PEERS.items():
        if all(importlib.util.find_spec(module) for module in modules):
            pair: list[Measurement] = [partial(process, arguments.tools, command), partial(python_peer, peer)]
            compare(f"{command}\t{peer}", pair, arguments.records[:2], [arguments.runs, 1])


def scaling(tools: Path) -> None:
    """Ten days against one, and one core against two, on simulated records."""
    for name, flags in [
        ("day", "-t 24:00:00 -F 128 --pacs 500"),
        ("ten", "-t 240:00:00 -F 128 --pacs 5000"),
        ("wide", "-t 24:00:00 -F 1000 --leads 12 --format 212"),
    ]:
        process(tools, f"ecgsim {flags}", Path.cwd() / name)
    day, ten, wide = (Path.cwd() / name for name in ("day", "ten", "wide"))

    def on(command: str, record: Path, threads: int = 0) -> Measurement:
        return lambda _: process(tools, command, record, threads)

    for command in ("ptqrs", "ptwave -a ptq", "pacann -a ptw", "atria"):
        compare(f"{command}, ten days\tone day", [on(command, ten), on(command, day)], [day], [1, 3])
    compare("atria, a day, one core\ttwo cores", [on("atria", day, 1), on("atria", day, 2)], [day], [3, 3])
    compare("atria, 12 leads at 1 kHz\t2 at 128 Hz", [on("atria", wide), on("atria", day)], [day], [1, 1])


def absolute(path: str) -> Path:
    """`path`, so that it still holds in the scratch folder."""
    return Path(path).resolve()


def main() -> None:
    """Runs the rows that the arguments allow."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("records", nargs="*", type=absolute, help="half-hour records, without .hea")
    parser.add_argument("--tools", type=absolute, default=TARGET, help="the folder of our binaries")
    parser.add_argument("--wfdb", type=absolute, help="the folder of the C tools")
    parser.add_argument("--resting", type=absolute, help="a folder of 12-lead records of 10 s")
    parser.add_argument("--day", type=absolute, help="a day-long record with an atr file, for rdann")
    parser.add_argument("--runs", type=int, default=9)
    parser.add_argument("--scaling", action="store_true", help="also long records; needs 4 GB of disk")
    arguments = parser.parse_args()
    columns = (f"{side}_{figure}" for side in ("ours", "peer") for figure in Cost._fields)
    print("ours", "peer", "wall_ratio", "cpu_ratio", *columns, sep="\t")
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        if arguments.records:
            if arguments.wfdb:
                against_c_tools(arguments)
            against_python(arguments)
            pair = [in_batch(arguments.tools, arguments.records, threads) for threads in (1, 2)]
            compare("atria, a batch, one core\ttwo cores", pair, arguments.records[:1], [5, 5])
        if arguments.scaling:
            scaling(arguments.tools)


if __name__ == "__main__":
    main()
