from pathlib import Path

import pytest

import benchctl
from benchctl import shipped
from benchctl.spec.document import Document
from benchctl.spec.sequence import Sequence

GOOD = """\
name: trial
fixture: {preset: WR-90, holder: 9.626 mm}
sweep: {start: 8.2 GHz, stop: 12.4 GHz, points: 21}
samples:
  abs: {thickness: 9 mm}
steps:
  - calibrate: {method: trl, line: 9.626 mm}
  - measure:
      sample: abs
      repeats: 2
"""


def checked(text, *overrides):
    Path("s.yaml").write_text(text, encoding="utf-8")
    return benchctl.check("s.yaml", overrides=overrides).sequence


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("repeats", "repeets", r"s.yaml:10: steps.1.measure.repeets: unknown key.*'repeats'"),
        ("9 mm", "9", r"s.yaml:5: samples.abs.thickness: .*write '9 mm'"),
        ("9 mm", "-9 mm", r"s.yaml:5: .*greater than zero"),
        ("9 mm", "19 mm", r"s.yaml:9: .*does not fit"),
        ("sample: abs", "sample: abz", r"s.yaml:9: steps.1.measure.sample: .*'abs'"),
        ("- measure", "- mesure", r"s.yaml:8: steps.1.mesure: unknown step.*'measure'"),
        ("method: trl", "method: trll", r"s.yaml:7: steps.0.calibrate.method: .*trl"),
        (", line: 9.626 mm", "", r"s.yaml:7: steps.0.calibrate.line: this key is required"),
        ("WR-90", "WR-91", r"s.yaml:2: fixture.preset: .*Did you mean"),
        ("8.2 GHz", "5 GHz", r"s.yaml:3: sweep.start: .*cut-off"),
        ("12.4 GHz", "60 GHz", r"s.yaml:3: sweep.stop: bench 'e8364c' covers"),
        ("21", "many", r"s.yaml:3: sweep.points: .*integer"),
        ("name: trial", "name: a\nname: b", r"s.yaml:2: name: duplicate key"),
        ("name: trial", "analysis: {method: nst}", r"s.yaml:1: analysis.method: .*'nist'"),
        ("  abs:", "\tabs:", r"s.yaml:5: .*tabs"),
        ("  - calibrate: {method: trl, line: 9.626 mm}\n", "", "no calibration comes before"),
    ],
)
def test_a_mistake_names_file_line_key_and_cure(old, new, expected):
    with pytest.raises(benchctl.InputError, match=expected):
        checked(GOOD.replace(old, new))


@pytest.mark.parametrize("name", ["no", "001", "1e9", "a.b"])
def test_a_name_stays_text(name):
    sequence = checked(GOOD.replace("abs", name), f"samples.{name}.thickness=2mm")
    assert sequence.samples[name].thickness.value == 2e-3


def test_set_reaches_into_lists_and_shorthands():
    text = GOOD.replace("{preset: WR-90, holder: 9.626 mm}", "wr90")
    sequence = checked(text, "fixture.wall=brass", "steps.1.measure.repeats=5")
    assert (sequence.fixture.preset, sequence.fixture.wall) == ("WR-90", "brass")
    assert sequence.steps[1].repeats == 5


def test_a_mistake_in_set_is_blamed_on_set():
    with pytest.raises(benchctl.InputError, match=r"--set sweep.pionts: unknown key.*'points'"):
        checked(GOOD, "sweep.pionts=3")


@pytest.mark.parametrize("name", shipped.names("sequence"))
def test_a_shipped_sequence_is_stored_without_loss(name):
    sequence = benchctl.check(name).sequence
    stored = sequence.model_dump(mode="json", exclude_none=True)
    assert Document(stored).validate(Sequence).model_dump() == sequence.model_dump()


@pytest.mark.parametrize(
    "text",
    [
        "a: " + "[" * 500 + "]" * 500,
        "a: &a [*a]",
        "a0: &a0 [x, x]\n"
        + "".join(f"a{n + 1}: &a{n + 1} [*a{n}, *a{n}, *a{n}]\n" for n in range(25)),
    ],
    ids=["nesting", "cycle", "aliases"],
)
def test_runaway_yaml_is_refused(text):
    with pytest.raises(benchctl.InputError, match="limit"):
        checked(text)
