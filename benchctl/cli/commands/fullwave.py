"""``benchctl fullwave``."""

from typing import Annotated

from benchctl.cli.app import About, Json, Out, Text, Wall, command, option

_BLOCK = "--fixture WR-90 --thickness 9.626mm --eps 2.33 --tan-delta 0.002 --band 8.2:12.4GHz"


@command("fullwave", f"{_BLOCK} --points 421 --inhomogeneity 0.02", f"{_BLOCK} --gap 0.1mm")
def fullwave(
    fixture: Annotated[str, option("NAME", "WR-90, WC-94, 7mm, parallel-plate:22.86mm...")],
    thickness: Annotated[str, option("LENGTH", "The sample's, along the guide.")],
    eps: Annotated[float, option("X", "The sample's ε′.")],
    band: Annotated[str, option("LOW:HIGH", "The sweep's ends.")],
    tan_delta: Annotated[float, option("X", "Its loss tangent; by default 0.")] = 0.0,
    points: Annotated[int, option("N", "In the sweep; by default 201.")] = 201,
    mu: Annotated[float, option("X", "Its μ′; by default 1.")] = 1.0,
    mu_tan_delta: Annotated[float, option("X", "Its magnetic loss tangent; by default 0.")] = 0.0,
    air: Annotated[
        float | None, option("EPS", "Of the empty guide; by default air.", "--air")
    ] = None,
    wall: Wall = None,
    gap: Annotated[Text, option("LENGTH", "Air under the sample, or around a coax's pin.")] = None,
    outer_gap: Annotated[Text, option("LENGTH", "Air over it, or at the outer conductor.")] = None,
    width: Annotated[Text, option("LENGTH", "Of a sample narrower than the guide.")] = None,
    side: Annotated[Text, option("LENGTH", "From the side wall to it; by default centred.")] = None,
    inhomogeneity: Annotated[
        float, option("X", "The share by which ε′ varies; by default 0.")
    ] = 0.0,
    coupling: Annotated[
        float, option("X", "Scales the anisotropy that it brings; by default 1.")
    ] = 1.0,
    out: Out = None,
    about: About = None,
    as_json: Json = False,
) -> None:
    """Compute the spectrum of a sample that is uneven, or does not fill its guide."""
    from benchctl.api import guides
    from benchctl.cli.output import finish
    from benchctl.results.result import Outcome

    result = guides.fullwave(
        fixture,
        thickness,
        eps,
        tan_delta,
        band=band,
        points=points,
        mu=mu,
        mu_tan_delta=mu_tan_delta,
        air=air,
        wall=wall,
        gap=gap,
        outer_gap=outer_gap,
        width=width,
        side=side,
        inhomogeneity=inhomogeneity,
        coupling=coupling,
    )
    finish(Outcome("Full-wave spectrum", (result,), simulated=True), as_json, out, about=about)
