"""The application object, and the options that several commands share."""

from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any, TypeVar

import typer

from benchctl.cli.wildcards import expanding
from benchctl.errors import InputError
from benchctl.version import __version__

Function = TypeVar("Function", bound=Callable[..., Any])

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)


def command(name: str, *examples: str) -> Callable[[Function], Function]:
    """Register a command. Each example is what follows ``benchctl NAME``."""
    lines = "\n".join(f"  benchctl {name} {example}".rstrip() for example in examples)

    def register(function: Function) -> Function:
        app.command(name, epilog=f"\b\nExample:\n{lines}")(expanding(function))
        return function

    return register


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"benchctl {__version__}")
        raise typer.Exit


@app.callback()
def _root(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Measure permittivity and permeability with a vector network analyser.

    Exit status: 0 done, 1 a limit or --strict failed, 2 bad input, 3 instrument fault,
    130 interrupted.
    """


def option(metavar: str, about: str, *names: str) -> Any:
    return typer.Option(*names, metavar=metavar, help=about, show_default=False)


def keyed(flag: str, pairs: list[str] | None, example: str) -> dict[str, str]:
    """From a repeated ``KEY=VALUE``."""
    keys = {}
    for pair in pairs or ():
        key, equals, value = pair.partition("=")
        if not equals:
            raise InputError(f"{flag} takes KEY=VALUE, such as {example}, not '{pair}'")
        keys[key.strip().replace("-", "_")] = value
    return keys


def about_keys(pairs: list[str] | None) -> dict[str, str]:
    return keyed("--about", pairs, "customer=Acme")


def _checked_about(pairs: list[str] | None) -> list[str] | None:
    """Before the work, so that a misspelt key does not lose it."""
    if pairs:
        from benchctl.api.arguments import settings
        from benchctl.spec import about

        settings(about.About, **about_keys(pairs))
    return pairs


Text = str | None
DryRun = Annotated[bool, typer.Option("--dry-run", help="Use a simulated analyser.")]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON object, and nothing else.")]
Strict = Annotated[bool, typer.Option("--strict", help="Exit with 1 unless every result is sound.")]
Yes = Annotated[bool, typer.Option("--yes", "-y", help="Answer every prompt with 'continue'.")]
Out = Annotated[
    Path | None, option("DIR", "Write the report, plots and tables here; or FILE.xlsx.", "--out")
]
About = Annotated[
    list[str] | None,
    typer.Option(
        metavar="KEY=TEXT",
        help="For the report: title, operator, laboratory, customer or notes.",
        callback=_checked_about,
        show_default=False,
    ),
]
Set = Annotated[list[str] | None, option("KEY=VALUE", "Change one key. May be repeated.", "--set")]
BenchName = Annotated[str | None, option("BENCH", "A bench file, or a shipped name.", "--bench")]
SequenceName = Annotated[str, typer.Argument(help="A sequence file, or a shipped name.")]
FixtureName = Annotated[
    str | None, option("NAME", "WR-90, coax, 7mm, free-space, 22.86x10.16mm...", "--fixture")
]
Wall = Annotated[
    str | None, option("METAL", "A metal or conductivity; by default lossless.", "--wall")
]
Band = Annotated[str | None, option("LOW:HIGH", "Only these frequencies.", "--band")]
MonteCarlo = Annotated[int | None, option("TRIALS", "Cross-check the uncertainty.")]
