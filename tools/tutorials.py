"""Runs the tutorials, and writes what they print and draw into the manual.

    python tools/tutorials.py

A ``text`` block right after an ``sh`` block is that block's output. A picture is named after the
folder and the plot that it comes from. A block after "Save this as `NAME`:" becomes that file.
"""

import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

DOCS = Path(__file__).parents[1] / "docs"
SHOWN = re.compile(r"```sh\n([^`]*)```\n(\n```text\n[^`]*```\n)?")
SAVED = re.compile(r"Save this as `([\w.]+)`:\n\n```\w+\n([^`]*)```")
PICTURE = re.compile(r"\]\(pictures/([\w-]+)--([\w.-]+\.png)\)")


def printed(script, folder):
    lines = []
    for words in map(shlex.split, script.splitlines()):
        ran = subprocess.run(
            [sys.executable, "-m", *words],
            cwd=folder,
            env=os.environ | {"COLUMNS": "96"},
            capture_output=True,
            encoding="utf-8",
            check=True,
        )
        lines += [line.rstrip() for line in ran.stdout.splitlines()]
    return "\n".join(lines)


def save_files(text, folder):
    for name, content in SAVED.findall(text):
        Path(folder, name).write_text(content, encoding="utf-8")


def refresh(page, folder):
    def block(found):
        output = printed(found[1], folder)
        command = f"```sh\n{found[1]}```\n"
        return f"{command}\n```text\n{output}\n```\n" if found[2] else command

    save_files(text := page.read_text(encoding="utf-8"), folder)
    text = SHOWN.sub(block, text)
    page.write_text(text, encoding="utf-8")
    for results, name in PICTURE.findall(text):
        (plot,) = Path(folder, results).glob(f"**/plots/{name}")
        shutil.copy(plot, DOCS / "pictures" / f"{results}--{name}")


if __name__ == "__main__":
    for page in sorted(DOCS.glob("tutorial-*.md")):
        with tempfile.TemporaryDirectory() as folder:
            refresh(page, folder)
