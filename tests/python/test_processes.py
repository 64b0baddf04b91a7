"""Pickles, other processes, threads and Ctrl-C."""

import multiprocessing
import pickle
import shutil
import threading
import time
from http.server import HTTPServer, SimpleHTTPRequestHandler
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from agreement import AS_RECORDED

import atria

USE_THE_PICKLE = """
import pickle
result = pickle.load(open("../result.pickle", "rb"))
result.report("page.html")
result.write_marks("there.pac")
print(result.summary["beats"], len(result.beats), len(result.plot(seconds=2).lines[0].get_ydata()))
"""

#: It sends itself Ctrl-C during `call`, and prints the seconds until it was raised, the CPU seconds
#: used in a later second, and the beats that the next analysis finds.
INTERRUPT = """
import os, signal, threading, time, atria
def press():
    global pressed
    pressed = time.monotonic()
    os.kill(os.getpid(), signal.SIGINT)
signal.signal(signal.SIGINT, signal.default_int_handler)
threading.Timer(0.3, press).start()
try:
    {call}
except KeyboardInterrupt:
    delay = time.monotonic() - pressed
    time.sleep(1)
    used = time.process_time()
    time.sleep(1)
    print(delay, time.process_time() - used, len(atria.detect("fixtures/far")))
"""


@pytest.mark.parametrize("kind", ["path", "annotator", "array", "table"])
def test_a_pickled_result_plots_reports_and_writes_marks_in_another_process_and_folder(kind, samples, shell):
    result = {
        "path": lambda: atria.analyse("fixtures/near"),
        "annotator": lambda: atria.analyse("fixtures/rhythms", annotator="atr", start=150),
        "array": lambda: atria.analyse(samples, **AS_RECORDED),
        "table": lambda: atria.analyse(pd.DataFrame(samples, columns=["II", "V1"]), **AS_RECORDED),
    }[kind]()
    result.report("page.html")
    result.write_marks("here.pac")
    Path("result.pickle").write_bytes(pickle.dumps(result))
    Path("use.py").write_text(USE_THE_PICKLE)
    printed = shell("mkdir other; cd other; WFDB= MPLBACKEND=Agg python ../use.py")
    assert printed.split() == [str(len(result.beats))] * 2 + ["257"]
    shell("cmp page.html other/page.html; cmp here.pac other/there.pac")


def test_a_pickled_result_keeps_its_tables_and_refuses_a_record_that_has_changed(shell):
    shell("ecgsim -r own --seed 1")
    result = atria.analyse("own")
    copy = pickle.loads(pickle.dumps(result))
    shell("ecgsim -r own --seed 2")
    pd.testing.assert_frame_equal(copy.beats, result.beats)
    with pytest.raises(ValueError, match="Analyse it again"):
        copy.report("own.html")


def test_the_pickle_of_a_remote_record_finds_it_again_and_holds_no_password(monkeypatch, tmp_path):
    monkeypatch.setenv("WFDB_CACHE", str(tmp_path / "cache"))
    with HTTPServer(("127.0.0.1", 0), SimpleHTTPRequestHandler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            result = atria.analyse(f"http://ann:secret@127.0.0.1:{server.server_port}/fixtures/far")
            pickled = pickle.dumps(result)
            pickle.loads(pickled).report("far.html")
        finally:
            server.shutdown()
    assert b"secret" not in pickled + Path("far.html").read_bytes()


def test_a_result_finds_its_record_after_a_change_of_folder(monkeypatch):
    shutil.copytree("fixtures", "own")
    result = atria.analyse("own/near")
    monkeypatch.chdir("own")
    result.report("near.html")
    assert Path("near.html").stat().st_size > 100_000


@pytest.mark.filterwarnings("ignore:.*fork")
def test_a_process_forked_after_an_analysis_can_analyse():
    expected = atria.analyse("fixtures/far").summary["beats"]
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(atria.analyse, ["fixtures/far"]).get(timeout=60).summary["beats"] == expected


def test_other_threads_run_during_an_analysis(shell):
    shell("ecgsim -r long -F 128 -t 3:00:00")
    worker, ticks = threading.Thread(target=atria.analyse, args=["long"]), [time.monotonic()]
    worker.start()
    while worker.is_alive():
        time.sleep(0.001)
        ticks.append(time.monotonic())
    assert np.diff(ticks).max() < (ticks[-1] - ticks[0]) / 2


@pytest.mark.parametrize("call", ["atria.analyse('long')", "atria.analyse_many(['long'] * 9)"])
def test_ctrl_c_is_raised_at_once_and_the_work_ends(call, shell):
    # Two days take ten seconds or more. Repeated signal files make them faster than the simulator does.
    shell("for _ in $(seq 288); do cat fixtures/far.dat; done > long.dat")
    Path("long.hea").write_text("long 2 128\nlong.dat 212 400/mV 12 0 0\nlong.dat 212 400/mV 12 0 0\n")
    Path("interrupt.py").write_text(INTERRUPT.format(call=call))
    delay, busy, beats = map(float, shell("python interrupt.py").split())
    assert delay < 1 and busy < 0.1 and beats == len(atria.detect("fixtures/far"))
