"""Times the keys of the review mode in a report, from the key to the drawn frame: stepping.py PAGE.html

`cpu_ms` is the mean CPU time of the page's own thread, which a busy machine changes less than the others.
"""

import statistics
import sys
from pathlib import Path

from browser import chromium

PRESSES = 100
#: Presses a key, and gives the ms until the browser has drawn the next frame.
PRESS = """(key) => new Promise((done) => {
  const start = performance.now();
  document.activeElement.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
  requestAnimationFrame(() => setTimeout(() => done(performance.now() - start)));
})"""

if __name__ == "__main__":
    with chromium() as browser:
        page = browser.new_page(viewport={"width": 1280, "height": 800})
        page.goto(Path(sys.argv[1]).resolve().as_uri())
        page.get_by_role("button", name="Review", exact=True).click()
        session = page.context.new_cdp_session(page)
        session.send("Performance.enable", {"timeDomain": "threadTicks"})
        print("step\tmedian_ms\tp95_ms\tcpu_ms")

        def cpu_ms() -> float:
            metrics = session.send("Performance.getMetrics")["metrics"]
            return 1e3 * next(float(it["value"]) for it in metrics if it["name"] == "TaskDuration")

        def report(name: str, key: str, before: str = "") -> None:
            times, cpu = [], 0.0
            for _ in range(PRESSES):
                if before:
                    page.evaluate(PRESS, before)
                start = cpu_ms()
                times.append(page.evaluate(PRESS, key))
                cpu += cpu_ms() - start
            figures = [statistics.median(times), sorted(times)[PRESSES * 95 // 100], cpu / PRESSES]
            print(name, *(f"{ms:.0f}" for ms in figures), sep="\t")

        report("next beat", "ArrowRight")
        report("next in the queue", "Enter")
        report("relabel", "q", before="Enter")
        if page.locator(".family").count():
            page.get_by_role("button", name="Label Family 1 Q").click()
            report(f"next in the queue, with {page.inner_text('#saved').split()[0]} corrections", "Enter")
