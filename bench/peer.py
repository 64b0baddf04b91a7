"""usage: peer.py sleepecg|neurokit2 RECORD    Prints the seconds and MB that lead 0 costs a peer."""

import importlib
import resource
import statistics
import sys
import time
import warnings
from typing import Any

import wfdb


def analyse(name: str, signal: Any, rate: int) -> float:
    """The seconds of SleepECG's detector, or of NeuroKit2 from cleaning to delineation."""
    peer = importlib.import_module(name)
    start = time.perf_counter()
    if name == "sleepecg":
        peer.detect_heartbeats(signal, rate)
    else:
        clean = peer.ecg_clean(signal, sampling_rate=rate)
        _, peaks = peer.ecg_peaks(clean, sampling_rate=rate)
        peer.ecg_delineate(clean, peaks, sampling_rate=rate, method="prominence")
    return time.perf_counter() - start


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    record = wfdb.rdrecord(sys.argv[2], channels=[0])
    seconds = [analyse(sys.argv[1], record.p_signal[:, 0], int(record.fs)) for _ in range(3)]
    print(statistics.median(seconds), resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024)
