"""The PNA-L range, whose models differ in their receivers and their firmware."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from support.benches import Scripted, bench_keys, left_as_found

import benchctl
from benchctl.engine.acquire import acquire
from benchctl.engine.job import prepare
from benchctl.session.reader import Session
from benchctl.simulator.bench import SimulatedBench
from benchctl.simulator.dialects import MODELS
from benchctl.simulator.server import Server


def pna_l(model, options, one_reference, firmware="A.09.42.12"):
    identity = f"Agilent Technologies,{model},SIMULATED,{firmware}"
    hardware = replace(MODELS["pna-l"], identity=identity, one_reference=one_reference)
    instrument = hardware(SimulatedBench(noise=False))
    instrument.options = options
    return Server(instrument)


@pytest.mark.parametrize(
    ("model", "options"),
    [("N5231B", "200"), ("N5232B", "400"), ("N5239B", "200"), ("N5230C", "010,245")],
)
def test_no_switch_terms_are_taken_from_one_reference_receiver(model, options):
    with pna_l(model, options, one_reference=True) as server, left_as_found(server):
        keys, operator = bench_keys(server), Scripted()
        with pytest.raises(benchctl.InstrumentError, match="one reference receiver"):
            benchctl.capture("pna-l", "thru.s2p", switch_terms=True, overrides=keys)
        with pytest.raises(benchctl.InstrumentError, match="calibrate: analyser"):
            acquire(prepare("trl-wr90", "pna-l", False, keys), Path("s"), operator)
    assert (operator.asked, list(Path().iterdir())) == ([], [])


def test_the_shipped_pna_l_calibrates_by_solt_with_no_switch_terms(dry_run):
    Path("solt.yaml").write_text(
        "steps: [calibrate: solt]\nsweep: {start: 1 GHz, stop: 2 GHz, points: 11}", encoding="utf-8"
    )
    session = Session(dry_run("solt.yaml", bench="pna-l").session)
    assert session.capture("0/thru").switch_terms is None


def test_an_n5230a_with_two_ports_needs_no_command_of_later_firmware():
    with pna_l("N5230A", "010,225", False, "A.07.50.67") as server, left_as_found(server):
        server.instrument.lack("CALC:PAR:DEF:EXT")  # no source says that A.07 has it
        keys = bench_keys(server, bench__timeout="0.5 s")
        benchctl.capture("pna-l", "thru.s2p", switch_terms=True, overrides=keys)
    terms = np.abs(benchctl.read("thru.switch.s2p").s[:, [1, 0], [0, 1]])
    assert 0.01 < terms.min() < terms.max() < 0.2
