"""The first page of a long record, against what was simulated."""

import re

import pytest
from pages import LAPTOP, PHONE, assert_tidy, chosen_time, rows
from reviewer import Typist

#: The record starts at 22:30, so its hours end after these seconds.
HOUR_ENDS = [1800, 5400, 9000]
HOLTER = """ecgsim -r h -F 100 -t 2:30:00 --heart-rate 60 --pacs 40 --pvcs 25 --runs 2 --run-length 6 \\
    --af 10:00..20:00 1:25:00..1:35:00 --unreadable 40:00..46:00 \\
    --artefact 2:00:00..2:03:00 --artefact-lead II V1 --artefact-kind muscle --artefact-amplitude 300
    sed -i '1s/$/ 22:30:00/' h.hea"""


def cells(page, name):
    """The rows of a table as text, without the headings."""
    lines = page.locator(f"table[data-name={name}] tr").all_inner_texts()
    return [line.replace(",", "").split("\t") for line in lines[1:]]


def seconds(clock):
    """The seconds from 22:30 to a time of day."""
    hours, minutes, rest = map(int, clock.split(":"))
    return (3600 * hours + 60 * minutes + rest - 81000) % 86400


def test_each_hour_of_the_clock_has_the_simulated_beats_fibrillation_and_quality(shell, show):
    beats = rows(shell(f"{HOLTER}; atria -r h -a atr --report r.html > /dev/null; pfeat -r h -a atr"))
    *hours, whole = cells(show(), "hours")
    assert [hour[0] for hour in hours] == ["22:30", "23:00", "00:00"]
    for hour, start, end in zip(hours, [0, *HOUR_ENDS], HOUR_ENDS, strict=False):
        labels = [beat["label"] for beat in beats if start <= float(beat["time"]) < end]
        assert [int(hour[k]) for k in [1, 5, 6]] == [len(labels), labels.count("A"), labels.count("V")]
    assert whole[5:7] == [str(sum(beat["label"] == "A" for beat in beats)), "25"]
    assert [hour[7] for hour in hours] == ["33", "8", "8"]
    assert [hour[9] for hour in hours] == ["0", "10", "0"]
    assert [hour[8] for hour in hours[::2]] == ["0", "5"]
    # The sinus rate is 60, and the simulator's AF is about a third faster.
    assert [int(hour[3]) for hour in hours] == pytest.approx([60] * 3, abs=3)
    assert [int(hour[4]) for hour in hours] == pytest.approx([80] * 3, abs=5)
    assert int(hours[0][2]) == round(int(hours[0][1]) / 30)


@pytest.mark.parametrize("width", [LAPTOP, PHONE])
def test_episodes_pauses_and_runs_are_listed_at_their_clock_times(shell, show, tmp_path, width):
    beats = rows(shell(f"{HOLTER}; pfeat -r h -a atr"))
    times = [float(beat["time"]) for beat in beats]
    # The simulator makes neither a pause nor a ventricular run, so corrections do.
    lines = [f"{time},delete," for time in times[100:103]] + [f"{time},label,V" for time in times[700:704]]
    (tmp_path / "t.csv").write_text("\n".join(["time,action,value", *lines]))
    shell("atria -r h -a atr --corrections t.csv --report r.html")
    page = show(width=width)
    assert page.locator("main > section").first.get_attribute("id") == "holter"
    edges = [seconds(clock) for episode in cells(page, "af") for clock in episode[:2]]
    assert edges == pytest.approx([600, 1200, 5100, 5700], abs=2)
    runs = re.findall("A{3,}", "".join(beat["label"] for beat in beats))
    assert [int(run[1]) for run in cells(page, "atrial-runs")] == sorted(map(len, runs), reverse=True) != []
    [(start, count, rate)] = cells(page, "ventricular-runs")
    assert (seconds(start), count) == (int(times[700]), "4")
    assert int(rate) == round(3 * 60 / (times[703] - times[700]))
    start, length = cells(page, "pauses")[0]
    assert (seconds(start), length) == (int(times[99]), f"{times[103] - times[99]:.2f} s")
    assert "1 pause " in page.inner_text("#holter .indices")
    assert seconds(cells(page, "unreadable")[0][0]) == pytest.approx(2400, abs=2)
    page.locator("[data-list=ventricular-runs] .link").click()
    assert chosen_time(page) == pytest.approx(times[700], abs=0.001)
    assert 0 <= page.locator(".beat.chosen rect").bounding_box()["y"] < 800
    assert_tidy(page)


def test_a_day_keeps_the_strip_of_every_entry_and_of_the_head_of_the_queue(shell, show, tmp_path):
    episodes = " ".join(f"{hour}:10:00..{hour}:12:00" for hour in range(1, 23, 2))
    shell(f"ecgsim -r day -F 128 -t 24:00:00 --pacs 3000 --pvcs 900 --runs 9 --noise 20 --af {episodes}")
    shell("atria -r day -a atr --report r.html")
    assert (tmp_path / "r.html").stat().st_size < 15e6
    page = show()
    page.get_by_role("button", name="List all 11").click()
    assert len(cells(page, "af")) == 11
    assert "this report keeps" in page.inner_text("#ecg")
    has_blank = page.eval_on_selector_all(
        "#holter .link", "all => all.map((link) => (link.click(), !!document.querySelector('.strip .blank')))"
    )
    assert (len(has_blank) > 150, any(has_blank)) == (True, False)
    me = Typist(page, tmp_path)
    # Entries without ECG are left out of the queue, so its length shows how many have theirs.
    assert int(page.inner_text("#progress").split()[2].replace(",", "")) > 1000
    assert page.evaluate(
        "DOUBTS.slice(0, 1000).every(({ time }) => isKept(time - 3.9) && isKept(time + 3.9))"
    )
    me.do("next")
    assert page.inner_text("#progress").startswith("1 of")


@pytest.mark.parametrize("flags", ["--flat 0..e", "--af 0..e"])
def test_a_long_record_with_little_to_count_still_gets_a_tidy_first_page(shell, show, flags):
    shell(f"ecgsim -r odd -F 100 --leads 1 -t 1:05:00 {flags}; atria -r odd --plain --report r.html")
    page = show(width=PHONE)
    assert [hour[0] for hour in cells(page, "hours")] == ["0:00", "1:00", "All"]
    assert "AF was not looked for" in page.inner_text("#holter")
    assert_tidy(page)
