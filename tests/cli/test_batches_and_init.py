import json
from pathlib import Path

import jsonschema
import pytest
import yaml
from support import slabs

from benchctl import shipped

pytestmark = pytest.mark.usefixtures("no_plots")


@pytest.fixture
def folder():
    Path("data").mkdir()
    for millimetres in range(2, 7):
        network = slabs.slab("WR-90", millimetres * 1e-3, millimetres + 1 - 0.05j)
        network.write_touchstone(f"data/s{millimetres}")
    Path("data/broken.s2p").write_text("# GHz S RI R 50\n9 0 0\n", encoding="utf-8")
    return Path("data")


@pytest.mark.parametrize(
    ("heading", "row"),
    [
        ("file,thickness", "s{0}.s2p,{0} mm"),
        ("\ufeffBatch 7\r\n\r\nFile Name;Thickness (mm);Notes\r", '"s{0}.s2p";{0},0;cut, dry\r'),
        ("thickness_um\tpath", "{0}000\ts{0}.s2p"),
    ],
)
def test_a_list_gives_each_file_its_thickness_and_a_bad_one_stops_nothing(
    cli, folder, heading, row
):
    rows = [row.format(n) for n in range(2, 7)]
    rows.insert(2, row.format(9).replace("s9", "broken"))
    (folder / "list.csv").write_bytes("\n".join([heading, *rows]).encode())
    ran = cli("extract", folder / "list.csv", "--fixture", "WR-90", "--json")
    assert [r["summary"]["eps_real"] for r in ran.json["results"]] == pytest.approx([3, 4, 5, 6, 7])
    assert (ran.status, len(ran.json["errors"])) == (2, 1)
    assert "broken.s2p:2" in ran.err


def test_a_folder_gives_one_summary_table(cli, folder):
    ran = cli("extract", folder, "--fixture", "WR-90", "--thickness", "4mm", "--out", "all")
    assert "FAILED" in ran.out
    assert len(Path("all/summary.csv").read_text(encoding="utf-8").splitlines()) == 6


def test_an_unknown_column_in_a_list_is_named(cli):
    Path("list.csv").write_text("file,thikness\na.s2p,2mm\n", encoding="utf-8")
    assert "Did you mean 'thickness'" in cli("extract", "list.csv", "--fixture", "coax").err


def test_many_sessions_replay_together(cli, dry_run):
    sessions = [dry_run("trl-wr90", simulate__seed=n, sweep__points=41).session for n in range(3)]
    ran = cli("replay", *sessions, "nowhere", "--json")
    assert [r["name"] for r in ran.json["results"]] == [f"session-{n}: abs" for n in range(3)]
    assert (ran.status, ran.json["errors"][0]["source"]) == (2, "nowhere")


def test_what_init_writes_runs_and_is_never_overwritten(cli):
    assert cli("init", "lab").status == 0
    ran = cli("run", "lab/sequence.yaml", "--bench", "lab/bench.yaml", "--dry-run", "--json")
    assert ran.result["summary"]["eps_real"] == pytest.approx(2.53, rel=2e-3)
    assert "overwritten" in cli("init", "lab").err


def test_the_schemas_accept_what_is_shipped_and_catch_a_misspelt_key(cli):
    cli("init")
    for kind in ("sequence", "bench"):
        schema = json.loads(Path(f"{kind}.schema.json").read_text(encoding="utf-8"))
        validator = jsonschema.Draft202012Validator(schema)
        for path in [Path(f"{kind}.yaml"), *(shipped.locate(kind, n) for n in shipped.names(kind))]:
            document = yaml.safe_load(path.read_text(encoding="utf-8"))
            assert [error.message for error in validator.iter_errors(document)] == [], path
        assert not validator.is_valid(document | {"nmae": "x"})
