"""Simulated analysers that outlive a run, and operators with a script."""

from contextlib import contextmanager
from copy import deepcopy
from pathlib import Path

import numpy as np
import skrf

import benchctl
from benchctl.engine.acquire import acquire, continue_session
from benchctl.engine.job import prepare
from benchctl.session.reader import Session
from support.boxes import random_network

AS_FOUND = (
    "fixture: coax\nsamples: {x: {thickness: 5 mm}}\nsteps: [calibrate: analyser, measure: x]"
)
SMALL = {"sweep.points": 41}


def device(points=51, low=1, high=2):
    """Non-reciprocal, with line-feed bytes among its numbers."""
    return random_network(np.random.default_rng(0), skrf.Frequency(low, high, points, "GHz"))


def snapshot(server):
    return deepcopy(vars(server.instrument.state))


@contextmanager
def left_as_found(server):
    before = snapshot(server)
    yield
    np.testing.assert_equal(snapshot(server), before)


def bench_keys(server, **keys):
    """Keys use __ for a dot."""
    given = {key.replace("__", "."): value for key, value in keys.items()}
    return {"bench.address": server.resource, "bench.identity": ""} | given


def record(server, bench, operator=None, folder="s", **keys):
    """One corrected capture of whatever the server has connected."""
    sequence = Path(f"{folder}.yaml")
    sequence.write_text(AS_FOUND, encoding="utf-8")
    job = prepare(sequence, bench, False, bench_keys(server, **keys))
    acquire(job, Path(folder), operator or benchctl.Operator())
    return Session(Path(folder))


def calibrated(model, **options):
    return benchctl.simulate(model, dut=device(), noise=False, **options)


def captured(server, model, operator=None, **keys):
    return benchctl.capture(model, overrides=bench_keys(server, **keys), operator=operator)


def codes(session):
    return [finding.code for finding in benchctl.replay(session.folder).findings]


def resumed(folder, operator=None, **overrides):
    """As ``resume``, without the time that a report takes."""
    return benchctl.replay(continue_session(folder, operator or benchctl.Operator(), **overrides))


class Scripted(benchctl.Operator):
    """Remembers what it was shown. Each reply is an answer, or a function to call at a prompt."""

    def __init__(self, replies=(), verdicts=()):
        self.asked, self.told, self.doubts, self.shown = [], [], [], []
        self._replies, self._verdicts = iter(replies), iter(verdicts)

    def ask(self, instruction, redo):
        self.asked.append(instruction)
        reply = next(self._replies, None)
        return (reply() if callable(reply) else reply) or benchctl.Answer.CONTINUE

    def doubt(self, findings, redo, standards):
        self.doubts += [(redo, finding.code, finding.message) for finding in findings]
        return next(self._verdicts, None)

    def show(self, result):
        self.shown.append(result)

    def tell(self, message):
        self.told.append(message)

    def heard(self, words):
        return any(words in message for message in self.told)
