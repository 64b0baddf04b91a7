"""The table of corrections in the page: loading it, saving it, and keeping unsaved work."""

import pytest
from pages import MARKUP, rows
from reviewer import Typist

NO_STORAGE = "Storage.prototype.getItem = Storage.prototype.setItem = () => { throw new Error('denied') }"


@pytest.fixture
def beats(shell):
    """A report on a minute whose last third is AF. It gives the times of the beats."""
    shell("ecgsim -r r -t 60 --af 40..60; atria -r r -a atr --report r.html")
    return [round(float(beat["time"]), 3) for beat in rows(shell("pfeat -r r -a atr"))]


def relabel(me, time, label="V"):
    me.choose(time)
    me.do(label)


def test_a_table_is_loaded_as_any_spreadsheet_saves_it(show, tmp_path, beats):
    me, time = Typist(show(), tmp_path), str(beats[3])
    comma = time.replace(".", ",")
    for content in [
        f'time\taction\tvalue\tnote\n{time}\tlabel\tV\t"né, ""so"""\n'.encode(),
        f'Time,Action,Value,note\r\n"{comma}",Label,v,"né, ""so"""\r\n,,,\r\n'.encode("utf-8-sig"),
        f'sep=;\rtime;action;value;note\r{comma};label;V;"né, ""so"""\r'.encode("cp1252"),
        f'note\tvalue\taction\ttime\r\n"né,\r\n""so"""\tV\tlabel\t{comma}'.encode("utf-16"),
        f'time\taction\tvalue\tnote\n{time}\tlabel\tV\tné, "so"\n'.encode("utf-16-be"),
    ]:
        assert me.load(content).startswith("Loaded 1 correction")
        assert me.save() == [{"time": time, "action": "label", "value": "V", "note": 'né, "so"'}]


def test_the_page_rejects_the_line_that_atria_rejects(shell, show, tmp_path, beats):
    me, beat = Typist(show(), tmp_path), beats[3]
    relabel(me, beats[0])
    for lines in [
        [f"{beat + 0.3},label,V"],
        [f"{beat},label,X"],
        [f"{beat},move,"],
        ["soon,delete,"],
        ["70,delete,"],
        ["20,exclude,10"],
        ["1,af,9", f"{beat},p_onset,{beat - 0.2}"],
        [f"{beat},p_onset,{beat + 0.05}"],
        [f"{beat},p_onset,{beats[2] - 0.05}"],
        [f"{beat},label,V", f"{beat + 0.01},label,A"],
        [f"{beat},delete,", f"{beat},no_p,"],
        [f"{beat},no_p,", f"{beat},p_onset,{beat - 0.2}"],
        [f"{beat},p_onset,{beat - 0.1}", f"{beat},p_offset,{beat - 0.15}"],
        ["10,af,20", "15,not_af,25"],
        ["10,exclude,20", "15,add,N"],
    ]:
        table = "\n".join(["time,action,value", f"{beats[1]},label,V", "", *lines])
        (tmp_path / "t.csv").write_text(table)
        line = f"line {3 + len(lines)}"
        assert line in shell("atria -r r -a atr --corrections t.csv 2>&1", code=1), lines
        assert me.load(table.encode()).startswith(f"t.csv was not loaded: {line}:"), lines
    assert [float(row["time"]) for row in me.save()] == pytest.approx([beats[0]], abs=0.002)


def test_text_stays_text_in_the_page_and_in_a_spreadsheet_and_is_saved_again(shell, show, tmp_path, beats):
    me = Typist(show(), tmp_path)
    me.load(
        f"time\taction\tvalue\tnote\t=site\twas\n{beats[3]}\tlabel\tV\t{MARKUP}\t@A1\t{MARKUP}\n".encode()
    )
    me.page.get_by_label("Reviewer").fill("+cmd,=1+1")
    relabel(me, beats[5])
    me.page.get_by_role("button", name="Corrections", exact=True).click()
    me.page.get_by_placeholder("Note").first.fill('=HYPERLINK("x")')
    first, second = me.save()
    assert (first["note"], first["'=site"]) == (MARKUP, "'@A1")
    assert (second["note"], second["reviewer"]) == ('\'=HYPERLINK("x")', "'+cmd,=1+1")
    me.renew(shell)
    me.page.get_by_role("button", name="Corrections", exact=True).click()
    assert MARKUP in me.page.inner_text("#corrections")
    assert (me.page.locator("img").count(), me.page.locator("script").count()) == (0, 2)
    assert me.save() == [first, second]


def test_rows_outside_the_stretch_or_for_another_lead_are_saved_again(shell, show, tmp_path, beats):
    table = f"time\taction\tvalue\tlead\n{beats[1]}\tlabel\tV\t\n{beats[20]}\tno_p\t\tV1\n"
    (tmp_path / "old.tsv").write_text(table)
    shell("atria -r r -s II -f 10 --corrections old.tsv --report r.html")
    me = Typist(show(), tmp_path)
    relabel(me, beats[20], "noP")
    assert [(row["action"], row["lead"]) for row in me.save()] == [
        ("label", ""),
        ("no_p", "V1"),
        ("no_p", "II"),
    ]


def test_unsaved_work_outlives_a_reload_and_a_new_report(shell, show, tmp_path, beats):
    me = Typist(show(), tmp_path)
    relabel(me, beats[3])
    relabel(me, beats[5])
    me.save()
    # After saving, one correction is taken back and another is made.
    relabel(me, beats[3], "N")
    relabel(me, beats[7], "Q")
    me.page.reload()
    assert "2 corrections, not yet saved" in me.page.inner_text("#saved")
    shell(me.page.text_content("#renewal"))
    me.page.reload()
    assert "1 correction made, 1 taken back" in me.page.inner_text("#stale")
    assert [float(row["time"]) for row in me.save()] == pytest.approx([beats[5], beats[7]], abs=0.002)


def test_unsaved_work_stands_over_a_table_that_contradicts_it_and_the_page_says_so(
    shell, show, tmp_path, beats
):
    me = Typist(show(), tmp_path)
    relabel(me, beats[3])
    (tmp_path / "other.tsv").write_text(f"time\taction\tvalue\n{beats[3]}\tlabel\tQ\n{beats[9]}\tlabel\tA\n")
    shell("atria -r r -a atr --corrections other.tsv --report r.html")
    me.page.reload()
    assert "1 correction did not fit" in me.message
    assert me.table() == [("label", "V"), ("label", "A")]


def test_two_records_of_one_name_and_length_keep_their_work_apart(shell, show, tmp_path):
    for seed in [1, 2]:
        shell(f"mkdir {seed}; cd {seed}; ecgsim -r r -t 30 --seed {seed}; atria -r r --report ../{seed}.html")
    relabel(Typist(show("1.html"), tmp_path), 10)
    assert Typist(show("2.html"), tmp_path).table() == []
    assert Typist(show("1.html"), tmp_path).table() == [("label", "V")]


def test_two_tabs_on_one_record_add_to_one_table(show, tmp_path, beats):
    first, second = Typist(show(), tmp_path), Typist(show(), tmp_path)
    relabel(first, beats[3])
    second.page.locator("#saved", has_text="1 correction").wait_for()
    relabel(second, beats[5], "Q")
    assert second.table() == [("label", "V"), ("label", "Q")]


def test_a_browser_that_keeps_nothing_is_named_and_the_review_still_works(show, tmp_path, beats):
    me = Typist(show(script=NO_STORAGE), tmp_path)
    assert "keeps nothing" in me.page.inner_text("#saved")
    relabel(me, beats[3])
    assert me.table() == [("label", "V")]
