"""What dropped files are proposed to be."""

import shutil
from pathlib import Path

import pytest

from benchctl.api.interactive.roles import propose


def roles(files, technique=None):
    proposal = propose([str(one) for one in files])
    guesses = proposal.guesses[technique or proposal.technique]
    return proposal.technique, {Path(one.file).stem: one.role for one in guesses}


@pytest.mark.parametrize(
    ("pattern", "technique", "some"),
    [
        ("probe/high/*", "probe", {"S11Water": "liquids", "S11Methanol": "data"}),
        ("2x-thru/se_*", "deembed", {"se_2xthru": "thru", "se_fdf": "data"}),
        ("2x-thru/diff_*", "deembed", {"diff_2xthru": "thru", "diff_fdf": "data"}),
        ("split-cylinder/*.csv", "split_cylinder", {"empty": "empty", "fr4": "loaded"}),
        ("resonators/Figure6b.txt", "resonance", {}),
        ("coax-hdpe/*.s2p", "extract", {"coax_50mm_air_9-15": "empty"}),
        ("wr90/*.S2P", "extract", {"GLASS_d1_82_d2_70.15_delta_5.85": "data"}),
        ("w-band-slabs/*.s2p", "extract", {"PTFE": "data"}),
        (
            "multiline-raw/*.s?p",
            "calibrate multiline-trl",
            {"line_0_0mm": "thru", "step_line": "devices", "Gamma_12": "switch_terms 2"},
        ),
        (
            "coax-kit-raw/*.s?p",
            "calibrate solt",
            {
                "short_p1_S_param_001": "short",
                "short_p2_S_param_001": "short 2",
                "short(f)_101180": "kit short",
                "open_p1_switch_001": "",
            },
        ),
    ],
)
def test_real_files(data, pattern, technique, some):
    found, cast = roles(data.glob(pattern))
    assert (found, {name: cast[name] for name in some}) == (technique, some)


def renamed(example_files, **names):
    return [shutil.copy(example_files / f"{old}.s2p", f"{new}.s2p") for new, old in names.items()]


def test_the_data_decide_where_the_names_say_nothing(example_files):
    cavity = renamed(example_files, a="loaded", b="resonator")
    assert roles(cavity) == ("cavity", {"a": "loaded", "b": "empty"})
    board = renamed(example_files, a="board", b="2x-thru")
    assert roles(board, "deembed")[1] == {"a": "data", "b": "thru"}
    lines = renamed(example_files, a="f60", b="e60", c="f50", d="e50")
    expected = {"a": "filled long", "b": "empty long", "c": "filled short", "d": "empty short"}
    assert roles(lines, "airlines")[1] == expected


def test_a_file_that_cannot_be_read_still_gets_a_proposal():
    Path("short.s2p").write_text("nothing", encoding="utf-8")
    assert roles(["short.s2p"]) == ("extract", {"short": "data"})
