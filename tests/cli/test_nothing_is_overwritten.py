"""No command or function replaces an input, or a file that benchctl did not write."""

import pickle
import shutil
from contextlib import chdir
from pathlib import Path

import pytest
from support import benches, interface
from support.examples import examples, furnish, write_holder
from support.folders import contents

import benchctl

pytestmark = pytest.mark.usefixtures("no_plots", "no_live_results")
HOLDER = ["--fixture", "WR-90", "--thickness", "9.626mm"]
CROPPED = [*HOLDER, "--band", "9:10GHz"]


QUICKER = {
    "fullwave": ["--points", "5", "--inhomogeneity", "0"],
    "plan": ["--thickness", "5mm", "--points", "41"],
    "run": ["--set", "sweep.points=41"],
}


def writers():
    """An example of each command that writes, with the current folder as its destination."""
    flags, found = interface.flags(), {"init": ["init", "."]}
    for line in examples():
        name = line[0]
        if name in ("capture", "convert"):  # these name a file in the current folder
            found[name] = line
        elif "--out" in flags[name]:
            at = line.index("--out") if "--out" in line else len(line)
            out = "doctor.log" if name == "doctor" else "."
            rest = [*line[at + 2 :], *QUICKER.get(name, ())]
            found.setdefault(name, [*line[:at], *rest, "--out", out])
    return found


@pytest.mark.parametrize("name", writers())
def test_no_command_changes_a_byte_of_its_inputs_or_of_other_files(
    cli, name, example_files, tmp_path_factory
):
    line = writers()[name]
    inputs = [word for word in line if word != "."]
    with chdir(tmp_path_factory.mktemp("apart")):
        furnish(inputs, example_files)
        Path("out").mkdir()
        given = contents()
        assert cli(*["out" if word == "." else word for word in line]).status == 0
        written = [path for path in contents().keys() - given.keys() if path.is_file()]
    names = sorted(Path(*path.parts[path.parts[0] == "out" :]) for path in written)
    assert names

    furnish(inputs, example_files)
    free = [path for path in names if not path.exists()]
    # One of each kind in turn, so that no refusal hides the lack of another; then all of them.
    for taken in [*([path] for path in {path.suffix: path for path in free}.values()), free]:
        for path in taken:
            path.parent.mkdir(exist_ok=True)
            path.write_text(f"my own {path.name}", encoding="utf-8")
        before = contents()
        ran = cli(*line)
        assert contents() == before
        assert (ran.status, "choose" in ran.err.lower()) == (2, True)
        for path in taken:
            path.unlink()


@pytest.mark.parametrize("name", ["extract", "probe", "calibrate"])
def test_an_input_with_the_name_of_a_result_is_named_as_the_cause(cli, name, example_files):
    line = writers()[name]
    furnish(line[:-2], example_files)
    before = contents()
    ran = cli(*line)
    assert contents() == before
    assert (ran.status, "an input is never overwritten" in ran.err) == (2, True)


@pytest.fixture
def results(cli):
    write_holder(Path())
    assert cli("extract", "sample.s2p", *HOLDER, "--out", "results").status == 0
    return contents("results")


def test_our_own_results_are_written_again(cli, results):
    assert cli("extract", "empty.s2p", *HOLDER, "--out", "results").status == 0
    assert len(benchctl.read("results/sample.s2p")) > 1  # looking at a file does not protect it
    benchctl.save(benchctl.extract("sample.s2p", "WR-90", "9.626mm", band="9:10GHz"), "results")
    assert benchctl.read("results/sample.s2p").f[0] >= 9e9
    assert Path("results/empty.csv").is_file()


@pytest.mark.parametrize("others", [0, 4], ids=["alone", "in a batch"])
def test_an_input_is_kept_although_we_wrote_it(cli, results, others):
    files = ["results/../results/sample.s2p", *["empty.s2p"] * others]
    assert cli("extract", *files, *CROPPED, "--out", Path("results").resolve()).status == 2
    assert contents("results") == results


@pytest.mark.parametrize(
    "way",
    [
        lambda extract, file: extract(file),
        lambda extract, file: extract(benchctl.read(file)),
        lambda extract, file: benchctl.with_dispersion(extract(file), "debye"),
        lambda extract, file: benchctl.Outcome("mine", (extract(file),)),
        lambda extract, file: pickle.loads(pickle.dumps(extract(file))),
        lambda extract, file: extract("sample.s2p", empty=file),
    ],
    ids=["path", "network", "dispersion", "outcome", "from another process", "empty holder"],
)
def test_save_knows_what_a_result_was_read_from(results, way):
    def extract(data, **more):
        function = pickle.loads(pickle.dumps(benchctl.extract))
        return function(data, "WR-90", "9.626mm", band="9:10GHz", name="sample", **more)

    made = way(extract, "results/sample.s2p")
    with pytest.raises(benchctl.InputError, match="an input"):
        benchctl.save(made, "results")
    assert contents("results") == results


def test_a_result_that_someone_has_edited_is_kept(cli, results):
    Path("results/sample.csv").write_bytes(results[Path("results/sample.csv")] + b"my note\n")
    before = contents()
    assert "sample.csv" in cli("extract", "sample.s2p", *CROPPED, "--out", "results").err
    assert contents() == before


@pytest.mark.parametrize("ledger", [True, False])
@pytest.mark.parametrize("maker", ["capture", "convert"])
def test_a_measurement_that_we_saved_is_not_a_result(cli, results, maker, ledger):
    file = "results/empty.s2p"
    how = {
        "capture": [file, "--bench", "znb", "--dry-run"],
        "convert": ["empty.s2p", "--out", file],
    }
    assert cli(maker, *how[maker]).status == 0
    if not ledger:
        Path("results/.benchctl.json").unlink(missing_ok=True)
    before = contents()
    assert cli("extract", "empty.s2p", *HOLDER, "--out", "results").status == 2
    assert contents() == before


def test_a_file_with_the_name_of_a_temporary_one_is_kept(cli):
    write_holder(Path())
    Path("new.s2p.partial").write_bytes(b"mine")
    assert cli("convert", "sample.s2p", "--out", "new.s2p").status == 0
    assert Path("new.s2p.partial").read_bytes() == b"mine"


def test_resume_keeps_what_was_put_among_a_sessions_results(cli, example_files):
    shutil.copytree(example_files / "my-session", "s")
    Path("s/results").mkdir()
    Path("s/results/abs.csv").write_bytes(b"mine")
    ran = cli("resume", "s", "--yes")
    assert (ran.status, "measurements are safe" in ran.err) == (2, True)
    assert contents("s/results") == {Path("s/results/abs.csv"): b"mine"}


def test_init_writes_its_schemas_again(cli):
    benchctl.init()
    for path in Path().glob("*.yaml"):
        path.unlink()
    assert len(benchctl.init()) == 4


@pytest.mark.parametrize("file", ["taken/x.s2p", "x" * 300 + ".s2p"], ids=["folder", "name"])
def test_capture_tries_its_destination_before_it_measures(file):
    Path("taken").write_bytes(b"a file, not a folder")
    with benchctl.simulate("znb", dut=benches.device()) as server:
        with pytest.raises(benchctl.InputError, match="cannot write"):
            benchctl.capture("znb", file, overrides=benches.bench_keys(server))
        assert server.instrument.faults.sweeps == 0


def test_a_sweep_is_kept_if_its_name_is_taken_meanwhile():
    class Rival(benchctl.Operator):
        def progress(self, label):
            Path("x.s2p").write_bytes(b"mine")
            return super().progress(label)

    with pytest.raises(benchctl.InputError, match="is safe in") as refusal:
        benchctl.capture("znb", "x.s2p", dry_run=True, operator=Rival())
    (kept,) = Path().glob("*/x.s2p")
    assert str(kept.parent) in str(refusal.value)
    assert len(benchctl.read(kept)) > 1
    assert Path("x.s2p").read_bytes() == b"mine"
