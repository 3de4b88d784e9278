"""Remake the console's pictures, from its simulated examples. It needs Chromium on PATH.

python tools/screenshots.py
"""

import sys
import tempfile
from pathlib import Path

DOCS = Path(__file__).resolve().parents[1] / "docs"
sys.path.insert(0, str(DOCS.parent / "tests"))
from support.console import chromium, console, drawn, drop, press, prompted  # noqa: E402

SETTLE_MS = 600

with (
    tempfile.TemporaryDirectory() as scratch,
    console(Path(scratch, "measurements")) as address,
    chromium() as browser,
):
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    page.goto(address)
    press(page, "Try an example")
    press(page, "absorber.s2p")
    press(page, "Try it as magnetic")
    press(page, "sheet.s2p")
    page.locator(".readout h1", has_text="sheet").wait_for()
    drawn(page, "Material")
    page.mouse.move(660, 520)
    page.wait_for_timeout(SETTLE_MS)
    page.screenshot(path=DOCS / "console.png")

    examples = Path(scratch, "measurements/examples")
    drop(page, examples / "2x-thru.s2p", examples / "board.s2p")
    page.locator(".role").first.wait_for()
    page.locator("dialog").screenshot(path=DOCS / "console-roles.png")
    press(page, "Close")

    page.get_by_role("link", name="Bench").click()
    press(page, "Start dry run")
    for words in ("THRU", "REFLECT", "LINE"):
        prompted(page, words)
        page.keyboard.press("Enter")
    prompted(page, "Put sample")
    page.mouse.move(0, 0)
    page.wait_for_timeout(SETTLE_MS)
    page.screenshot(path=DOCS / "console-bench.png")
