"""Headless Chromium. As a script, it takes the picture for the README: browser.py PAGE.html PICTURE.png"""

import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import Browser, sync_playwright

FLAGS = [
    "--disable-gpu",
    "--disable-lcd-text",
    "--disable-quic",
    "--disable-background-networking",
    "--disable-component-update",
]


@contextmanager
def chromium() -> Iterator[Browser]:
    """The Chromium on PATH."""
    program = shutil.which("chromium") or shutil.which("chromium-browser")
    if program is None:
        raise FileNotFoundError("chromium is not on PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=FLAGS)


if __name__ == "__main__":
    with chromium() as browser:
        page = browser.new_page(viewport={"width": 1280, "height": 800})
        page.goto(Path(sys.argv[1]).resolve().as_uri())
        bottom = page.evaluate("document.querySelector('#rhythm').getBoundingClientRect().bottom")
        page.screenshot(
            path=sys.argv[2], full_page=True, clip={"x": 0, "y": 0, "width": 1280, "height": bottom}
        )
