"""``model: folder``: the operator saves each sweep."""

import json
import os
import shutil
import threading
import time
from functools import partial
from pathlib import Path

import numpy as np
import pytest
from support import slabs
from support.benches import AS_FOUND, Scripted, resumed

import benchctl
from benchctl import Answer
from benchctl.engine.acquire import acquire
from benchctl.engine.job import prepare
from benchctl.instruments import folder as folder_module
from benchctl.session.reader import Session

INBOX = Path("inbox")
TWICE = AS_FOUND.replace("measure: x", "measure: {sample: x, repeats: 2}")


@pytest.fixture(autouse=True)
def _inbox(monkeypatch):
    INBOX.mkdir()
    monkeypatch.setattr(folder_module, "_QUIET_IF_WHOLE", 0.05)
    monkeypatch.setattr(folder_module, "_QUIET_IF_UNSURE", 0.25)
    monkeypatch.setattr(folder_module, "_POLL", 0.01)


def sweep(eps=3.0):
    return slabs.slab("coax", 5e-3, eps - 0.01j)


def text_of(network):
    return network.write_touchstone("x", return_string=True)


def save(name="a.s2p", content=None):
    (INBOX / name).write_text(text_of(sweep()) if content is None else content, encoding="utf-8")


def saving(*arguments):
    return partial(save, *arguments)


def run(replies, sequence=AS_FOUND, verdicts=(), **keys):
    Path("q.yaml").write_text(sequence, encoding="utf-8")
    bench = {"address": "inbox", "timeout": "5 s"} | keys
    job = prepare("q.yaml", "folder", False, {f"bench.{key}": v for key, v in bench.items()})
    acquire(job, Path("s"), operator := Scripted(replies, verdicts))
    return operator


def taken():
    captures = (event for event in Session(Path("s")).events if event["event"] == "capture")
    return [file["name"] for event in captures for file in event["analyser"]["files"]]


def slowly(source, pause=0.08):
    """In pieces that end at a line, in mid-number, and inside the very last number."""

    def write():
        content = source.read_bytes()
        cuts = [0, content.index(b"\n", len(content) // 3) + 1, len(content) // 2, -9, None]
        with (INBOX / source.name).open("wb", buffering=0) as file:
            for start, stop in zip(cuts, cuts[1:], strict=False):  # noqa: RUF007
                file.write(content[start:stop])
                time.sleep(pause)

    return lambda: threading.Thread(target=write).start()


def test_measured_files_written_slowly_give_what_calibrate_gives(data, monkeypatch):
    monkeypatch.setattr(folder_module, "_QUIET_IF_UNSURE", 1.0)
    raw, lines = data / "multiline-raw", ["2.5 mm", "10 mm", "15 mm", "50 mm"]
    names = {"thru": "line_0_0mm", "reflect": "short_0_0mm"}
    names |= {f"line-{n}": f"line_{s}mm" for n, s in enumerate(("2_5", "10_0", "15_0", "50_0"), 1)}
    standards = {key: raw / f"{name}.s2p" for key, name in names.items()}
    terms, device = [raw / "Gamma_21.s1p", raw / "Gamma_12.s1p"], raw / "step_line.s2p"
    thru, *rest = standards.values()
    files = [thru, *terms, *rest, device]
    steps = [{"calibrate": {"method": "multiline-trl", "lines": lines}}, {"component": "step"}]
    with pytest.raises(benchctl.StoppedError):
        run([*map(slowly, files[:5]), Answer.STOP], json.dumps({"steps": steps}), switch_terms=True)
    outcome = resumed(Path("s"), Scripted(map(slowly, files[5:])))
    (expected,) = benchctl.calibrate(
        "multiline-trl", standards, [device], settings={"lines": lines}, switch_terms=terms
    )
    np.testing.assert_allclose(outcome["step"].s, expected.s, atol=1e-12)
    assert taken() == [file.name for file in files]
    assert all((INBOX / file.name).read_bytes() == file.read_bytes() for file in files)


def test_the_session_names_each_file_and_says_that_nothing_was_checked():
    columns = np.column_stack([sweep().f, sweep(3.001).s.reshape(-1, 4).view(float)])
    heading = "Freq(Hz)," + ",".join(
        f"S{n}({p})" for n in (11, 12, 21, 22) for p in ("REAL", "IMAG")
    )
    table = "\n".join([heading, *(",".join(map(repr, row)) for row in columns.tolist())])
    operator = run([saving(), lambda: save("b.png", "") or save("b.csv", table)], TWICE)
    assert all("the folder 'inbox'" in prompt for prompt in operator.asked)
    outcome = benchctl.replay("s")
    assert outcome["x"].summary["eps_real"] == pytest.approx(3, rel=1e-3)
    assert "x-1: a.s2p; x-2: b.csv" in [one.value for one in outcome.provenance]
    assert ["state could not be checked" in one.message for one in outcome.findings] == [True]


def test_an_old_file_is_never_taken_even_if_it_is_touched_or_renamed():
    save("old.s2p")
    save("older.s2p")

    def meddle():
        os.utime(INBOX / "old.s2p", (1e9, 1e9))
        (INBOX / "older.s2p").rename(INBOX / "renamed.s2p")

    with pytest.raises(benchctl.InstrumentError, match=r"no new file came.*\n.*resume"):
        run([meddle], timeout="0.5 s")
    resumed(Path("s"), Scripted([saving("old.s2p", text_of(sweep(4)))]))
    assert benchctl.replay("s")["x"].summary["eps_real"] == pytest.approx(4, rel=1e-6)


def test_a_file_with_an_old_date_is_new_when_it_is_copied_in():
    Path("stick.s2p").write_text(text_of(sweep()), encoding="utf-8")
    os.utime("stick.s2p", (1e9, 1e9))
    run([lambda: shutil.copy2("stick.s2p", INBOX) and None])
    assert taken() == ["stick.s2p"]


@pytest.mark.parametrize("remedy", ["save again", "move one away"])
def test_two_new_files_get_a_question(remedy):
    second = saving("c.s2p") if remedy == "save again" else (INBOX / "a.s2p").unlink
    operator = run([lambda: save("a.s2p") or save("b.s2p"), second])
    assert "2 new files" in operator.asked[1]
    assert taken() == ["c.s2p" if remedy == "save again" else "b.s2p"]


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        ("b.s2p", lambda: text_of(sweep(3.1)[::2]), "but the first file had"),
        ("b.s2p", lambda: text_of(sweep(3.1))[:-60], "b.s2p"),
        ("b.s2p", lambda: "", "is empty"),
        ("b.txt", lambda: "lunch at noon", "b.txt"),
        ("b.s1p", lambda: text_of(sweep().s11), "too few S-parameters"),
    ],
)
def test_a_file_that_cannot_be_used_gets_a_question_and_stays(name, content, words):
    operator = run(
        [saving(), saving(name, content()), saving("c.s2p", text_of(sweep(3.001)))], TWICE
    )
    assert words in operator.asked[2]
    assert taken() == ["a.s2p", "c.s2p"]
    assert (INBOX / name).read_text(encoding="utf-8") == content()


def test_a_first_file_that_was_taken_too_soon_is_named_and_can_be_redone():
    whole = text_of(sweep())
    start = whole[: whole.index("\n", len(whole) // 2) + 1]
    replies = [saving("a.s2p", start), saving("a.s2p", whole), Answer.STOP]
    Path("q.yaml").write_text(TWICE, encoding="utf-8")
    job = prepare("q.yaml", "folder", False, {"bench.address": "inbox"})
    with pytest.raises(benchctl.StoppedError):
        acquire(job, Path("s"), operator := Scripted(replies))
    assert "went on growing" in operator.asked[2]
    again = [saving(f"{n}.s2p", text_of(sweep(3 + n * 1e-4))) for n in (1, 2)]
    result = benchctl.resume("s", redo="x", operator=Scripted(again))["x"]
    assert len(result.frequency) == len(sweep().f)


def test_a_first_file_that_stalls_inside_the_sequences_sweep_is_waited_for():
    whole, f = text_of(sweep()), sweep().f

    def stalling():
        save("a.s2p", whole[: whole.index("\n", len(whole) // 2) + 1])
        threading.Timer(0.6, save).start()

    run([stalling], f"{AS_FOUND}\nsweep: {{start: {f[0]} Hz, stop: {f[-1]} Hz, points: {len(f)}}}")
    assert len(Session(Path("s")).capture("1/x-1").frequency) == len(f)


def test_a_file_that_came_before_its_prompt_is_not_taken_for_it():
    class Hasty(Scripted):
        def show(self, result):
            save("early.s2p")

    two = "fixture: coax\nsamples: {x: {thickness: 5 mm}, y: {thickness: 5 mm}}\n"
    Path("q.yaml").write_text(two + "steps: [calibrate: analyser, measure: x, measure: y]", "utf-8")
    operator = Hasty([saving(), saving("b.s2p", text_of(sweep(4)))])
    acquire(prepare("q.yaml", "folder", False, {"bench.address": "inbox"}), Path("s"), operator)
    assert (taken(), operator.heard("'early.s2p' was saved before")) == (["a.s2p", "b.s2p"], True)


def test_one_sweep_that_is_saved_twice_is_a_doubt():
    operator = run([saving(), saving("b.s2p", "! later\n" + text_of(sweep()))], TWICE)
    assert [code for _, code, _ in operator.doubts] == ["same-sweep"]
    assert benchctl.replay("s")["x"].trust == "doubtful"


def test_a_one_path_analyser_serves_with_its_own_calibration_only():
    one_path = sweep()
    one_path.s[:, :, 1] = 0
    run([saving("a.s2p", text_of(one_path))])
    assert benchctl.replay("s")["x"].summary["eps_real"] == pytest.approx(3, rel=1e-6)
    shutil.rmtree("s")
    operator = Scripted([saving("b.s2p", text_of(one_path)), Answer.STOP])
    with pytest.raises(benchctl.StoppedError):
        benchctl.run("trl-wr90", "folder", overrides={"bench.address": "inbox"}, operator=operator)
    assert "does not hold S12, S22" in operator.asked[1]


def test_the_folder_is_beside_the_bench_file_and_must_exist(cli):
    Path("lab").mkdir()
    Path("lab/bench.yaml").write_text("model: folder\naddress: sweeps", encoding="utf-8")
    assert "there is no folder" in cli("doctor", "--bench", "lab/bench.yaml").err
    Path("lab/sweeps").mkdir()
    assert cli("doctor", "--bench", "lab/bench.yaml").status == 0
    assert benchctl.check("trl-wr90", "lab/bench.yaml").bench.timeout == 600


def test_a_dry_run_saves_its_own_files_and_never_opens_the_address(dry_run):
    keys = {"sweep.points": 41, "simulate.noise": False, "bench.switch_terms": True}
    result = dry_run(
        "trl-wr90", keys | {"bench.address": "absent", "steps.1.measure.repeats": 1}, "folder"
    )["abs"]
    np.testing.assert_allclose(result.eps, 2.325 * (1 - 0.001926j), rtol=1e-6)
