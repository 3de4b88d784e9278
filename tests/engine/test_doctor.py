"""``doctor`` and ``capture``."""

from pathlib import Path

import numpy as np
import pytest
from support.benches import device, left_as_found

import benchctl
from benchctl import shipped
from benchctl.spec.driver import read_driver


@pytest.mark.parametrize("bench", sorted({*shipped.names("bench")} - {"folder"}))
def test_doctor_tries_every_command_and_leaves_the_analyser_as_found(cli, bench):
    with benchctl.simulate(bench, awkward=True) as server, left_as_found(server):
        ran = cli("doctor", "--bench", bench, f"--set=bench.address={server.resource}", "--json")
    lacking = [trial["key"] for trial in ran.json["commands"] if trial["status"] != "ok"]
    assert (ran.status, lacking) == (0, ["switch_term"] if bench == "pna-l" else [])
    assert "> *IDN?" in Path(ran.json["log"]).read_text(encoding="utf-8")


def test_doctor_names_each_refused_command_and_where_to_mend_it(cli):
    wrong = {"if_bandwidth": "SENS1:IFBW {value}", "read_axis": "CALC1:X?", "clear_average": "CLE"}
    Path("old.yaml").write_text(f"extends: e8364b\ncommands: {wrong}", encoding="utf-8")
    with benchctl.simulate("e8364b", awkward=True) as server, left_as_found(server):
        bench = f"model: old.yaml\naddress: {server.resource}\ntimeout: 0.5 s"
        Path("lab.yaml").write_text(bench, encoding="utf-8")
        ran = cli("doctor", "--bench", "lab.yaml", "--out", "log.txt")
    assert ran.status == 3
    assert {line.split()[1] for line in ran.out.splitlines() if "REFUSED" in line} == wrong.keys()
    assert ran.out.count("-113") == len(wrong)
    assert 'extends: old.yaml\ncommands:\n  if_bandwidth: "SENS1:IFBW {value}"' in ran.out
    assert "Undefined header" in Path("log.txt").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("bench", "model"),
    [("e8364c", "fieldfox"), ("e5071c", "e5063a"), ("znb", "copper-mountain"), ("e5071c", "e5080")],
)
def test_doctor_names_the_right_driver(cli, bench, model):
    with benchctl.simulate(model) as server:
        ran = cli("doctor", "--bench", bench, f"--set=bench.address={server.resource}")
        assert server.instrument.faults.messages == 1
    assert (ran.status, f"write 'model: {model}'" in ran.err) == (3, True)


@pytest.mark.parametrize("answers", [True, False])
def test_doctor_offers_a_folder_for_an_analyser_with_no_driver(cli, answers):
    with benchctl.simulate("zva") as server:
        server.instrument.lack("*IDN?")
        if answers:
            server.instrument.on_bare("*IDN?", lambda: "ANRITSU,MS46122B,1,2")
        keys = [f"--set=bench.address={server.resource}", "--set=bench.timeout=0.3s"]
        ran = cli("doctor", "--bench", "zva", *keys)
    assert (ran.status, "'model: folder'" in ran.err) == (3, True)


def test_a_mended_driver_may_keep_its_shipped_name():
    Path("zva").write_text("extends: zva\ncommands: {scope: null}", encoding="utf-8")
    assert read_driver("zva").commands.keys() == read_driver("zvt").commands.keys() - {"scope"}


def test_capture_saves_one_sweep_and_overwrites_nothing(cli):
    with benchctl.simulate("znb", dut=device(), noise=False) as server, left_as_found(server):
        bench = ["--bench", "znb", f"--set=bench.address={server.resource}"]
        assert "corrected by the analyser" in cli("capture", "a.s2p", *bench).out
        assert cli("capture", "a.s2p", *bench).status == 2
        ran = cli("capture", "b.s2p", *bench, "--switch-terms", "--set=sweep.points=11", "--json")
    np.testing.assert_allclose(benchctl.read("a.s2p").s, device().s, atol=1e-14)
    assert ran.json["files"] == ["b.s2p", "b.switch.s2p"]
    assert np.abs(benchctl.read("b.s2p").s - device().s[::5]).max() > 0.1
