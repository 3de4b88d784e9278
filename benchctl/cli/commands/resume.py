"""``benchctl resume``."""

from pathlib import Path
from typing import Annotated

import typer

from benchctl.cli.app import BenchName, Json, Set, Strict, Yes, command, option


@command("resume", "my-session", "my-session --set bench.timeout=30s")
def resume(
    session: Annotated[Path, typer.Argument(help="A session folder.")],
    bench: BenchName = None,
    overrides: Set = None,
    add: Annotated[list[str] | None, option("NAME", "Measure one more sample.", "--add")] = None,
    redo: Annotated[list[str] | None, option("NAME", "Measure a sample again.", "--redo")] = None,
    verify: Annotated[bool, typer.Option("--verify", help="First check for drift.")] = False,
    yes: Yes = False,
    strict: Strict = False,
    as_json: Json = False,
) -> None:
    """Continue a session from its last good capture, or measure more in it."""
    from benchctl.api import running
    from benchctl.cli.console_operator import ConsoleOperator
    from benchctl.cli.output import finish_run
    from benchctl.session.reader import Session

    operator = ConsoleOperator(yes, Session(session).simulated)
    outcome = running.resume(
        session,
        bench,
        overrides=overrides or (),
        operator=operator,
        add=add or (),
        redo=redo or (),
        verify=verify,
    )
    finish_run(outcome, as_json, strict)
