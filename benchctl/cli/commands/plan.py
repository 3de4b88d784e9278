"""``benchctl plan``."""

from typing import Annotated

from benchctl.cli.app import About, Band, Json, Out, Strict, Text, Wall, command, option


@command("plan", "--fixture WR-90 --eps 2.5 --tan-delta 0.002 --out my-plan")
def plan(
    fixture: Annotated[str, option("NAME", "WR-90, 7mm, free-space...")],
    eps: Annotated[float, option("X", "Roughly, the material's ε′.")],
    tan_delta: Annotated[float | None, option("X", "Its loss tangent; by default 0.001.")] = None,
    band: Band = None,
    wall: Wall = None,
    mu: Annotated[float | None, option("X", "Its μ′, if it is magnetic.")] = None,
    mu_tan_delta: Annotated[float | None, option("X", "Its magnetic loss tangent.")] = None,
    thickness: Annotated[Text, option("LENGTH", "Judge this one, instead of choosing.")] = None,
    longest: Annotated[Text, option("LENGTH", "The thickest sample that can be made.")] = None,
    tolerance: Annotated[
        Text, option("LENGTH", "Uncertainty of the thickness; by default 5um.")
    ] = None,
    points: Annotated[int | None, option("N", "Of the sweep; by default 401.")] = None,
    if_bandwidth: Annotated[Text, option("FREQUENCY", "Of the sweep; by default 100Hz.")] = None,
    out: Out = None,
    about: About = None,
    strict: Strict = False,
    as_json: Json = False,
) -> None:
    """Recommend a thickness and a method. --out also writes sequence.yaml, ready to run."""
    from benchctl.api import planning
    from benchctl.cli.output import finish
    from benchctl.results.result import Outcome

    found = planning.plan(
        fixture,
        eps,
        tan_delta,
        band=band,
        wall=wall,
        mu=mu,
        mu_tan_delta=mu_tan_delta,
        thickness=thickness,
        longest=longest,
        tolerance=tolerance,
        points=points,
        if_bandwidth=if_bandwidth,
    )
    outcome = Outcome("Measurement plan", (found.advice,))
    finish(
        outcome, as_json, out, drafts={"sequence.yaml": found.sequence}, strict=strict, about=about
    )
