"""The manual is run.

Blocks marked ``sh`` and ``python`` run in their page's order, in a folder that holds ``sample.s2p``
and ``empty.s2p``. Blocks marked ``yaml`` are dry-run if they have ``steps``, and checked as a bench
if they have a ``model``. What needs an instrument or other files is marked ``text``, and its
command lines must still parse.
"""

import re
import runpy
from pathlib import Path

import pytest
import yaml
from support.examples import command_lines, commands, write_holder

from benchctl.spec.bench import read_bench

pytestmark = pytest.mark.usefixtures("no_plots", "no_live_results")
ROOT = Path(__file__).parents[2]
PAGES = {path.name: path for path in [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]}
TUTORIALS = [page for page in PAGES if page.startswith("tutorial-")]
FENCED = re.compile(r"^ *```(\w*)\n(.*?)^ *```$", re.MULTILINE | re.DOTALL)


def blocks(page, *languages):
    found = FENCED.findall(PAGES[page].read_text(encoding="utf-8"))
    return [(language, text) for language, text in found if language in languages]


def yaml_with(key):
    return [
        pytest.param(text, id=f"{page}-{number}")
        for page in PAGES
        for number, (_, text) in enumerate(blocks(page, "yaml"), 1)
        if key in yaml.safe_load(text)
    ]


@pytest.mark.parametrize(
    "page", [page for page in PAGES if blocks(page, "sh", "python") and page not in TUTORIALS]
)
def test_commands_and_programs_run(cli, page):
    write_holder(Path())
    names = {"__name__": "__main__"}
    for language, text in blocks(page, "sh", "python"):
        if language == "python":
            exec(compile(text, page, "exec"), names)
            continue
        for arguments in command_lines(text):
            ran = cli(*arguments)
            assert ran.status == 0, f"benchctl {' '.join(arguments)}\n{ran.err}"


def test_commands_that_cannot_be_run_here_parse():
    shown = [
        line for page in PAGES for _, text in blocks(page, "text") for line in command_lines(text)
    ]
    assert shown
    for name, *arguments in shown:
        commands()[name].make_context(name, arguments)


@pytest.mark.parametrize("text", yaml_with("steps"))
def test_sequences_dry_run(cli, text):
    Path("sequence.yaml").write_text(text, encoding="utf-8")
    ran = cli("run", "sequence.yaml", "--dry-run", "--yes", "--json")
    assert ran.status == 0, ran.err
    assert ran.json["results"]


@pytest.mark.parametrize("text", yaml_with("model"))
def test_benches_are_valid(text):
    Path("bench.yaml").write_text(text, encoding="utf-8")
    bench, *_ = read_bench("bench.yaml", {})
    assert bench.model == yaml.safe_load(text)["model"]


def test_the_references_are_what_the_code_says():
    for page, write in runpy.run_path(str(ROOT / "tools/references.py"))["PAGES"].items():
        assert PAGES[page].read_text(encoding="utf-8") == write(), "run tools/references.py"


def words_and_numbers(text):
    number = r"-?\d+\.?\d*(?:e-?\d+)?"
    words = re.sub(number, "#", text).replace("\\", "/").split()
    return words, [float(one) for one in re.findall(number, text)]


@pytest.mark.parametrize("page", TUTORIALS)
def test_a_tutorial_works_alone_and_prints_what_it_shows(cli, monkeypatch, page):
    monkeypatch.setenv("COLUMNS", "96")  # as the page was made, so that a table wraps alike
    tool, text = runpy.run_path(str(ROOT / "tools/tutorials.py")), PAGES[page].read_text("utf-8")
    tool["save_files"](text, Path())
    for script, output in tool["SHOWN"].findall(text):
        (ran,) = (cli(*arguments) for arguments in command_lines(script))
        assert ran.status == 0, ran.err
        if output:
            words, numbers = words_and_numbers(output.strip()[len("```text") : -len("```")])
            assert words_and_numbers(ran.out) == (words, pytest.approx(numbers, rel=0.1, abs=1e-4))
