"""The command line at a real terminal, and where its output is redirected."""

import io
import json
import os
import re
import select
import signal
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path
from types import SimpleNamespace

import pytest
from support import benches, days, slabs

import benchctl
from benchctl.cli import main
from benchctl.cli.console_operator import ConsoleOperator

SEQUENCE = """
fixture: coax
samples: {first: {thickness: 5 mm}, second: {thickness: 5 mm}}
steps: [calibrate: analyser, measure: first, measure: second]
"""
# As a shell starts a command: the terminal becomes the one that controls it.
AT_A_TERMINAL = "import os; os.login_tty(0); from benchctl.cli import main; main()"
# For a day with many prompts, whose answers never come too soon, and whose plots nobody looks at.
BRISKLY = """
from benchctl.cli import keyboard
from benchctl.report import folder
keyboard._DOUBLE_PRESS = 0
folder.each = lambda _, charts, __: [b""] * len(charts)
"""


class Terminal:
    def __init__(self, arguments, first=""):
        self.screen, theirs = os.openpty()
        command = [sys.executable, "-c", first + AT_A_TERMINAL, *arguments]
        self.process = subprocess.Popen(command, stdin=theirs, stdout=theirs, stderr=theirs)
        os.close(theirs)
        self.unread = b""

    def wait_for(self, *texts):
        for text in map(str.encode, texts):
            while text not in self.unread:
                assert select.select([self.screen], [], [], 60)[0], self.unread
                self.unread += os.read(self.screen, 4096)
            self.unread = self.unread.partition(text)[2]

    def type(self, text):
        os.write(self.screen, text.encode())

    def close(self):
        if self.screen is not None:
            os.close(self.screen)
            self.screen = None


@contextmanager
def running(server, *more):
    if not hasattr(os, "openpty"):
        pytest.skip("this system has no pseudo-terminals")
    Path("two.yaml").write_text(SEQUENCE, encoding="utf-8")
    keys = [f"--set={key}={value!r}" for key, value in benches.bench_keys(server).items()]
    terminal = Terminal(["run", "two.yaml", "--bench", "znb", "--out", "s", *keys, *more])
    try:
        yield terminal
    finally:
        terminal.process.kill()
        terminal.process.wait()
        terminal.close()


def events():
    lines = Path("s/events.jsonl").read_text(encoding="utf-8").splitlines()
    return [json.loads(line)["event"] for line in lines]


def wait_for_a_sweep(server):
    deadline = time.monotonic() + 60
    while not server.instrument.faults.sweeps:
        assert time.monotonic() < deadline
        time.sleep(0.01)


SLOW = "--set=sweep.if_bandwidth=100 Hz"


@pytest.mark.parametrize("when", ["at once", "a moment later", "during the sweep"])
def test_an_extra_enter_does_not_answer_the_next_prompt(when):
    pace = 1 if when == "during the sweep" else 0
    with (
        benchctl.simulate("znb", dut=benches.device(), pace=pace) as server,
        running(server, SLOW) as terminal,
    ):
        terminal.wait_for("first", "stop >")
        terminal.type("\n")
        if when == "a moment later":
            time.sleep(0.2)
        elif when == "during the sweep":
            wait_for_a_sweep(server)
            time.sleep(0.55)
        terminal.type("\n")
        terminal.wait_for("second", "stop >")
        terminal.type("s\n")
        terminal.wait_for("stopped")
        assert terminal.process.wait(60) == 130
    assert events().count("capture") == 1


@pytest.mark.parametrize("how", ["closing the terminal", "SIGTERM"])
@pytest.mark.parametrize("when", ["at a prompt", "during the sweep"])
def test_a_run_that_is_ended_from_outside_puts_the_analyser_back(when, how):
    with (
        benchctl.simulate("znb", dut=benches.device(), pace=1, awkward=True) as server,
        benches.left_as_found(server),
        running(server, SLOW) as terminal,
    ):
        terminal.wait_for("first", "stop >")
        if when == "during the sweep":
            terminal.type("\n")
            wait_for_a_sweep(server)
        if how == "SIGTERM":
            terminal.process.send_signal(signal.SIGTERM)
        else:
            terminal.close()
        assert terminal.process.wait(60) == 130
    assert events()[-2:] == ["stopped", "restored"]


def test_answers_from_a_pipe_are_all_used(monkeypatch):
    theirs, ours = os.pipe()
    os.write(ours, b"\nr\ns\n")
    os.close(ours)
    with os.fdopen(theirs, encoding="ascii") as pipe:
        monkeypatch.setattr(sys, "stdin", pipe)
        operator = ConsoleOperator(yes=False)
        answers = [operator.ask("Connect it.", "thru").value for _ in range(3)]
    assert answers == ["continue", "redo", "stop"]


def test_keys_typed_ahead_in_a_windows_console_are_forgotten(monkeypatch):
    keys = list("\r\r")
    console = SimpleNamespace(isatty=lambda: True, readline=lambda: keys.pop() if keys else "s\n")
    monkeypatch.setattr(sys, "stdin", console)
    operator = ConsoleOperator(yes=False)
    msvcrt = SimpleNamespace(kbhit=lambda: len(keys), getwch=keys.pop)
    with monkeypatch.context() as windows:
        windows.setitem(sys.modules, "msvcrt", msvcrt)
        windows.setattr(sys, "platform", "win32")
        answer = operator.ask("Connect it.", None)
    assert answer is benchctl.Answer.STOP


@pytest.mark.parametrize(("encoding", "mu"), [("cp1252", "µ"), ("ascii", "mu")])
def test_the_symbols_can_be_told_apart_in_a_code_page(monkeypatch, encoding, mu):
    slabs.slab("WR-90", 2e-3, 5 - 0.1j, 2 - 0.2j).write_touchstone("Проба.s2p")
    with Path("out.txt").open("wb") as file, io.TextIOWrapper(file, encoding) as redirected:
        monkeypatch.setattr(sys, "stdout", redirected)
        with pytest.raises(SystemExit):
            main(["extract", "Проба.s2p", "--fixture=WR-90", "--thickness=2mm", "--magnetic"])
    shown = Path("out.txt").read_text(encoding=encoding)
    assert {"eps'", f"{mu}'", f"{mu}''"} <= set(shown.split())
    assert "?" not in shown


@pytest.mark.parametrize("encoding", ["cp1252", "ascii"])
def test_tables_keep_their_columns_in_a_code_page(monkeypatch, encoding):
    for name in ("a.s2p", "Проба.s2p"):
        slabs.slab("WR-90", 2e-3, 5 - 0.1j).write_touchstone(name)
    monkeypatch.setenv("COLUMNS", "200")
    with Path("out.txt").open("wb") as file, io.TextIOWrapper(file, encoding) as redirected:
        monkeypatch.setattr(sys, "stdout", redirected)
        with pytest.raises(SystemExit):
            main(["extract", "a.s2p", "Проба.s2p", "--fixture=WR-90", "--thickness=2mm"])
    lines = Path("out.txt").read_text(encoding=encoding).splitlines()

    def columns(rows):
        return {tuple(gap.end() for gap in re.finditer(r"\S  +(?=\S)", row)) for row in rows}

    summary = [line for line in lines if line.startswith(("  eps'", "  tan ", "  Largest"))]
    table = lines[next(at for at, line in enumerate(lines) if line.startswith("Name")) :][:3]
    assert len(summary) >= 6
    assert len(columns(summary)) == len(columns(table)) == 1


def test_a_day_at_the_bench():
    if not hasattr(os, "openpty"):
        pytest.skip("this system has no pseudo-terminals")
    Path("list.csv").write_text(days.LIST, encoding="utf-8")
    keys = [f"--set={key}={value}" for key, value in days.KEYS.items()]
    command = ["run", "trl-wr90", "--dry-run", "--samples", "list.csv", "--out", "s", *keys]
    day = Terminal(command, BRISKLY)
    dialogue = [
        *((prompt, "") for prompt in ("THRU", "REFLECT", "LINE", "sample 'a'", "sample 'b'")),
        *(("sample 'c'", ""), ("sample 'd'", "m"), ("Which sample", "b"), ("sample 'b'", "")),
        *(
            ("sample 'd'", ""),
            ("Type m to measure 'd' again", "t"),
            ("(Enter = d)", ""),
            ("Thickness", "4.5"),
        ),
        *(("Reason", "misread"), ("SOUND", ""), ("Everything is measured", "n")),
        *(("Name", "f"), ("Thickness", "6"), ("sample 'f'", ""), ("Everything is measured", "")),
    ]
    try:
        for words, typed in dialogue:
            day.wait_for(words, "> ")
            day.type(f"{typed}\n")
        day.wait_for("Report:")
        assert day.process.wait() == 0
    finally:
        day.process.kill()
        day.close()
    days.assert_whole(Path("s"))
