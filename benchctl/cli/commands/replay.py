"""``benchctl replay``."""

from pathlib import Path
from typing import Annotated

import typer

from benchctl.cli.app import Json, Out, Set, command


@command("replay", "my-session --set analysis.method=nist --out again")
def replay(
    session: Annotated[Path, typer.Argument(help="A session folder.")],
    overrides: Set = None,
    out: Out = None,
    as_json: Json = False,
) -> None:
    """Analyse a recorded session again, with no instrument."""
    from benchctl.api import sessions
    from benchctl.cli.output import finish

    finish(sessions.replay(session, overrides or ()), as_json, out)
