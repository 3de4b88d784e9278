"""``benchctl optics``."""

from typing import Annotated

from benchctl.cli.app import About, Json, Out, Strict, Text, command, option


@command("optics", "--band 75GHz:110GHz --horn 24.6x18.7mm --slant 49.2mm --focal-length 180mm")
def optics(
    band: Annotated[Text, option("LOW:HIGH", "By default 75GHz:110GHz.")] = None,
    horn: Annotated[Text, option("WIDTHxHEIGHT", "Its aperture; by default 24.6x18.7mm.")] = None,
    slant: Annotated[Text, option("LENGTH", "Apex to aperture; by default 49.2mm.")] = None,
    waist: Annotated[Text, option("LENGTH", "A fixed waist, in place of the horn's.")] = None,
    focal_length: Annotated[Text, option("LENGTH", "By default 180mm.")] = None,
    diameter: Annotated[Text, option("LENGTH", "Of each lens; by default 180mm.")] = None,
    eps: Annotated[float | None, option("EPS", "Of the lenses; by default 2.05.")] = None,
    tan_delta: Annotated[float | None, option("X", "Of the lenses; by default 5e-4.")] = None,
    sample: Annotated[Text, option("LENGTH", "The sample's diameter, to check it.")] = None,
    out: Out = None,
    about: About = None,
    strict: Strict = False,
    as_json: Json = False,
) -> None:
    """Design a free-space bench of two horns and two lenses."""
    from benchctl.api.planning import optics as design
    from benchctl.cli.output import finish
    from benchctl.results.result import Outcome

    result = design(
        band=band,
        horn=horn,
        slant=slant,
        waist=waist,
        focal_length=focal_length,
        diameter=diameter,
        eps=eps,
        tan_delta=tan_delta,
        sample=sample,
    )
    finish(Outcome(result.name, (result,)), as_json, out, strict=strict, about=about)
