"""Times the Python package beside the `atria` command, NeuroKit2 and OpenECG.

The three packages run in this process, on samples already in memory, after a first call that loads
what they need. The command runs as a whole process on the record's files. The runs are interleaved,
and each figure is the mean over the records of their medians. CPU time counts every thread.
A peer that is not installed is left out.
"""

import argparse
import importlib.util
import resource
import statistics
import subprocess
import sys
import time
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import wfdb
from scipy.signal import resample_poly

import atria

TARGET = Path(__file__).resolve().parent.parent / "target/release"
#: OpenECG's networks work at this rate in Hz. Resampling to it is not timed.
OPENECG_RATE = 500
#: The first, untimed call of each package gets this many seconds of signal.
WARM_UP_SECONDS = 30
#: It prints the wall and CPU seconds that importing atria takes after NumPy and pandas.
TIME_THE_IMPORT = """
import time, numpy, pandas
wall, cpu = time.perf_counter(), time.process_time()
import atria
print(time.perf_counter() - wall, time.process_time() - cpu)
"""
COMMAND = "atria -r, every lead"


class Cost(NamedTuple):
    """Seconds on the clock, and seconds of CPU over all threads."""

    wall: float
    cpu: float


class Contender(NamedTuple):
    """Something to time. A peer takes far longer, and is run less often."""

    name: str
    work: Callable[[], object]
    is_peer: bool = False


def cpu_seconds() -> float:
    """The CPU time so far of this process and of the children that have ended."""
    children = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.process_time() + children.ru_utime + children.ru_stime


def cost_of(work: Callable[[], object]) -> Cost:
    """What one call of `work` costs."""
    wall, cpu = time.perf_counter(), cpu_seconds()
    work()
    return Cost(time.perf_counter() - wall, cpu_seconds() - cpu)


def summed_up(costs: list[Cost], statistic: Callable[[list[float]], float]) -> Cost:
    """The `statistic` of the wall times and of the CPU times."""
    return Cost(statistic([cost.wall for cost in costs]), statistic([cost.cpu for cost in costs]))


def contenders(path: Path, tools: Path, seconds: int | None = None) -> list[Contender]:
    """Each way to analyse the record `path`. The samples in memory are cut to `seconds`, if given."""
    record = wfdb.rdrecord(path)
    fs, names, units = int(record.fs), record.sig_name, record.units[0]
    samples = record.p_signal[: seconds and seconds * fs]
    lead = samples[:, 0].copy()
    command = [str(tools / "atria"), "-r", str(path)]
    found = [
        Contender(COMMAND, lambda: subprocess.run(command, capture_output=True, check=True)),
        Contender(
            "atria.analyse, every lead", lambda: atria.analyse(samples, fs, leads=names, units=units).beats
        ),
        Contender("atria.analyse, one lead", lambda: atria.analyse(lead, fs, units=units).beats),
    ]
    if importlib.util.find_spec("neurokit2"):
        import neurokit2

        found.append(
            Contender("neurokit2.ecg_process, one lead", lambda: neurokit2.ecg_process(lead, fs), True)
        )
    if importlib.util.find_spec("openecg") and importlib.util.find_spec("onnxruntime"):
        import openecg

        resampled = resample_poly(lead, OPENECG_RATE, fs)
        found.append(
            Contender("openecg.report, one lead", lambda: openecg.report(resampled, OPENECG_RATE), True)
        )
    return found


def medians(field: list[Contender], runs: int, peer_runs: int) -> dict[str, Cost]:
    """The median cost of each contender. They take turns, so that a drift in speed hits all alike."""
    costs: dict[str, list[Cost]] = {contender.name: [] for contender in field}
    for run in range(max(runs, peer_runs)):
        for name, work, is_peer in field:
            if run < (peer_runs if is_peer else runs):
                costs[name].append(cost_of(work))
    return {name: summed_up(own, statistics.median) for name, own in costs.items() if own}


def import_cost(runs: int) -> Cost:
    """The median cost of `import atria` in a new process."""
    printed = [subprocess.check_output([sys.executable, "-c", TIME_THE_IMPORT]) for _ in range(runs)]
    return summed_up([Cost(*map(float, line.split())) for line in printed], statistics.median)


def main() -> None:
    """Prints a row for each contender, with its ratios to the command."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("records", nargs="+", type=Path, help="half-hour records, without .hea")
    parser.add_argument("--tools", type=Path, default=TARGET, help="the folder of our binaries")
    parser.add_argument("--runs", type=int, default=15)
    parser.add_argument("--peer-runs", type=int, default=1, help="0 leaves the peers out")
    arguments = parser.parse_args()
    warnings.simplefilter("ignore")
    for contender in contenders(arguments.records[0], arguments.tools, WARM_UP_SECONDS):
        contender.work()
    of_records = [
        medians(contenders(record, arguments.tools), arguments.runs, arguments.peer_runs)
        for record in arguments.records
    ]
    costs = {name: summed_up([own[name] for own in of_records], statistics.mean) for name in of_records[0]}
    print("what", "wall_ms", "cpu_ms", "wall_ratio", "cpu_ratio", sep="\t")
    for name, (wall, cpu) in costs.items():
        ratios = f"{wall / costs[COMMAND].wall:.2f}\t{cpu / costs[COMMAND].cpu:.2f}"
        print(f"{name}\t{1000 * wall:.0f}\t{1000 * cpu:.0f}\t{ratios}")
    wall, cpu = import_cost(arguments.runs)
    print(f"import atria\t{1000 * wall:.0f}\t{1000 * cpu:.0f}\tNA\tNA")


if __name__ == "__main__":
    main()
