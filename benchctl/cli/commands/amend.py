"""``benchctl amend``."""

from pathlib import Path
from typing import Annotated

import typer

from benchctl.cli.app import Json, Set, Strict, command, option


@command("amend", 'my-session --set samples.abs.thickness=9.62mm --reason "measured again"')
def amend(
    session: Annotated[Path, typer.Argument(help="A session folder.")],
    overrides: Set = None,
    reason: Annotated[str, option("TEXT", "Why, for the report.", "--reason")] = "",
    strict: Strict = False,
    as_json: Json = False,
) -> None:
    """Record a correction in a session, and write its results again."""
    from benchctl.api import running
    from benchctl.cli.output import finish_run

    finish_run(running.amend(session, overrides or (), reason), as_json, strict)
