"""What the tests read from a report, and from the tables beside it."""

import csv
import re

import pytest

LAPTOP, PHONE = 1280, 390
MARKUP = "</script><img src=x onerror=alert(1)><!--<script>&lt;"


def rows(table):
    return list(csv.DictReader(table.splitlines(), delimiter="\t"))


def chosen_time(page):
    return float(page.locator("#chosen").get_attribute("data-time"))


def assert_strip_shows_chosen_beat(page):
    """The marked label is on the screen, and the trace has its R wave right under it."""
    label = page.locator(".beat.chosen rect")
    assert 0 <= label.bounding_box()["y"] < 800
    middle = float(label.get_attribute("x")) + float(label.get_attribute("width")) / 2
    trace = re.findall(r"[ML](-?[\d.]+) (-?[\d.]+)", page.locator(".trace").first.get_attribute("d"))
    _, peak = min((float(y), float(x)) for x, y in trace if abs(float(x) - middle) < 20)
    assert peak == pytest.approx(middle, abs=1.5)


def assert_tidy(page):
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    assert not re.search(r"NaN|undefined|Infinity|\[object", page.inner_html("main"))
    for label in page.locator("text.label").all_text_contents():
        assert label == "Group" or re.search(r"\(.+\)", label), f"{label} has no unit"
