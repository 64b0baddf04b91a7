"""Times our tools beside their peers, and prints the ratios and peak memory.

Ours and the WFDB C tools are timed as whole processes. The Python peers are timed on samples
already in memory, after their imports. Each figure is the median of interleaved runs, summed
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

TARGET = Path(__file__).resolve().parent.parent / "target/release"
#: Seconds, and peak memory in MB. A process is never reported smaller than this script.
Cost = tuple[float, float]


def process(folder: Path, command: str, record: Path, threads: int = 0) -> Cost:
    """The cost of `command`, a program in `folder`, on `record`."""
    program, *flags = command.split()
    words = [str(folder / program), "-r", record.name, *flags]
    environment = {**os.environ, "WFDB": f". {record.parent}", "RAYON_NUM_THREADS": str(threads)}
    quiet = [(os.POSIX_SPAWN_OPEN, stream, os.devnull, os.O_WRONLY, 0) for stream in (1, 2)]
    start = time.perf_counter()
    _, status, usage = os.wait4(os.posix_spawn(words[0], words, environment, file_actions=quiet), 0)
    if status:
        sys.exit(f"{' '.join(words)} failed")
    return time.perf_counter() - start, usage.ru_maxrss / 1024


def python_peer(name: str, record: Path) -> Cost:
    """The cost of a Python peer on lead 0, which `peer.py` measures in a process of its own."""
    command = [sys.executable, str(Path(__file__).with_name("peer.py")), name, str(record)]
    seconds, megabytes = subprocess.check_output(command).split()
    return float(seconds), float(megabytes)


def compare(title: str, pair: list[Callable[[Path], Cost]], records: list[Path], runs: list[int]) -> None:
    """Prints a row for the two measurements in `pair`, each run as often as `runs` says."""
    totals, peaks = [0.0, 0.0], [0.0, 0.0]
    for record in records:
        costs: list[list[Cost]] = [[], []]
        for run in range(max(runs)):
            for side in (side for side in (0, 1) if run < runs[side]):
                costs[side].append(pair[side](record))
        for side in (0, 1):
            totals[side] += 1000 * statistics.median(cost[0] for cost in costs[side]) / len(records)
            peaks[side] = max(peaks[side], *(cost[1] for cost in costs[side]))
    cells = [
        f"{totals[0]:.1f}",
        f"{totals[1]:.1f}",
        f"{totals[0] / totals[1]:.3f}",
        *(f"{mb:.0f}" for mb in peaks),
    ]
    print(title, *cells, sep="\t", flush=True)


def against_peers(arguments: argparse.Namespace) -> None:
    """The rows that set us beside other programs."""
    records, runs = arguments.records, [arguments.runs] * 2
    ours = partial(process, arguments.tools, threads=arguments.threads)
    if arguments.wfdb:
        rows = [(command, "gqrs", records) for command in ("ptqrs -s 0", "ptwave -s 0", "atria")]
        rows.append(("rdsamp -p", "rdsamp -p", records[:2]))
        rows += [("rdann -a atr", "rdann -a atr", [arguments.day])] if arguments.day else []
        for command, peer, chosen in rows:
            pair: list[Callable[[Path], Cost]] = [
                partial(ours, command),
                partial(process, arguments.wfdb, peer),
            ]
            compare(f"{command}\t{peer}", pair, chosen, runs)
    for command, peer in (("ptqrs -s 0", "sleepecg"), ("ptwave -s 0", "neurokit2")):
        if importlib.util.find_spec(peer):
            compare(
                f"{command}\t{peer}",
                [partial(ours, command), partial(python_peer, peer)],
                records,
                [runs[0], 1],
            )


def scaling(tools: Path) -> None:
    """Ten days against one, and one core against two, on simulated records."""
    for name, flags in [
        ("day", "-t 24:00:00 -F 128 --pacs 500"),
        ("ten", "-t 240:00:00 -F 128 --pacs 5000"),
        ("wide", "-t 24:00:00 -F 1000 --leads 12 --format 212"),
    ]:
        process(tools, f"ecgsim {flags}", Path.cwd() / name)
    day, ten, wide = (Path.cwd() / name for name in ("day", "ten", "wide"))

    def on(command: str, record: Path, threads: int = 0) -> Callable[[Path], Cost]:
        return lambda _: process(tools, command, record, threads)

    for command in (
        "ptqrs",
        "ptwave -a ptq",
        "pacann -a ptw",
        "pfeat -a pac",
        "ppca -a pac",
        "hrv -a pac",
        "atria",
    ):
        compare(f"{command}, ten days\tone day", [on(command, ten), on(command, day)], [day], [1, 3])
    compare("atria, a day, one core\ttwo cores", [on("atria", day, 1), on("atria", day, 2)], [day], [3, 3])
    compare("atria, 12 leads at 1 kHz\t2 at 128 Hz", [on("atria", wide), on("atria", day)], [day], [1, 1])


def main() -> None:
    """Runs the rows that the arguments allow."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("records", nargs="*", type=Path, help="half-hour records, without .hea")
    parser.add_argument("--tools", type=lambda it: Path(it).resolve(), default=TARGET, help="our binaries")
    parser.add_argument("--wfdb", type=lambda it: Path(it).resolve(), help="the folder of the C tools")
    parser.add_argument("--day", type=Path, help="a day-long record with an atr file, for rdann")
    parser.add_argument("--runs", type=int, default=9)
    parser.add_argument("--threads", type=int, default=0, help="ours; 0 is every core")
    parser.add_argument("--scaling", action="store_true", help="also long records; needs 4 GB of disk")
    arguments = parser.parse_args()
    arguments.records = [record.resolve() for record in arguments.records]
    arguments.day = arguments.day and arguments.day.resolve()
    print("ours", "peer", "ours_ms", "peer_ms", "ratio", "ours_MB", "peer_MB", sep="\t")
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        if arguments.records:
            against_peers(arguments)
            batch = " ".join(["atria", *(f"-r {record.name}" for record in arguments.records * 3)])
            pair: list[Callable[[Path], Cost]] = [
                partial(process, arguments.tools, batch, threads=n) for n in (1, 2)
            ]
            compare("atria, a batch, one core\ttwo cores", pair, arguments.records[:1], [3, 3])
        if arguments.scaling:
            scaling(arguments.tools)


if __name__ == "__main__":
    main()
