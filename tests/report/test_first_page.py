"""The report's first page is for a customer."""

import hashlib
import os
import re
import time
from datetime import date
from pathlib import Path

import pytest
from support import slabs

import benchctl
from benchctl.spec.fixture import presets
from benchctl.version import __version__

pytestmark = pytest.mark.usefixtures("no_plots")
FLAGS = ("--fixture", "WR-90", "--thickness", "5mm", "--out", "o")


@pytest.fixture(autouse=True)
def _two_samples(_in_a_scratch_folder):
    for name, eps in (("first", 2.5), ("second", 4 - 0.1j)):
        slabs.slab("WR-90", 5e-3, eps).write_touchstone(name)
    saved = Path("first.s2p").read_text(encoding="utf-8")
    head = "!Keysight Technologies,N5242A,MY1,A.10\n!Correction: S11(Full 2 Port(1,2)) \n"
    Path("first.s2p").write_text(head + saved, encoding="utf-8")


def pages(folder="o"):
    return Path(folder, "report.html").read_text(encoding="utf-8").split("</section>")


def test_it_says_whose_it_is_and_what_was_found(cli):
    about = {"title": "Lot <b>7</b>", "customer": "A & B", "notes": "x=1"}
    flags = [word for key, text in about.items() for word in ("--about", f"{key}={text}")]
    ran = cli("extract", "first.s2p", "second.s2p", *FLAGS, "--at", "10GHz", *flags, "--json")
    assert ran.json["about"] == about
    first, rest = pages()
    wanted = ["<h1>Lot &lt;b&gt;7&lt;/b&gt;</h1>", "A &amp; B", "x=1", __version__, "N5242A"]
    wanted += [date.today().isoformat(), "Full 2 Port(1,2)", "median, 8.2 GHz to 12.4 GHz"]
    wanted += ["at 10 GHz", "95 % interval", "leaves out: air gaps"]
    assert [text for text in wanted if text not in first] == []
    assert re.search(r"ε′ 4\.00\d* ± ", first)
    assert hashlib.sha256(Path("second.s2p").read_bytes()).hexdigest() in rest


def test_with_no_title_it_has_the_samples_names(cli):
    cli("extract", "first.s2p", "second.s2p", *FLAGS)
    assert "<h1>first and second</h1>" in pages()[0]


def test_a_misspelt_key_is_refused_before_the_work(cli):
    assert "Did you mean 'customer'" in cli("extract", "none.s2p", "--about", "costumer=x").err
    assert "model" in cli("extract", "none.s2p", "--about", "model=x").err
    assert "KEY=VALUE" in cli("extract", "first.s2p", *FLAGS, "--about", "Acme").err


def test_benchctl_s_own_tables_are_not_inputs():
    presets.cache_clear()
    benchctl.save(benchctl.extract("first.s2p", "WR-90", "5mm"), "o")
    assert re.findall(r'<td>([^<]+)</td><td><span class="checksum">', pages()[1]) == ["first.s2p"]


def test_a_series_has_its_slope_there_and_what_that_leaves_out(cli):
    rows = "file,temperature (°C)\nfirst.s2p,20\nsecond.s2p,120\n"
    Path("list.csv").write_text(rows, encoding="utf-8")
    cli("extract", "list.csv", *FLAGS)
    assert re.search(r"Slope of ε′ 0\.015\d* ± ", pages()[0])
    assert "thermal expansion" in pages()[0]


def test_a_file_that_was_saved_again_is_not_vouched_for():
    result = benchctl.extract("first.s2p", "WR-90", "5mm")
    os.utime("first.s2p", (time.time() + 60,) * 2)
    benchctl.save(result, "o", about={"operator": "K"})
    assert "saved again after the analysis" in pages()[1]


def test_a_session_records_it_with_its_analyser_and_amendments(cli):
    run = ("run", "trl-wr90", "--dry-run", "--yes", "--set", "sweep.points=41", "--out", "s")
    cli(*run, "--about", "customer=[Acme]")
    benchctl.amend("s", {"about.operator": "K"}, "left out")
    first, rest = pages("s/results")
    assert [t for t in ("[Acme]", "<dd>K</dd>", "E8364", "trl", "left out") if t not in first] == []
    assert hashlib.sha256(Path("s/session.json").read_bytes()).hexdigest() in rest
    assert cli("replay", "s", "--about", "title=T", "--json").json["about"] == {
        "title": "T",
        "operator": "K",
        "customer": "[Acme]",
    }
