import concurrent.futures.process
import ctypes
import gc
import io
import json
import os
import select
import socket
import sys
from dataclasses import dataclass
from pathlib import Path
from types import SimpleNamespace

import pytest
from hypothesis import settings

import benchctl
from benchctl.cli import main

# For pytest-xdist's workers, which start later. They already use every core, and the threads of the
# linear algebra would then wait for each other, and make some tests ten times as slow.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# Also for them: glibc would give each large temporary array back to the system, and ask again.
os.environ.setdefault("MALLOC_TRIM_THRESHOLD_", "200000000")
os.environ.setdefault("MALLOC_MMAP_THRESHOLD_", "30000000")

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")
_DATA = Path(os.environ["BENCHCTL_DATA"]).resolve() if os.environ.get("BENCHCTL_DATA") else None


def _wake_with_a_byte(pipe):
    if not pipe._closed:
        pipe._writer.send_bytes(b"!")


if sys.platform == "win32" and hasattr(ctypes.CDLL("ntdll"), "wine_get_version"):
    # Wine loses empty messages in a pipe, and any process pool, which is woken by them, hangs.
    concurrent.futures.process._ThreadWakeup.wakeup = _wake_with_a_byte


@pytest.hookimpl(optionalhook=True)
def pytest_xdist_auto_num_workers():
    """One more than the cores, since a fifth of the time goes on waiting for links and pages."""
    return (os.cpu_count() or 1) + 1


def pytest_collection_finish():
    """What is loaded by now stays, and the collector would look through it again and again."""
    gc.freeze()
    gc.set_threshold(20_000)


@pytest.fixture(scope="session")
def data():
    """The folder of real measurements."""
    if _DATA is None or not _DATA.is_dir():
        pytest.skip("BENCHCTL_DATA does not name the folder of reference measurements")
    return _DATA


@pytest.fixture(autouse=True)
def _in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@dataclass
class Ran:
    status: int
    out: str
    err: str

    @property
    def json(self):
        def refuse(constant):
            raise AssertionError(f"{constant} is not strict JSON")

        assert self.out, self.err
        return json.loads(self.out, parse_constant=refuse)

    @property
    def result(self):
        return self.json["results"][0]


@pytest.fixture
def cli(capsys, monkeypatch):
    """Runs the command line in this process; a traceback fails the test."""
    monkeypatch.setenv("COLUMNS", "400")

    def run(*arguments, typed=""):
        monkeypatch.setattr(sys, "stdin", io.StringIO(typed))
        capsys.readouterr()
        with pytest.raises(SystemExit) as ended:
            main([str(argument) for argument in arguments])
        return Ran(ended.value.code or 0, *capsys.readouterr())

    return run


@pytest.fixture
def dry_run(tmp_path):
    """A dry run's outcome, without the time that a report takes. Keys use __ for a dot."""
    from benchctl.engine.acquire import acquire
    from benchctl.engine.job import prepare

    def run(sequence, overrides=(), bench=None, operator=None, **keys):
        overrides = dict(overrides) | {key.replace("__", "."): v for key, v in keys.items()}
        folder = tmp_path / f"session-{len(list(tmp_path.glob('session-*')))}"
        job = prepare(sequence, bench, True, overrides)
        acquire(job, folder, operator or benchctl.Operator())
        return benchctl.replay(folder)

    return run


@pytest.fixture
def no_plots(monkeypatch):
    """Reports get empty pictures, for tests in which drawing would only take time."""
    monkeypatch.setattr("benchctl.report.folder.each", lambda _, charts, __: [b""] * len(charts))


@pytest.fixture
def no_live_results(monkeypatch):
    """A run analyses each sample only at its end, for tests that look only at that."""
    monkeypatch.setattr("benchctl.engine.run.show_result", lambda *_: None)


@pytest.fixture
def quick_time_outs(monkeypatch):
    """pyvisa-py polls a closed socket until its time-out has passed. Here that comes at once."""
    from pyvisa import VisaIOError, constants

    def unless_closed(reading, writing, *rest):
        ready = select.select(reading, writing, *rest)
        if ready[0] and not writing and not ready[0][0].recv(1, socket.MSG_PEEK):
            raise VisaIOError(constants.StatusCode.error_timeout)
        return ready

    monkeypatch.setattr("pyvisa_py.tcpip.select", SimpleNamespace(select=unless_closed))


@pytest.fixture(scope="session")
def example_files(tmp_path_factory):
    from support.examples import write_all

    folder = tmp_path_factory.mktemp("examples")
    write_all(folder)
    return folder
