"""Correcting marks in the report, and what `atria --corrections` then makes of the saved table."""

import random
import shlex

import pytest
from pages import LAPTOP, PHONE, assert_tidy, chosen_time, rows
from reviewer import Finger, Reviewer, Typist

SIMULATE = "ecgsim -r r -t 4:00 --pacs 4 --pvcs 6 --af 3:00..3:30 --noise 5"


@pytest.fixture
def record(shell):
    """A report on the simulator's true marks. It gives the times of the beats of each label."""
    beats = rows(shell(f"{SIMULATE}; atria -r r -a atr --report r.html > /dev/null; pfeat -r r -a atr"))
    return {label: [float(beat["time"]) for beat in beats if beat["label"] == label] for label in "NAV"}


def features(folder):
    return rows((folder / "kept/r.pfeat.tsv").read_text())


def beat_at(beats, time):
    return next((beat for beat in beats if abs(float(beat["time"]) - time) < 0.02), None)


def stale_sections(page):
    return page.eval_on_selector_all("[data-stale]", "all => all.map((it) => it.parentNode.id)")


@pytest.mark.parametrize(("person", "width"), [(Typist, LAPTOP), (Reviewer, LAPTOP), (Finger, PHONE)])
def test_each_kind_of_correction_reaches_the_numbers_and_the_new_report(shell, show, tmp_path, person, width):
    # The detector is made to miss its tenth beat, so that there is a real one to add.
    shell("ecgsim -r r -t 4:00 --af 3:00..3:40 --noise 5; ptqrs -r r -o all")
    times = [float(beat["time"]) for beat in rows(shell("pfeat -r r -a all"))]
    shell("rdann -r r -a all | sed 10d | wrann -r r -a most")
    [before] = rows(shell("atria -r r -a most --out-dir kept --report r.html"))
    found = features(tmp_path)
    missed, atrial, ventricular, deleted, earlier, later, without_p = (
        times[n] for n in [9, *range(20, 50, 5)]
    )
    me = person(show(width=width), tmp_path)

    me.add(missed)
    for time, command in [(atrial, "A"), (ventricular, "V"), (deleted, "delete"), (without_p, "noP")]:
        me.choose(time)
        me.do(command)
    for time, side, ms in [(earlier, 0, -40), (later, 1, 30)]:
        me.choose(time)
        me.move_limit(side, ms)
    for first, last, command in [(60, 69, "exclude"), (100, 139, "af")]:
        me.select(times[first], times[last])
        me.do(command)
    me.go_to(200)
    me.do("episode", "notAf")
    assert_tidy(me.page)
    after = me.renew(shell)

    beats = features(tmp_path)
    assert int(after["corrections"]) == 12
    assert int(after["beats"]) == int(before["beats"]) + 1 - 1 - 10
    assert (int(before["PVC"]), int(after["PVC"])) == (0, 1)
    assert [beat_at(beats, time)["label"] for time in [missed, atrial, ventricular]] == ["N", "A", "V"]
    assert [beat_at(beats, time) for time in [deleted, *times[60:70]]] == [None] * 11
    assert (beat_at(found, without_p)["P_dur"] != "NA", beat_at(beats, without_p)["P_dur"]) == (True, "NA")
    for time, ms in [(earlier, 40), (later, 30)]:
        growth = float(beat_at(beats, time)["P_dur"]) - float(beat_at(found, time)["P_dur"])
        assert growth == pytest.approx(ms, abs=3)
    assert int(after["AF_episodes"]) == 1
    assert float(after["AF_s"]) == pytest.approx(times[139] - times[99], abs=0.01)

    assert "with 12 corrections" in me.page.inner_text("header")
    assert (stale_sections(me.page), me.page.locator("#stale").is_visible()) == ([], False)
    for time, words in [
        (missed, "added"),
        (atrial, "Premature atrial beat"),
        (ventricular, "Ventricular beat"),
        (deleted, "Deleted beat"),
        (earlier, f"P {float(beat_at(beats, earlier)['P_dur']):.0f} ms"),
        (times[120], "Atrial fibrillation"),
    ]:
        me.choose(time)
        assert words in me.status
    me.choose(without_p)
    assert "No P wave is marked" in me.page.inner_text(".panels")
    me.go_to(200)
    assert "fibrillation" not in me.status
    me.go_to(times[65])
    assert "Excluded" in me.page.text_content(".strip")


def test_a_second_review_changes_the_rows_of_the_first(shell, show, tmp_path, record):
    me, normal = Typist(show(), tmp_path), record["N"]
    # These two go between beats, where the reviewer may be wrong as well.
    extra = [(normal[n] + normal[n + 1]) / 2 for n in [0, 2]]
    table = f"time,action,value,was\n{extra[0]},add,N,\n{extra[1]},add,N,\n{normal[8]},label,V,N\n"
    me.load(f"{table}{normal[9]},label,V,N\n{normal[10]},delete,,N\n100,not_af,140,\n".encode())
    me.renew(shell)
    for time, key in [(extra[0], "V"), (extra[1], "delete"), (normal[8], "Q"), (normal[9], "N")]:
        me.choose(time)
        me.do(key)
    me.choose(normal[10])
    me.do("delete")
    me.go_to(110)
    me.do("select")
    me.go_to(120)
    me.do("af")
    saved = me.save()
    assert [(row["action"], row["value"]) for row in saved[:2]] == [("add", "V"), ("label", "Q")]
    assert [row["action"] for row in saved[2:]] == ["not_af", "af", "not_af"]
    assert [row["value"] for row in saved[2:]] == [saved[3]["time"], saved[4]["time"], "140"]
    assert int(me.renew(shell)["corrections"]) == 5


def test_taking_back_one_limit_of_an_excluded_beat_takes_back_the_other(shell, show, tmp_path, record):
    me, time = Typist(show(), tmp_path), record["V"][0]
    limits = f"{time},p_onset,{time - 0.2}\n{time},p_offset,{time - 0.1}"
    me.load(f"time,action,value\n{time - 1},exclude,{time + 1}\n{limits}".encode())
    me.renew(shell)
    me.page.get_by_role("button", name="Corrections", exact=True).click()
    me.page.get_by_role("button", name="Take back").first.click()
    assert [action for action, _ in me.table()] == ["exclude"]


@pytest.mark.parametrize("seed", [1, 2])
def test_whatever_keys_are_pressed_the_table_is_accepted_and_the_labels_hold(shell, show, tmp_path, seed):
    shell("ecgsim -r r -t 1:00 --pacs 3 --pvcs 3 --af 20..40 --noise 20; atria -r r --report r.html")
    me, choice = Typist(show(), tmp_path), random.Random(seed).choice
    moves = ["ArrowLeft", "ArrowRight", "Shift+ArrowLeft", "Shift+ArrowRight", "Enter", "Escape"]
    keys = [*"navqdioepsxfu", "Shift+F", "Shift+V", "Shift+A", "Shift+U", "PageDown", "PageUp", *moves * 3]
    for _ in range(3):
        me.press(*(choice(keys) for _ in range(200)))
        saved = me.save()
        assert int(me.renew(shell)["corrections"]) == len(saved) > 0
        assert (me.save(), stale_sections(me.page)) == (saved, [])
        shell("atria -r r --corrections r.corrections.tsv --out-dir kept")
        for row in saved:
            if row["action"] in ["label", "add"] and (
                beat := beat_at(features(tmp_path), float(row["time"]))
            ):
                assert beat["label"] == row["value"]


def test_undo_takes_back_a_whole_drag_and_redo_brings_it_back(show, tmp_path, record):
    me = Reviewer(show(), tmp_path)
    me.choose(record["N"][5])
    me.do("V")
    me.move_limit(0, -40)
    whole = me.table()
    assert [action for action, _ in whole] == ["label", "p_onset", "p_offset"]
    me.do("undo")
    assert me.table() == [("label", "V")]
    me.do("undo")
    assert me.table() == []
    me.do("redo", "redo")
    assert me.table() == whole


def test_a_missing_p_wave_is_drawn_by_dragging_across_it(shell, show, tmp_path, record):
    me = Reviewer(show(), tmp_path)
    me.choose(record["V"][0])
    closeup = me.page.locator(".closeup")
    px_a_ms = closeup.bounding_box()["width"] / 570
    me.drag(closeup, 250 * px_a_ms, 340 * px_a_ms)
    me.renew(shell)
    shell("atria -r r -a atr --corrections r.corrections.tsv --out-dir kept")
    assert float(beat_at(features(tmp_path), record["V"][0])["P_dur"]) == pytest.approx(90, abs=3)


def test_a_drag_with_shift_selects_a_stretch_and_excluding_it_twice_includes_it(show, tmp_path, record):
    me = Reviewer(show(), tmp_path)
    me.go_to(60)
    me.page.keyboard.down("Shift")
    me.drag(me.page.locator(".strip"), me.place(62), me.place(58))
    me.page.keyboard.up("Shift")
    me.do("exclude")
    [row] = me.save()
    assert [float(row["time"]), float(row["value"])] == pytest.approx([58, 62], abs=0.02)
    me.do("episode", "exclude")
    assert me.save() == []


def test_fibrillation_takes_no_p_wave_and_overrules_the_limits_set_before(show, tmp_path, record):
    me, normal = Typist(show(), tmp_path), record["N"]
    me.go_to(190)
    me.press("o")
    assert "No P wave is measured in AF" in me.message
    me.press("ArrowRight")
    assert me.message == ""
    me.choose(normal[5])
    me.move_limit(0, -20)
    me.select(normal[3], normal[8])
    me.do("af")
    assert [action for action, _ in me.table()] == ["af"]


def test_only_the_numbers_that_a_correction_changes_are_marked_out_of_date(show, tmp_path, record):
    me = Typist(show(), tmp_path)
    assert stale_sections(me.page) == []
    me.choose(record["N"][5])
    me.do("noP")
    assert ("timing" in stale_sections(me.page), "rhythm" in stale_sections(me.page)) == (True, False)
    me.do("V")
    assert "rhythm" in stale_sections(me.page)
    me.page.emulate_media(media="print")
    assert (me.page.locator("#stale").is_visible(), me.page.locator(".tools").is_visible()) == (True, False)


def test_the_command_repeats_the_flags_for_one_record_of_a_batch_and_quotes_them(shell, show, tmp_path):
    name = "it's $HOME; a"
    flags = "-f 10 -t 50 -s V1 --luca --plain --units 2/mV --bands 0.01,0.05,0.15,0.5"
    shell(f"ecgsim -r r -t 60; cp r.hea {shlex.quote(name)}.hea")
    [_, before] = rows(shell(f"atria -r r {shlex.quote(name)} {flags} --report 'my pages'"))
    me = Typist(show(f"my pages/{name}.html"), tmp_path)
    assert me.renew(shell) == before | {"corrections": "0"}
    me.go_to(30)
    me.do("V")
    assert int(me.renew(shell)["PVC"]) == 1
    assert "with 1 correction" in me.page.inner_text("header")


def test_a_lead_whose_name_another_has_is_named_by_its_number(shell, show, tmp_path):
    shell("ecgsim -r r -t 30; sed -Ei 's/ (II|V1)$/ ECG/' r.hea; atria -r r -s 1 --report r.html")
    me = Typist(show(), tmp_path)
    me.go_to(10)
    me.do("noP")
    assert [row["lead"] for row in me.save()] == ["1"]


def test_the_queue_leads_to_wrong_labels_and_counts_what_is_reviewed(shell, show, tmp_path):
    shell(f"{SIMULATE}; ptqrs -r r -o - | pacann -r r -a - -o found")
    wrong = [float(beat["time"]) for beat in rows(shell("pfeat -r r -a found -p V"))][:2]
    shell("""rdann -r r -a found | awk '$3 == "V" && n++ < 2 { sub(/ V /, " N ") } 1' | wrann -r r -a bad""")
    shell("atria -r r -a bad --report r.html")
    me = Typist(show(), tmp_path)
    me.page.get_by_label("Queue").select_option("labels")
    me.page.locator(".strip").focus()
    first = chosen_time(me.page)
    me.do("V", "next")
    assert sorted([first, chosen_time(me.page)]) == pytest.approx(wrong, abs=0.001)
    assert me.page.inner_text("#progress").startswith("1 of")
    me.do("next", "previous", "previous")
    assert chosen_time(me.page) == first
    me.page.reload()
    assert me.page.inner_text("#progress").startswith("2 of")


def test_one_action_relabels_a_family_but_for_a_beat_set_on_its_own(shell, show, tmp_path, record):
    me = Reviewer(show(), tmp_path)
    assert "6 V" in me.page.locator(".family").first.inner_text()
    me.page.get_by_role("button", name="Look through Family 1").click()
    assert me.page.locator(".member").count() == 6
    me.page.locator(".member").nth(2).click()
    kept = chosen_time(me.page)
    me.do("V")
    me.page.get_by_role("button", name="Label Family 1 Q").click()
    others = [time for time in record["V"] if abs(time - kept) > 0.01]
    assert [float(row["time"]) for row in me.save()] == pytest.approx(others, abs=0.002)
    me.do("undo")
    assert me.save() == []
    me.do("redo")
    assert int(me.renew(shell)["PVC"]) == 1


@pytest.mark.parametrize("flags", ["-t 60 --flat 0..60", "-t 60 --af 0..60", "-t 1", "-t 10 --leads 12"])
def test_a_record_with_little_to_review_takes_every_key(shell, show, tmp_path, flags):
    shell(f"ecgsim -r odd {flags}; atria -r odd --report r.html")
    me = Typist(show(width=PHONE), tmp_path)
    me.press("Shift+Enter", "Enter", "ArrowRight", *"navqddoep", "i", "ArrowLeft", "Enter", "Shift+V", "w")
    me.press("Escape", "s", "ArrowLeft", "ArrowLeft", "f", "s", "x", "u", "u")
    assert_tidy(me.page)
    me.renew(shell)
