"""The browser in which the tests open reports."""

import pytest
from browser import chromium
from pages import LAPTOP


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture
def show(browser, tmp_path):
    """Opens pages that share one storage. None may log a message, ask a question or make a request."""
    context, faults = browser.new_context(offline=True, locale="de-DE", has_touch=True), []

    def open_page(name="r.html", width=LAPTOP, script=""):
        page, address = context.new_page(), (tmp_path / name).as_uri()
        page.set_viewport_size({"width": width, "height": 800})
        for event in ["console", "pageerror", "dialog"]:
            page.on(event, lambda fault: faults.append(str(fault)))
        page.on("request", lambda request: request.url == address or faults.append(request.url))
        page.add_init_script(script)
        page.goto(address)
        return page

    yield open_page
    context.close()
    assert faults == []
