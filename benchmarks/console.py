"""How soon the console redraws after the thickness is changed. The data are simulated.

    python benchmarks/console.py

It needs Chromium on PATH. Each time is taken in the page, from the Enter key to the frame that
follows the new plots. A thickness that fits the data is timed, and so is one that is a third out,
for which the analysis also searches for the cause.
"""

import os
import platform
import statistics
import sys
import tempfile
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from support import slabs
from support.console import chromium, console, drawn, field, press

TARGETS = {1601: 0.5, 100_001: 2.0}
"""Seconds, by the number of points."""
THICKNESSES = {"fits": 3.0, "a third out": 4.0}
TRIES = 7
REDRAW = """(input, value) => new Promise((done) => {
    const outcome = document.querySelector("#files .outcome");
    const began = performance.now();
    const watcher = new MutationObserver(() => {
        watcher.disconnect();
        requestAnimationFrame(() => setTimeout(() => done((performance.now() - began) / 1000)));
    });
    watcher.observe(outcome, {attributeFilter: ["data-drawn"]});
    input.value = value;
    input.dispatchEvent(new Event("change"));
})"""


def write_sheet(file: Path, points: int) -> None:
    grid = slabs.grid("WR-90", points)
    sheet = slabs.slab("WR-90", 3e-3, 4.3 - 0.08j, before=4e-3, after=5e-3, frequency=grid)
    slabs.with_noise(sheet, 3e-4, np.random.default_rng(1)).write_touchstone(file)


def redraw_times(browser, points: int) -> dict[str, list[float]]:
    with tempfile.TemporaryDirectory() as folder:
        write_sheet(Path(folder, "sheet.s2p"), points)
        with console(folder) as address:
            page = browser.new_page(viewport={"width": 1366, "height": 768})
            page.goto(address)
            page.get_by_label("A file in the folder").select_option("sheet.s2p")
            press(page, "Use these files")
            press(page, "WR-90")
            field(page, "holder").fill("12")
            field(page, "thickness").fill("3")
            drawn(page, "Material")
            # Each value is new, so that no result comes from the console's memory.
            times = {
                case: [
                    field(page, "thickness").evaluate(REDRAW, f"{size + step / 1000:.3f}")
                    for step in range(1, TRIES + 1)
                ]
                for case, size in THICKNESSES.items()
            }
            page.close()
    return times


def main() -> None:
    print(f"{platform.platform()}, {os.cpu_count()} cores; median and worst of {TRIES}")
    with chromium() as browser:
        for points, target in TARGETS.items():
            for case, times in redraw_times(browser, points).items():
                median = statistics.median(times)
                verdict = "met" if median <= target else "MISSED"
                figures = f"{median:5.2f} s {max(times):5.2f} s"
                print(f"{points:7,} points, {case:<12} {figures}   target {target} s: {verdict}")


if __name__ == "__main__":
    main()
