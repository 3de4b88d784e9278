"""The examples in each command's help, and the files that they name."""

import re
import shlex
import shutil
from functools import cache
from pathlib import Path

import numpy as np
import skrf
import typer

from benchctl import shipped
from benchctl.cli.app import app
from benchctl.physics.liquids import liquid
from benchctl.registry import import_all
from support import airlines, boards, probes, slabs

SESSION = Path(__file__).parents[1] / "sessions" / "format-1"


@cache
def commands():
    import_all("benchctl.cli.commands")
    return dict(sorted(typer.main.get_command(app).commands.items()))


def command_lines(text):
    """The arguments of each ``benchctl`` line of a script."""
    lines = re.findall(r"^\s*benchctl\b.*", text.replace("\\\n", " "), re.MULTILINE)
    return [shlex.split(line, comments=True)[1:] for line in lines]


def examples():
    """Those meant for a real bench become dry runs."""
    found = [line for command in commands().values() for line in command_lines(command.epilog)]
    return [line + ["--dry-run"] * ("lab.yaml" in line) for line in found]


def write_holder(folder):
    """``sample.s2p``, plastic that fills 9.626 mm of WR-90, and ``empty.s2p``."""
    random = np.random.default_rng(0)
    for name, eps in (("sample", 2.325 * (1 - 0.002j)), ("empty", slabs.AIR)):
        network = slabs.with_noise(slabs.slab("WR-90", 9.626e-3, eps), 1e-4, random)
        network.write_touchstone(str(folder / f"{name}.s2p"))


def write_all(folder):
    write_holder(folder)
    for name, network in (_airlines() | _boards() | _cavities()).items():
        network.write_touchstone(str(folder / f"{name}.s2p"))
    for name in ("first", "turned"):
        shutil.copy(folder / "sample.s2p", folder / f"{name}.s2p")
    _write_probe(folder)
    for name in ("my-session", "this-morning"):
        shutil.copytree(SESSION, folder / name)
    raw = {"t": "001-thru", "t.switch": "001-thru.switch", "r": "002-reflect", "l": "003-line"}
    for name, capture in (raw | {"device": "004-abs-1"}).items():
        shutil.copy(SESSION / "captures" / f"{capture}.s2p", folder / f"{name}.s2p")
    sequence = shipped.locate("sequence", "trl-wr90").read_text(encoding="utf-8")
    (folder / "my.yaml").write_text(sequence.replace("421", "41"), encoding="utf-8")
    (folder / "lab.yaml").write_text("model: e8364c", encoding="utf-8")


def _airlines():
    frequency = np.linspace(1e8, 10e9, 100)
    lines = airlines.four_lines(frequency, eps := airlines.wideband(frequency))
    traces = {f"trace{mm}": airlines.line(frequency, mm / 1e3, eps) for mm in (100, 200)}
    return dict(zip(("e50", "e60", "f50", "f60"), lines, strict=True)) | traces


def _boards():
    frequency = np.linspace(5e7, 10e9, 200)
    thru, whole, _ = boards.board(frequency)
    half = boards.medium(frequency).line(0.05, "m")
    return {"2x-thru": thru, "board": whole, "a": half, "b": half}


def _cavities():
    def peak(centre, q, start=9.93):
        grid = skrf.Frequency(start, start + 0.04, 401, "GHz")
        s21 = 0.1 / (1 + 2j * q * (grid.f / centre - 1))
        s = s21[:, None, None] * np.array([[0, 1], [1, 0]])
        return slabs.with_noise(skrf.Network(frequency=grid, s=s), 1e-5, np.random.default_rng(0))

    cavity = {"resonator": peak(9.955e9, 4000), "loaded": peak(9.953e9, 3000)}
    return cavity | {"closed": peak(10.04e9, 12000, 10.03), "sheet": peak(9.66e9, 9000, 9.64)}


def _write_probe(folder):
    frequency = np.linspace(2e8, 3e9, 60)
    media = {"oil": 2.6 - 0.1j, "s": None, "o": slabs.AIR, "w": liquid("water").eps(frequency, 25)}
    for name, eps in media.items():
        s11 = probes.seen(frequency, eps).s[:, 0, 0]
        rows, heading = np.c_[frequency, s11.real, s11.imag], "Freq(Hz),S11(REAL),S11(IMAG)"
        np.savetxt(folder / f"{name}.csv", rows, delimiter=",", header=heading, comments="")


def furnish(arguments, stock):
    """Copy from ``stock`` the files that an example reads into the current folder."""
    for word in arguments:
        source = stock / word.rpartition("=")[2]
        if source.is_dir():
            shutil.copytree(source, source.name)
        elif source.is_file() and arguments[:2] != ["capture", word]:
            shutil.copy(source, source.name)
    if arguments[0] == "cavity":
        shutil.copy(stock / "resonator.s2p", "empty.s2p")
