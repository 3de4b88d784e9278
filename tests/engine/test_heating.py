"""It heats real things: the limits hold, and however a run ends the controller is left at rest."""

import json
import socket
import subprocess
import sys
import time
from contextlib import closing, contextmanager
from pathlib import Path

import pytest
from support import bad_days
from support.bad_days import CONTROL, HEATED, watched_ovens
from support.benches import AS_FOUND, Scripted, bench_keys, calibrated, resumed

import benchctl
from benchctl.engine.acquire import acquire
from benchctl.engine.connection import Connection
from benchctl.engine.job import prepare
from benchctl.engine.operator import WallClock
from benchctl.errors import SessionError
from benchctl.instruments.controller import Controller
from benchctl.session.reader import Session
from benchctl.session.writer import SessionWriter
from benchctl.simulator import oven
from benchctl.spec.bench import Bench

pytestmark = pytest.mark.usefixtures("no_plots", "quick_time_outs")
FOLDER = Path("s")


def heat(operator=None, model="julabo", **keys):
    keys = HEATED | {"bench.temperature": CONTROL | {"model": model}} | keys
    acquire(prepare("heated-wr90", None, True, keys), FOLDER, operator or benchctl.Operator())


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"highest": "80 °C"}, "series.temperature.3: 85 °C is outside"),
        ({"lowest": "300 K", "rest": "30 °C"}, "25 °C is outside .* 26.85 °C to 90 °C"),
        ({"highest": None}, "temperature.highest: this key is required"),
        ({"lowest": None}, "temperature.lowest: this key is required"),
        ({"rest": "95 °C"}, "temperature.rest: 95 °C is outside"),
        ({"highest": "90"}, "needs a unit"),
        ({"highest": "190 °F"}, "not a unit of temperature"),
        ({"model": "julab"}, "julabo"),
    ],
)
def test_limits_are_required_and_hold_before_the_run(change, words):
    with pytest.raises(benchctl.InputError, match=words):
        heat(**{"bench.temperature": CONTROL | {"model": "julabo"} | change})
    assert not FOLDER.exists()


@pytest.mark.parametrize(
    ("model", "fault", "ending"),
    [
        ("julabo", "lost-sensor", "rested"),
        ("lakeshore-335", "lost-sensor", "rested"),
        ("julabo", "dead-heater", "rested"),
        ("lakeshore-336", "runaway", "rested"),
        ("lakeshore-336", "missing-data", "rested"),
        ("julabo", "dropped-link", "recovered"),
        ("julabo", "lost-link", "warned"),
    ],
)
def test_a_fault_ends_at_rest_or_says_so_and_resume_finishes(model, fault, ending):
    assert bad_days.endure_in_an_oven(model, fault, 50, FOLDER) == ending


@pytest.mark.parametrize("cause", [KeyboardInterrupt, benchctl.StoppedError, ZeroDivisionError])
def test_a_stop_while_it_is_heating(cause):
    class Impatient(benchctl.Operator):
        def progress(self, label):
            if "65 °C" in label:
                raise cause
            return super().progress(label)

    with watched_ovens() as latest, pytest.raises(cause):
        heat(Impatient())
    assert latest().set_point == 20
    with pytest.raises(benchctl.InputError, match="cannot change a set-point"):
        benchctl.amend(FOLDER, {"steps.1.series.temperature.3": "200 °C"})
    with pytest.raises(benchctl.InputError, match="85 °C is outside"):
        resumed(FOLDER, overrides={"bench.temperature.highest": "70 °C"})


def test_a_full_disk_does_not_keep_it_hot(monkeypatch):
    event = SessionWriter.event

    def until_full(writer, kind, **fields):
        if (writer.session.latest("set_point") or {}).get("celsius") == 65:
            raise SessionError("no space left")
        event(writer, kind, **fields)

    monkeypatch.setattr(SessionWriter, "event", until_full)
    with watched_ovens() as latest, pytest.raises(SessionError, match="no space left"):
        heat()
    assert latest().set_point == 20


def test_a_lake_shore_that_is_not_in_kelvin_is_never_set(monkeypatch):
    usual = oven.DIALECTS["Lake Shore 336"]
    celsius = {"INTYPE? A": "2,1,0,1,2"}
    monkeypatch.setitem(oven.DIALECTS, "Lake Shore 336", lambda o, c: celsius.get(c) or usual(o, c))
    with watched_ovens() as latest, pytest.raises(benchctl.InstrumentError, match="be kelvin"):
        heat(model="lakeshore-336")
    assert (latest().set_point, latest().on, FOLDER.exists()) == (25, False, False)


def test_resume_after_a_kill_puts_it_at_rest_first():
    assert bad_days.kill_while_hot(1, Path()) == "left hot"


def test_a_kill_while_samples_are_added_and_redone():
    assert bad_days.kill_during_a_request(0, Path()) == "with the new sample"


def test_it_dwells_in_the_window_and_records_both_readings():
    heat()
    session = Session(FOLDER)
    read = session.event_of("1/polymer-2")["temperature"]
    assert read == pytest.approx({"set_c": 45, "before_c": 45, "after_c": 45}, abs=0.05)
    # A lag of 120 s takes 120·ln(20/0.5) = 443 s to the window, and the dwell is 300 s.
    taken = session.swept("1/polymer-2") - session.swept("1/polymer-1")
    assert taken == pytest.approx(443 + 300, abs=10)


def test_with_no_controller_the_operator_is_asked_and_a_slip_is_asked_again(cli):
    typed = "\n" * 4 + "25.2\nwarm\n450\n45,1 °C\n66\n66\n358.15 K\n\n"
    ran = cli("run", "heated-wr90", "--dry-run", "--set=sweep.points=41", "--json", typed=typed)
    assert [one["conditions"]["temperature_c"] for one in ran.json["results"]] == [
        25.2,
        45.1,
        66,
        85,
    ]
    assert "450 °C is outside 45 ± 0.5 °C" in ran.err


def test_a_real_run_never_makes_a_reading_up():
    text = AS_FOUND.replace("measure: x", "series: {sample: x, temperature: 40 °C}")
    Path("hot.yaml").write_text(text, encoding="utf-8")
    with calibrated("znb") as server, pytest.raises(benchctl.StoppedError, match="thermometer"):
        benchctl.run("hot.yaml", "znb", overrides=bench_keys(server), out="s", operator=Scripted())


@contextmanager
def lewis_bath():
    pytest.importorskip("lewis")
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    where = f"julabo-version-1: {{bind_address: 127.0.0.1, port: {port}}}"
    command = [sys.executable, "-m", "lewis", "julabo", "-p", where, "-e", "200", "-c", "0.01"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as bath:
        try:
            next(line for line in bath.stderr if "Listening on" in line)
            yield f"TCPIP::127.0.0.1::{port}::SOCKET"
        finally:
            bath.kill()


def test_the_julabo_driver_against_a_simulator_that_is_not_ours():
    keys = CONTROL | {"model": "julabo", "highest": "150 °C"}
    with lewis_bath() as address:
        bench = Bench(model="znb", timeout=0.5, retries=0, temperature=keys | {"address": address})
        with closing(Controller(bench, WallClock())) as bath:
            assert bath.check() == ["it must be set to °C", "it must use its first set-point, T1"]
            assert bath.read() == 24
            bath.set(30.5)
            bath.start()
            end = time.monotonic() + 30
            while bath.read() != 30.5:
                assert time.monotonic() < end
            with pytest.raises(benchctl.InstrumentError, match=r"set to 120 °C, but keeps 30\.5"):
                bath.set(120)  # above the bath's own limit


def test_the_warning_does_not_wait_for_the_analyser_or_get_lost_to_ctrl_c(monkeypatch):
    def interrupted(connection):
        raise KeyboardInterrupt

    monkeypatch.setattr(Connection, "hand_back", interrupted)
    told, operator = [], benchctl.Operator()
    operator.tell = told.append
    with watched_ovens() as latest, pytest.raises(KeyboardInterrupt):
        heat(operator, **{"simulate.oven": {"fault": "lost-link", "above": "50 °C"}})
    assert latest().set_point == 65
    assert told[-1].startswith("DANGER")
    assert "65.0 °C" in told[-1]


def test_a_window_that_is_never_reached_points_to_the_sensor():
    with pytest.raises(benchctl.InstrumentError, match="the heater may stay on even at rest"):
        heat(**{"simulate.oven": {"fault": "dead-heater", "above": "30 °C"}})


def test_resume_replay_and_amend_say_that_it_is_still_hot(cli):
    heat()
    session = Session(FOLDER)
    real = json.dumps(session.manifest | {"simulated": False})
    (FOLDER / "session.json").write_text(real, encoding="utf-8")
    assert "DANGER" not in cli("replay", FOLDER).out
    SessionWriter(session, WallClock().now).event("set_point", celsius=85.0)
    for ran in (cli("replay", FOLDER), cli("amend", FOLDER, "--set=samples.polymer.notes=x")):
        assert "NOT PUT AT REST. It may still hold 85.0 °C" in ran.out
    with pytest.raises(benchctl.InputError, match=r"(?s)^DANGER.* 85\.0 °C.*no-such-bench"):
        benchctl.resume(FOLDER, "no-such-bench.yaml")
