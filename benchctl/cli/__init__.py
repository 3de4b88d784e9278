"""The command line: parse, call, print.

Commands import what they need only when they run, so that ``--help`` is instant.
"""

import os
import sys
from collections.abc import Callable, Sequence
from functools import cache

import typer

from benchctl.cli.app import app
from benchctl.cli.code_pages import spell_out_missing
from benchctl.cli.hangup import stopping_at_hangup
from benchctl.cli.wildcards import from_home
from benchctl.errors import BenchctlError, InputError
from benchctl.inputs import noting_inputs
from benchctl.registry import import_all
from benchctl.text import printable


def main(arguments: Sequence[str] | None = None) -> None:
    """Run one command, and exit with its status."""
    # The matrices are small, and batches use a process for each core. More threads only wait.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    for stream in (sys.stdout, sys.stderr):
        spell_out_missing(stream)
    with stopping_at_hangup(), noting_inputs():
        _run(arguments)


@cache
def _program() -> Callable[..., object]:
    import_all("benchctl.cli.commands")
    app.registered_commands.sort(key=lambda command: command.name or "")
    return typer.main.get_command(app)


def _run(arguments: Sequence[str] | None) -> None:
    try:
        # Left to read them itself, Typer would expand wildcards in every argument on Windows.
        words = from_home(sys.argv[1:] if arguments is None else arguments)
        _program()(words, prog_name="benchctl")
    except BenchctlError as error:
        label = "error: " if error.exit_status != 130 else ""
        print(printable(f"{label}{error}"), file=sys.stderr)
        sys.exit(error.exit_status)
    except MemoryError:
        print("error: this needs more memory than is free", file=sys.stderr)
        sys.exit(InputError.exit_status)
    except OSError as error:
        print(printable(f"error: {error}"), file=sys.stderr)
        sys.exit(BenchctlError.exit_status)
