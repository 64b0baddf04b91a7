"""usage: peer.py sleepecg|neurokit2|openecg RECORD

Prints the wall ms, the CPU ms and the peak MiB that lead 0 costs a peer.
"""

import importlib
import resource
import sys
import time
import warnings
from typing import Any

import wfdb
from scipy.signal import resample_poly

#: OpenECG's networks work at this rate in Hz. Resampling to it is not timed.
OPENECG_RATE = 500
#: A first, untimed call, which loads what the peer needs, gets this many seconds of signal.
WARM_UP_SECONDS = 30


def analyse(name: str, signal: Any, rate: int) -> None:
    """Runs SleepECG's detector, NeuroKit2 from cleaning to delineation, or OpenECG's report."""
    peer = importlib.import_module(name)
    if name == "sleepecg":
        peer.detect_heartbeats(signal, rate)
    elif name == "openecg":
        peer.report(signal, rate)
    else:
        clean = peer.ecg_clean(signal, sampling_rate=rate)
        _, peaks = peer.ecg_peaks(clean, sampling_rate=rate)
        peer.ecg_delineate(clean, peaks, sampling_rate=rate, method="prominence")


def main(name: str, path: str) -> None:
    """Times the peer `name` on the record at `path`."""
    warnings.simplefilter("ignore")
    record = wfdb.rdrecord(path, channels=[0])
    signal, rate = record.p_signal[:, 0], int(record.fs)
    if name == "openecg":
        signal, rate = resample_poly(signal, OPENECG_RATE, rate), OPENECG_RATE
    analyse(name, signal[: WARM_UP_SECONDS * rate], rate)
    wall, cpu = time.perf_counter(), time.process_time()
    analyse(name, signal, rate)
    wall, cpu = time.perf_counter() - wall, time.process_time() - cpu
    print(1000 * wall, 1000 * cpu, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024)


if __name__ == "__main__":
    main(*sys.argv[1:])
