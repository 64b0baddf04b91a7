"""The reports in headless Chromium. Every page must load and work with no console message and no request."""

import re

import pytest
from pages import LAPTOP, MARKUP, PHONE, assert_strip_shows_chosen_beat, assert_tidy, chosen_time, rows


def click_extreme(page, name, pick):
    """Clicks the drawn point that `pick` chooses by its height on the screen: min is the top one."""
    plot = page.locator(f"figure[data-name={name}] .plot > svg")
    paths = "".join(path.get_attribute("d") for path in plot.locator(".points").all())
    y, x = pick((float(y), float(x)) for x, y in re.findall(r"M([\d.]+) ([\d.]+)", paths))
    plot.click(position={"x": x, "y": y})


@pytest.mark.parametrize("width", [LAPTOP, PHONE])
def test_clicking_an_outlier_shows_its_beat(shell, show, width):
    beats = rows(shell("atria -r near --report r.html > /dev/null; pfeat -r near"))
    page = show(width=width)
    for name in ["P_dur", "P_al", "RR"]:
        values = {float(beat["time"]): float(beat[name]) for beat in beats if beat[name] != "NA"}
        click_extreme(page, name, min)
        time = min(values, key=lambda time: abs(time - chosen_time(page)))
        assert time == pytest.approx(chosen_time(page), abs=0.001)
        assert values[time] == pytest.approx(max(values.values()), rel=0.005)
        assert_strip_shows_chosen_beat(page)


def test_a_day_is_under_15_mb_and_keeps_the_ecg_of_its_outliers(shell, show, tmp_path):
    shell("ecgsim -r day -F 128 -t 24:00:00 --pacs 500 --af 5:00:00..7:00:00 --noise 20 --p-duration-sd 4")
    beats = rows(shell("atria -r day -a atr --report r.html > /dev/null; pfeat -r day -a atr | cut -f 1,4"))
    assert (tmp_path / "r.html").stat().st_size < 15e6
    page = show()
    click_extreme(page, "P_dur", min)
    longest = max((beat for beat in beats if beat["P_dur"] != "NA"), key=lambda beat: float(beat["P_dur"]))
    assert chosen_time(page) == pytest.approx(float(longest["time"]), abs=0.001)
    assert_strip_shows_chosen_beat(page)
    assert "this report keeps" in page.inner_text("#ecg")
    assert_tidy(page)


def test_wave_limits_are_drawn_to_scale_on_a_thinned_record(shell, show):
    shell("ecgsim -r fast -F 1000 --leads 12 -t 5:00 --p-duration 120 --pacs 1")
    shell("atria -r fast -a atr -s II -f 7.3 --report r.html")
    page = show()
    assert_strip_shows_chosen_beat(page)
    # At 25 mm/s and 4 px a millimetre, 120 ms are 12 px.
    assert float(page.locator(".wave-P").first.get_attribute("width")) == pytest.approx(12, abs=0.05)
    page.get_by_label("Leads").select_option("all")
    assert page.locator(".trace").count() == 12


def test_the_reader_can_move_through_the_strip(shell, show):
    beats = rows(shell("atria -r near -a atr --report r.html > /dev/null; pfeat -r near -a atr -p A"))
    page = show()
    page.get_by_role("button", name="The next premature beat").click()
    assert chosen_time(page) == pytest.approx(float(beats[1]["time"]), abs=0.001)
    page.get_by_label("Go to").fill("5:00")
    page.keyboard.press("Enter")
    assert "5:00" in page.text_content(".strip")
    page.locator(".strip").press("ArrowRight")
    assert "5:10" in page.text_content(".strip")
    page.drag_and_drop(
        ".strip", ".strip", source_position={"x": 1100, "y": 50}, target_position={"x": 100, "y": 50}
    )
    assert "5:25" in page.text_content(".strip")


def test_the_findings_state_what_was_simulated_and_every_figure_is_drawn(shell, show):
    shell("ecgsim -r known -t 10:00 --pacs 7 --pvcs 2 --af 2:00..4:30 --p-duration 110 --p-duration-sd 2")
    shell("atria -r known -a atr --report r.html")
    page = show()
    findings = " ".join(page.inner_text("#findings").split())
    for fact in ["is present in 25", "7 premature atrial beats", "2 ventricular beats", "last 110 ms"]:
        assert fact in findings
    for name in ["RR", "spectrum", "risk", "overlay", "components", "P_dur", "slope", "differences", "lags"]:
        assert page.locator(f"figure[data-name={name}] .plot > svg").first.is_visible(), name
    assert shell("atria --version").strip() in page.inner_text("#settings")
    assert page.pdf().startswith(b"%PDF")


@pytest.mark.parametrize("width", [LAPTOP, PHONE])
@pytest.mark.parametrize(
    "flags",
    ["-t 60 --flat 0..60", "-t 60 --af 0..60", "-t 3", "-t 1", "-t 60 --leads 1", "-t 60 --unreadable 0..40"],
)
def test_a_record_with_little_to_measure_still_gets_a_tidy_page(shell, show, flags, width):
    shell(f"ecgsim -r odd {flags}; atria -r odd --report r.html")
    page = show(width=width)
    assert page.locator("#findings li").count() > 0
    assert page.locator(".trace").count() > 0
    assert_tidy(page)


def test_markup_in_a_signal_name_or_comment_stays_text(shell, show, tmp_path):
    shell("ecgsim -r marked -t 30 --leads II")
    header = tmp_path / "marked.hea"
    header.write_text(header.read_text().replace(" II\n", f" ECG {MARKUP}\n") + f"# comment {MARKUP}\n")
    shell("cp marked.hea '<b>x&amp;.hea'; atria -r '<b>x&amp;' --report r.html")
    page = show()
    assert f"comment {MARKUP}" in page.inner_text("#settings")
    assert f"ECG {MARKUP}" in page.text_content(".strip")
    assert page.title().startswith("<b>x&amp;")
    assert (page.locator("img").count(), page.locator("script").count()) == (0, 2)


@pytest.mark.parametrize("width", [LAPTOP, PHONE])
@pytest.mark.parametrize("groups", [2, 3])
def test_a_study_shows_its_tree_curves_and_boxes_and_markup_stays_text(shell, show, tmp_path, groups, width):
    lines = [f"g{n % groups} {MARKUP}\t{10 * (n % groups) + n % 5}\t{n * 7 % 11}\t1" for n in range(30)]
    (tmp_path / "t.tsv").write_text("\n".join(["group\t<i>x\ty\tconstant", *lines]))
    shell("pafstudy classify t.tsv --report r.html")
    page = show(width=width)
    assert page.locator(".question").first.inner_text() in ["<i>x ≤ 7?", "<i>x ≤ 17?"]
    assert page.locator(".leaf b").all_inner_texts() == [f"g{n} {MARKUP}" for n in range(groups)]
    assert page.locator("figure[data-name=box] .plot > svg").count() == 2
    assert page.locator("#models figure[data-name=roc] .plot > svg").count() == (1 if groups == 2 else 3)
    first_group = page.locator("table[data-name=confusion] tr").nth(1).locator("td")
    counts = [f"{30 / groups:.1f}", *["0.0"] * (groups - 1)]
    assert first_group.all_inner_texts() == ["Threshold", f"g0 {MARKUP}", *counts, "100\N{NO-BREAK SPACE}%"]
    assert page.locator("img").count() == 0
    assert_tidy(page)


def test_a_radius_search_shows_the_radius_that_it_prints(shell, show, tmp_path):
    lines = [
        f"{name},{name},{minute}:00,{minute + 1}:00" for name in ["far", "near"] for minute in range(5, 10)
    ]
    (tmp_path / "c.csv").write_text("\n".join(["record,group,from,to", *lines]))
    [best] = rows(shell("pafstudy radius c.csv -a atr -k P_dur --radius 1..30 --report r.html"))
    page = show()
    assert f"Lowest at {best['radius']} ms" in " ".join(page.inner_text("figure[data-name=radius]").split())
    assert_tidy(page)


@pytest.mark.parametrize("width", [LAPTOP, PHONE])
def test_a_forecast_shows_its_curves_and_the_areas_that_it_prints(shell, show, width):
    shell("for n in 1 2; do ecgsim -r h$n -t 2:00:00 -F 100 --pacs 99 --af 1:50:00..2:00:00 --seed $n; done")
    table = rows(shell("pafstudy forecast -r h1 h2 -a atr --report r.html"))
    page = show(width=width)
    assert page.locator("figure .plot > svg").count() == 5
    assert f"At the onset: area {float(table[0]['auc']):.2f}" in page.inner_text("#trials")
    assert_tidy(page)
    shell("pafstudy forecast -r h1 -a atr -t 1:00:00 --report none.html")
    assert "No record has both" in show("none.html").inner_text("#findings")


def test_the_rules_alone_do_not_claim_that_there_is_no_fibrillation(shell, show):
    shell("atria -r near --plain --report r.html")
    page = show()
    assert "Atrial fibrillation was not looked for" in page.inner_text("#findings")
    assert "Clean in some lead" not in page.inner_text("#quality")
    assert_tidy(page)


RESTING = "ecgsim -r rest -t 10 -F 500 --leads 12"


def points(path):
    return [
        (float(x), float(y)) for x, y in re.findall(r"[ML](-?[\d.]+) (-?[\d.]+)", path.get_attribute("d"))
    ]


def index(page, name):
    return page.locator(f".index[data-name='{name}'] b").inner_text()


@pytest.mark.parametrize("width", [LAPTOP, PHONE])
def test_a_resting_ecg_leads_with_its_indices_and_leaves_out_what_needs_minutes(shell, show, width):
    [row] = rows(shell(f"{RESTING} --interatrial-block partial; atria -r rest --report r.html"))
    page = show(width=width)
    sections = [section.get_attribute("id") for section in page.locator("main > section").all()]
    assert sections == ["indices", "sheet", "median", "ecg", "settings"]
    for name, column in [("P duration", "P_global"), ("QT", "QT_global"), ("P axis", "P_axis")]:
        assert float(index(page, name)) == pytest.approx(float(row[column]), abs=0.5)
    assert index(page, "Interatrial block") == "partial"
    assert "partial interatrial block" in page.inner_text("#findings")
    assert page.locator(".warning").count() == 0
    assert_tidy(page)


@pytest.mark.parametrize("leads", ["12", "V6,V5,V4,V3,V2,V1,aVF,I"])
def test_the_twelve_leads_are_in_their_places_and_to_scale(shell, show, leads):
    shell(f"ecgsim -r rest -t 10 -F 500 --leads {leads} --heart-rate 60 --sinus-arrhythmia 0")
    shell("atria -r rest --report r.html")
    panels = show().locator("#sheet .panel").all()
    names = " ".join(panel.get_attribute("data-lead") for panel in panels)
    assert names == "I aVR V1 V4 II aVL V2 V5 III aVF V3 V6 II"
    assert ("derived" in panels[-1].text_content()) == (leads != "12")
    # At 4 px a millimetre, a second is 100 px and the R wave of 1.1 mV is 44 px.
    strip = points(panels[-1].locator(".lead"))
    level = sorted(y for _, y in strip)[len(strip) // 2]
    assert level - min(y for _, y in strip) == pytest.approx(44, abs=2.5)
    assert strip[-1][0] - strip[0][0] == pytest.approx(1000, abs=1)
    # A column lies over its own seconds of the rhythm strip: aVF's R waves are above those of II.
    peak = min(points(panels[9].locator(".lead")), key=lambda point: point[1])[0]
    assert 290 <= peak <= 540
    assert min(y for x, y in strip if abs(x - peak) < 0.5) < level - 40


def test_the_median_beats_show_their_limits_to_scale(shell, show):
    shell(f"{RESTING} -s all --p-duration 110; atria -r rest -a atr --report r.html")
    page = show()
    # At 50 mm/s and 4 px a millimetre, 110 ms are 22 px and 90 ms are 18 px.
    for wave, width in [("P", 22), ("QRS", 18)]:
        widths = [float(band.get_attribute("width")) for band in page.locator(f".median-{wave}").all()]
        assert widths == pytest.approx([width] * 12, abs=0.05)


def test_a_resting_ecg_in_fibrillation_shows_no_p_wave(shell, show):
    shell(f"{RESTING} --af 0..e; atria -r rest --report r.html")
    page = show()
    assert page.locator(".index dt").all_inner_texts() == ["Heart rate", "QRS", "QT", "QTc (Fridericia)"]
    assert (page.locator(".median-P").count(), page.locator(".median-QRS").count()) == (0, 12)
    assert "no P wave to measure" in page.inner_text("#indices")
    assert_tidy(page)


@pytest.mark.parametrize("flags", ["-t 4", "-t 1", "-t 10 --flat 0..e", "-t 10 --dead-lead II V1 --noise 90"])
def test_twelve_leads_with_little_to_measure_still_get_a_tidy_sheet(shell, show, flags):
    shell(f"ecgsim -r odd --leads 12 {flags}; atria -r odd --report r.html")
    page = show()
    assert page.locator("#sheet .pulse").count() == 4
    assert_tidy(page)


def test_a_blocked_p_wave_is_named_and_marked_on_the_strip(shell, show):
    shell("ecgsim -r x -t 10; (rdann -r x -a atr; echo '0:04.000 1000 x 0 0 0') | wrann -r x -a mine")
    shell("atria -r x -a mine --report r.html")
    page = show()
    assert "1 blocked premature P wave" in page.inner_text("#findings")
    assert float(page.locator(".blocked text").get_attribute("x")) == pytest.approx(400)
