"""A PNA's traces each have a correction switch, and the channel's switch sets them all."""

import json
from collections.abc import Iterable, Iterator

from benchctl.instruments.named_traces import NamedTraces
from benchctl.instruments.notes import Notes
from benchctl.instruments.scpi import RefusedError, Scpi
from benchctl.instruments.traces import Traces

SWITCH = "trace_correction"
SAVED = "trace_corrections"
"""The note of them all: the state of each of the user's traces, by its name, in JSON."""


def note(scpi: Scpi, notes: Notes, traces: Traces) -> None:
    if SAVED not in notes.found and scpi.knows(SWITCH) and isinstance(traces, NamedTraces):
        states = {name: scpi.ask(SWITCH) for name in _selecting(traces, traces.theirs())}
        notes.found[SAVED] = json.dumps({name: on for name, on in states.items() if on is not None})


def put_back(notes: Notes, traces: Traces) -> None:
    assert isinstance(traces, NamedTraces)
    states = json.loads(notes.found[SAVED])
    for name in _selecting(traces, states):
        notes.ensure(SWITCH, states[name])


def raw(saved: str) -> list[str]:
    """The traces that were found with their correction off."""
    return [name for name, on in json.loads(saved).items() if not float(on)]


def _selecting(traces: NamedTraces, names: Iterable[str]) -> Iterator[str]:
    """Select each in turn, and then our own again."""
    for name in names:
        try:
            traces.select_theirs(name)
        except RefusedError:  # it was deleted at a prompt, or the list gave its title as its name
            continue
        yield name
    for name in traces.measured[:1]:
        traces.select(name)
