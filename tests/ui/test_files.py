"""The Files screen's calls."""

import io
import json
import shlex
import zipfile
from pathlib import Path

import pytest
from support import slabs

import benchctl
from benchctl.ui import commands

SHEET = {"fixture": "WR-90", "thickness": "3 mm", "holder": "12 mm"}


def write(name, eps=4.3 - 0.05j, mu=1.0):
    """3 mm in a holder of 12 mm, by scikit-rf."""
    slabs.slab("WR-90", 3e-3, eps, mu, before=4e-3, after=5e-3).write_touchstone(name)


def extract(client, file="sheet.s2p", **settings):
    return client.call("files/extract", samples=[{"file": file, "settings": SHEET | settings}])


def test_the_command_that_is_shown_gives_the_numbers_that_are_downloaded(client, cli, monkeypatch):
    monkeypatch.setattr(commands, "_WINDOWS", False)
    write("my sheet.s2p")
    settings = {"band": "9:12 GHz", "residual": "-50 dB", "ports": "2,1", "smoothing": "3"}
    reply = extract(client, "my sheet.s2p", magnetic=True, gap="", **settings)
    printed = cli(*shlex.split(reply["samples"][0]["command"])[1:], "--json").json
    packed = client.send(f"/{client.token}/download/{reply['outcome']['id']}.zip")
    with zipfile.ZipFile(io.BytesIO(packed.body)) as files:
        assert json.loads(files.read("results.json")) == printed
    assert printed["results"][0]["summary"]["eps_real"] == pytest.approx(4.3, abs=0.01)
    assert [path.name for path in Path().iterdir()] == ["my sheet.s2p"]


def test_a_command_is_quoted_for_windows(monkeypatch):
    monkeypatch.setattr(commands, "_WINDOWS", True)
    line = commands.command_line("extract", ["a&b.s2p"], {"thickness": "2 mm", "wall": "brass"})
    assert line == 'benchctl extract "a&b.s2p" --thickness "2 mm" --wall brass'


def test_what_a_header_states_is_offered(client):
    write("sheet.s2p")
    stated = "! Sample thickness = 3 mm\n! Sample holder length = 1.2 cm\n"
    Path("stated.s2p").write_bytes(stated.encode() + Path("sheet.s2p").read_bytes())
    found = client.call("files/contents", file="stated.s2p", settings={})
    assert found["stated"] == {"thickness": "3 mm", "holder": "12 mm"}
    assert found["fixtures"] == ["WR-90"]


@pytest.mark.parametrize(
    ("truth", "wrong", "label"),
    [
        ({}, {"holder": "13 mm"}, "Try a holder of 12.00 mm"),
        ({}, {"thickness": "4 mm"}, "Try a thickness of "),
        ({}, {"fixture": "coax"}, "Try WR-90"),
        ({"mu": 1.6 - 0.4j}, {}, "Try it as magnetic"),
    ],
)
def test_a_proposal_mends_the_mistake(client, truth, wrong, label):
    write("sheet.s2p", **truth)
    (result,) = extract(client, **wrong)["outcome"]["results"]
    proposal = result["proposals"][0]
    assert (proposal["label"].startswith(label), proposal["finding"]) == (True, "model-misfit")
    (result,) = extract(client, **wrong | proposal["settings"])["outcome"]["results"]
    assert result["trust"] == "sound"
    assert float(result["answers"][0]["value"].split()[0]) == pytest.approx(4.3, abs=0.02)


def test_an_invalid_result_has_no_number_and_no_curve_of_its_material(client):
    uncalibrated = slabs.slab("WR-90", 3e-3, 4.3, before=0.4, after=0.9)
    uncalibrated.write_touchstone("sheet.s2p")
    (result,) = extract(client)["outcome"]["results"]
    assert result["trust"] == "invalid"
    assert {one["value"] for one in result["answers"]} == {"no answer"}
    assert (result["budget"], result["groups"][0]) == (None, "Model fit")


def test_each_mistake_names_its_field_and_spares_the_other_samples(client):
    write("sheet.s2p")
    wrong = {"thickness": "3 furlongs", "holder": "0.5 mm", "fixture": "WR-91", "band": "1:2 GHz"}
    wrong |= {"guess": "four", "wall": "cheese", "decimal": "dot", "method": "best"}
    samples = [{"file": "sheet.s2p", "settings": SHEET | {key: wrong[key]}} for key in wrong]
    reply = client.call("files/extract", samples=[*samples, samples[0] | {"settings": SHEET}])
    assert [one["mistakes"][0]["field"] for one in reply["samples"][:-1]] == list(wrong)
    assert len(reply["outcome"]["results"]) == 1


def test_a_file_that_is_saved_again_is_read_again(client):
    answers = []
    for eps in (4.3, 6.25 - 0.01j):
        write("sheet.s2p", eps)
        answers.append(extract(client)["outcome"]["results"][0]["answers"][0]["value"][:4])
    assert answers == ["4.30", "6.25"]


def test_the_listing_tells_the_kinds_apart_and_leaves_results_out(client):
    write("sheet.s2p")
    benchctl.init("mine", "trl-wr90")
    benchctl.save(benchctl.extract("sheet.s2p", **SHEET), "results")
    listing = client.call("listing")
    assert listing["files"] == ["sheet.s2p"]
    assert (*listing["sequences"], *listing["benches"]) == ("mine/sequence.yaml", "mine/bench.yaml")


def test_a_file_is_shown_as_simulated_by_its_own_header(client):
    write("sheet.s2p")
    Path("made.s2p").write_bytes(b"! SIMULATED\n" + Path("sheet.s2p").read_bytes())
    assert extract(client, "made.s2p")["outcome"]["simulated"]
    assert not extract(client)["outcome"]["simulated"]


def specimen(name, thickness, **settings):
    return {"file": name, "settings": {"fixture": "coax", "thickness": thickness} | settings}


def test_a_backing_is_a_file_of_the_folder(client):
    sheet = slabs.slab("coax", 6e-3, 4.3 - 0.2j)
    load = sheet.s11.copy()
    load.s[:] = 0.4j
    (sheet**load).write_touchstone("backed.s1p")
    load.write_touchstone("load.s1p")
    reply = client.call(
        "files/extract", samples=[specimen("backed.s1p", "6mm", backing="load.s1p")]
    )
    assert float(reply["outcome"]["results"][0]["answers"][0]["value"].split()[0]) == pytest.approx(
        4.3, abs=0.01
    )
    load.write_touchstone("../outside.s1p")
    outside = specimen("backed.s1p", "6mm", backing="../outside.s1p")
    assert client.attempt("files/extract", samples=[outside]).status == 403


def test_a_joint_fit_is_made_only_when_asked_and_its_failure_costs_nothing(client):
    for name, thickness in (("a.s2p", 3e-3), ("b.s2p", 7e-3)):
        slabs.slab("coax", thickness, 4.3 - 0.05j).write_touchstone(name)
    samples = [specimen("a.s2p", "3mm", material="m"), specimen("b.s2p", "7mm", material="m")]
    assert client.call("files/extract", samples=samples)["materials"] == {"m": {}}
    reply = client.call("files/extract", samples=samples, joint=True)
    assert [one["name"] for one in reply["outcome"]["results"]] == ["a", "b", "m"]
    for sample, band in zip(samples, ("1:4 GHz", "5:8 GHz"), strict=True):
        sample["settings"]["band"] = band
    reply = client.call("files/extract", samples=samples, joint=True)
    assert len(reply["outcome"]["results"]) == 2
    assert "share no band" in reply["materials"]["m"]["error"]
