"""Opens a report in headless Chromium with no network, turns its 3-D view, prints it, and saves screenshots beside it.

Needs Playwright's Python package, and `chromium` on the path.
"""

import argparse
import shutil
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

COLOURS = """() => {
  const canvas = document.querySelector("canvas");
  const pixels = new Uint32Array(canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data.buffer);
  return [pixels.filter((pixel) => pixel).length / pixels.length, pixels.reduce((sum, pixel) => (sum * 31 + pixel) % 1e9, 0)];
}"""


def turn(page: Page) -> None:
    canvas = page.locator("canvas")
    covered, before = page.evaluate(COLOURS)
    assert 0.1 < covered < 0.9, f"the tool covers {covered:.0%} of its view"
    canvas.hover()
    assert "Drag" not in page.locator("output").inner_text(), "pointing at a face does not name it"
    page.mouse.down()
    canvas.hover(position={"x": 600, "y": 120})
    page.mouse.up()
    page.wait_for_timeout(600)
    assert page.evaluate(COLOURS)[1] != before, "dragging does not turn the tool"


def check(page: Page, report: Path) -> None:
    faults: list[str] = []
    page.on("pageerror", lambda error: faults.append(str(error)))
    page.on("console", lambda message: faults.append(message.text) if message.type == "error" else None)
    page.on("request", lambda request: None if request.is_navigation_request() else faults.append(request.url))
    page.goto(report.resolve().as_uri())
    page.screenshot(path=report.with_suffix(".png"), full_page=True)
    page.screenshot(path=report.with_suffix(".top.png"))
    page.pdf(
        path=report.with_suffix(".pdf"), format="A4", margin={"top": "12mm", "bottom": "12mm", "left": "12mm", "right": "12mm"}
    )
    if page.locator("canvas").count():
        turn(page)
    page.set_viewport_size({"width": 400, "height": 800})
    assert page.evaluate("document.documentElement.scrollWidth") <= 400, "the page is too wide for a telephone"
    assert not faults, faults


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("reports", type=Path, nargs="+")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        for report in parser.parse_args().reports:
            check(browser.new_page(offline=True, viewport={"width": 1120, "height": 925}), report)
            print(f"{report}: passed")


if __name__ == "__main__":
    main()
