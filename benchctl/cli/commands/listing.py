"""``benchctl list``."""

from typing import Annotated

import typer

from benchctl.cli.app import Json, command


@command("list", "", "sequences")
def listing(
    kind: Annotated[str | None, typer.Argument(help="Only this kind of thing.")] = None,
    as_json: Json = False,
) -> None:
    """List the shipped sequences, benches, drivers, calibrations, methods, fixtures and so on."""
    import json

    from benchctl.api.starting import catalogue

    tables = catalogue(kind)
    if as_json:
        print(json.dumps(tables))
        return
    for title, entries in tables.items():
        print(f"{title.capitalize()}:" if entries else f"{title.capitalize()}: none")
        width = max(map(len, entries), default=0)
        for name, about in entries.items():
            print(f"  {name:<{width}}  {about}")
