"""``benchctl replay``."""

from pathlib import Path
from typing import Annotated

import typer

from benchctl.cli.app import About, Json, Out, Set, Strict, command


@command("replay", "my-session --set analysis.method=nist --out again")
def replay(
    sessions: Annotated[list[Path], typer.Argument(help="Session folders.")],
    overrides: Set = None,
    as_recorded: Annotated[
        bool, typer.Option("--as-recorded", help="Leave out the amendments.")
    ] = False,
    out: Out = None,
    about: About = None,
    strict: Strict = False,
    as_json: Json = False,
) -> None:
    """Analyse recorded sessions again, with no instrument."""
    from functools import partial

    from benchctl.api.sessions import replay_one
    from benchctl.cli.batch import run_batch
    from benchctl.cli.output import finish

    named = len(sessions) > 1
    replay = partial(replay_one, overrides=overrides or (), named=named, as_recorded=as_recorded)
    jobs = [(str(one), partial(replay, one)) for one in sessions]
    finish(run_batch(f"{len(jobs)} sessions", jobs), as_json, out, strict=strict, about=about)
