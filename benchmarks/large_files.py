"""Time and memory for large files, and for some past a limit. Each gets 2 GB. Linux only."""

import os
import resource
import subprocess
import sys
import tempfile
import zipfile
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import numpy as np

from benchctl.files.touchstone import touchstone_text
from benchctl.files.workbook import workbook_bytes

POINT = (
    '<row r="{0}"><c r="A{0}"><v>{0}</v></c>'
    '<c r="B{0}"><v>0.1</v></c><c r="C{0}"><v>0.2</v></c></row>'
)
AS_TEXT = POINT.replace('"><v>{0}</v>', '" t="inlineStr"><is><t>{0}</t></is>')
EMPTY = '<row r="{0}" ht="15"><c r="A{0}" s="0"/><c r="B{0}" s="0"/><c r="C{0}" s="0"/></row>'


def touchstone(path, ports, points):
    s = np.random.default_rng(0).uniform(0, 0.5, (points, ports, 2 * ports)).round(2).view(complex)
    path.write_text(touchstone_text(np.linspace(1e9, 2e9, points), s), encoding="utf-8")


def workbook(path, points, empty=0, point=POINT):
    path.write_bytes(workbook_bytes([("Data", {"Hz": [], "S11 re": [], "S11 im": []})]))
    rows = "".join((point if k < points else EMPTY).format(k + 2) for k in range(points + empty))
    with zipfile.ZipFile(path) as book:
        parts = {name: book.read(name) for name in book.namelist()}
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as book:
        for name, content in parts.items():
            book.writestr(name, content.replace(b"</sheetData>", f"{rows}</sheetData>".encode()))


def mdif(path, points):
    rows = "".join(f"{k} 0.1 0.2\n" for k in range(1, points + 1))
    path.write_text(f"BEGIN ACDATA\n# Hz S RI\n% F n11x n11y\n{rows}END\n", encoding="utf-8")


FILES = {
    "16-ports.s16p": partial(touchstone, ports=16, points=16_001),
    "64-ports.s64p": partial(touchstone, ports=64, points=2001),
    "empty-rows.xlsx": partial(workbook, points=20, empty=1_000_000),
    "too-many-rows.xlsx": partial(workbook, points=1_048_580),
    "too-many-points.xlsx": partial(workbook, points=1_000_005),
    "too-many-texts.xlsx": partial(workbook, points=1_000_005, point=AS_TEXT),
    "too-many-points.mdf": partial(mdif, points=1_000_005),
}


def measured(code, path):
    """A new process's least processor time in three tries, with the imports."""
    limit = partial(resource.setrlimit, resource.RLIMIT_AS, (2_048_000_000,) * 2)
    command, tries = [sys.executable, "-c", f"import sys; {code}", path], []
    for _ in range(3):
        with subprocess.Popen(command, stderr=subprocess.PIPE, preexec_fn=limit) as process:
            error = process.stderr.read().decode().strip().rpartition(path.name)[2]
            tries.append(os.wait4(process.pid, 0)[2])
    seconds = min(used.ru_utime + used.ru_stime for used in tries)
    return f"{seconds:.1f} s, {tries[0].ru_maxrss / 1e3:.0f} MB{error}"


def main():
    with tempfile.TemporaryDirectory() as folder:
        for name, write in FILES.items():
            path = Path(folder, name)
            # A child's peak counts its parent's memory, so the parent must stay small.
            with ProcessPoolExecutor(1) as pool:
                pool.submit(write, path).result()
            print(name, measured("import benchctl; benchctl.read(sys.argv[1])", path), flush=True)
            if write.func is touchstone:
                print("  scikit-rf", measured("import skrf; skrf.Network(sys.argv[1])", path))


if __name__ == "__main__":
    main()
