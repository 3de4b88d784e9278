"""The forms that are made from the schemas, and what their values come to mean."""

import shlex
import shutil
from pathlib import Path

import pytest
import skrf
import typer.main
from support import slabs

import benchctl
from benchctl import installed, plugins, shipped
from benchctl.api.interactive.setups import step_groups
from benchctl.api.interactive.techniques import techniques
from benchctl.cli.app import app
from benchctl.registry import import_all
from benchctl.results.codes import Code
from benchctl.spec.sequence import Sequence, read_sequence
from benchctl.ui import commands


def test_every_field_has_its_explanation_and_its_flag():
    import_all("benchctl.cli.commands")
    known = typer.main.get_command(app).commands
    for technique in techniques().values():
        name = "cavity" if technique.key == "resonance" else technique.function.__name__
        flags = {flag for one in known[name.replace("_", "-")].params for flag in one.opts}
        for field in technique.fields():
            key = field["key"].partition(".")[0]
            assert field["help"]
            assert key == "name" or f"--{key.replace('_', '-')}" in flags


def test_every_finding_and_every_trust_is_explained(client):
    explained = client.call("about")["explanations"]
    assert all(explained["Findings"][code] for code in Code)
    assert {"Sound", "Doubtful", "Invalid", "u"} <= explained["Terms"].keys()


def part(file, role, answer=""):
    return {"file": file, "role": role, "answer": answer}


@pytest.mark.parametrize(
    ("technique", "parts", "settings"),
    [
        (
            "cavity",
            [part("loaded.s2p", "loaded"), part("resonator.s2p", "empty")],
            {"fixture": "WR-90", "length": "140 mm", "rod": "1 mm", "hole": "1.2 mm"},
        ),
        ("resonance", [part("resonator.s2p", "data")], {}),
        (
            "airlines",
            [
                part("f60.s2p", "filled long"),
                part("e60.s2p", "empty long"),
                part("f50.s2p", "filled short"),
                part("e50.s2p", "empty short"),
            ],
            {"uniformity": "0.5 %"},
        ),
        ("deembed", [part("board.s2p", "data"), part("a.s2p", "left")], {"band": "1:5 GHz"}),
        (
            "calibrate trl",
            [
                part("device.s2p", "devices"),
                part("t.s2p", "thru"),
                part("r.s2p", "reflect", "short"),
                part("l.s2p", "line", "9.626 mm"),
                part("t.switch.s2p", "switch_terms"),
            ],
            {"fixture": "WR-90", "set.reflect_offset": "0.1 mm"},
        ),
    ],
)
def test_the_command_that_is_shown_gives_the_result(
    client, cli, example_files, monkeypatch, technique, parts, settings
):
    monkeypatch.setattr(commands, "_WINDOWS", False)
    for one in parts:
        shutil.copy(example_files / one["file"], ".")
    sample = parts[0] | {"technique": technique, "others": parts[1:], "settings": settings}
    reply = client.call("files/extract", samples=[sample])
    assert reply["samples"][0]["mistakes"] == []
    (result,) = reply["outcome"]["results"]
    out = " ".join(cli(*shlex.split(reply["samples"][0]["command"])[1:]).out.split())
    figures = [one["value"] for one in result["answers"]] or [result["details"][1][1]]
    assert all(text.removesuffix(" (95 %)") in out for text in figures)
    if parts[1:]:
        lacking = client.call("files/extract", samples=[sample | {"others": parts[2:]}])
        assert lacking["samples"][0]["mistakes"] != []


def test_a_floor_makes_the_shielding_a_lower_bound(client):
    for name, level in (("film.s2p", 1e-4), ("plate.s2p", 0.9e-4)):
        sweep = slabs.slab("coax", 1e-3, 1)
        sweep.s[:] = [[-0.99, level], [level, -0.99]]
        sweep.write_touchstone(name)
    sample = {"file": "film.s2p", "settings": {"shielding": True, "floor": "plate.s2p"}}
    (result,) = client.call("files/extract", samples=[sample])["outcome"]["results"]
    assert any(text.startswith("at least") for _, text in result["details"])


class Cable(plugins.Technique):
    """A cable's loss for each metre."""

    length: plugins.Length

    def analyse(self, sweeps):
        cable = sweeps[self.name]
        loss = benchctl.Detail("loss", "Loss", float(-cable.s21.s_db.mean() / self.length))
        return benchctl.Result(self.name, "cable", cable.f, details=(loss,))


def test_a_plugins_technique_is_offered_for_files(client, monkeypatch):
    added = installed.Addition("technique", "cable", Cable, "cables 1.0")
    monkeypatch.setitem(installed._PLUGINS.load().added, ("technique", "cable"), added)
    offered = client.call("about")["techniques"]["plug-in cable"]
    (length,) = offered["groups"][0]["fields"]
    assert (length["key"], length["unit"], offered["about"]) == ("length", "mm", Cable.__doc__)
    pad = slabs.slab("coax", 1e-3, 1)
    pad.s[:] = [[0, 0.1], [0.1, 0]]
    pad.write_touchstone("pad.s2p")
    sample = part("pad.s2p", "sample") | {"technique": "plug-in cable"}
    reply = client.call("files/extract", samples=[sample | {"settings": {"length": "2 m"}}])
    assert reply["outcome"]["results"][0]["details"] == [["Loss", "10"]]


def test_a_plugins_step_has_its_fields_on_the_bench():
    class Step(Cable):
        kind = "cable"

    sequence = Sequence.model_construct(steps=[Step(name="RG-58", length="1 m")])
    (group,) = step_groups(sequence)
    assert {one["key"]: one["value"] for one in group["fields"]} == {
        "steps.0.cable.name": "RG-58",
        "steps.0.cable.length": "1000 mm",
    }


def test_free_space_is_offered_beside_wr10(client):
    slabs.slab(
        "free-space", 1e-3, 2.1, frequency=skrf.Frequency(75, 110, 51, "GHz")
    ).write_touchstone("w.s2p")
    offered = client.call("files/contents", file="w.s2p", settings={})["fixtures"]
    assert ("WR-10" in offered, offered[-1]) == (True, "free-space")


def as_it_is(client, name):
    form = client.call("bench/sequence", sequence=name)
    rows = [
        {
            "name": one,
            "like": one,
            "thickness": form["settings"].get(f"samples.{one}.thickness", ""),
        }
        for one in form["samples"]
    ]
    fields = [one for group in form["groups"] for one in group["fields"]]
    return {"sequence": name, "dry_run": True, "samples": rows}, fields


def test_every_shipped_sequence_survives_being_typed_in_again_and_saved(client):
    for name in shipped.names("sequence"):
        setup, fields = as_it_is(client, name)
        changes = {
            one["key"]: value if isinstance(value, bool | list) else str(value)
            for one in fields
            if (value := one.get("value")) and not one["key"].startswith("every.")
        }
        saved = client.call("bench/save", **setup, changes=changes, name=f"my {name}")["sequence"]
        new, old = (read_sequence(one)[0].model_dump(exclude={"name"}) for one in (saved, name))
        assert new == old, name
    again = client.attempt("bench/save", **setup, changes={}, name=f"my {name}")
    assert (again.status, saved in again.json["error"]) == (400, True)


def test_a_steps_change_and_a_limit_reach_each_of_a_list_of_samples(client):
    steps = "[{calibrate: analyser}, empty, {measure: a}]"
    sample = "{thickness: 2 mm, limits: {mu_real: [1, 2]}}"
    text = f"fixture: WR-90\nsamples: {{a: {sample}}}\nsteps: {steps}"
    Path("bare.yaml").write_text(text, encoding="utf-8")
    setup, _ = as_it_is(client, "bare.yaml")
    setup["samples"] = client.call("bench/list", sequence="bare.yaml", text="x\t1\ny\t2")["samples"]
    changes = {"steps.2.measure.repeats": "4", "fixture.holder": "9 mm", "every.gap": "0.01 mm"}
    changes |= {"every.limits.eps_real.min": "2", "series.count": "3", "series.every": "1 s"}
    changes |= {"every.limits.mu_real.min": "", "every.limits.mu_real.max": ""}
    saved = read_sequence(
        client.call("bench/save", **setup, changes=changes, name="new")["sequence"]
    )[0]
    x, y, series = saved.steps[2:]
    assert (x.repeats, y.repeats, series.sample, series.count) == (4, 4, "y", 3)
    for one in saved.samples.values():
        assert (one.gap.value, one.limits.eps_real.min, one.limits.mu_real) == (1e-5, 2, None)
    assert saved.fixture.holder.value == 9e-3


@pytest.mark.parametrize(
    "key", ["steps.0.calibrate.line", "every.limits.eps_real.max", "every.gap", "series.count"]
)
def test_a_mistake_is_put_beside_its_field(client, setup, key):
    checked = client.call("bench/check", **setup | {"changes": {key: "plenty"}})
    assert [one["field"] for one in checked["mistakes"]] == [key]
