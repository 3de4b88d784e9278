"""From corrected measurements of four airlines, or of a set of lines, to a finished result."""

import math
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np

from benchctl.arrays import Complex, Real
from benchctl.calibration.fixture import guide_of
from benchctl.calibration.two_x_thru.halves import split
from benchctl.physics.constants import DB_PER_NEPER
from benchctl.physics.guides import cutoff_frequency, wavenumber
from benchctl.physics.slab import Material, face_and_pass
from benchctl.results.charts import Chart, Series, magnitude
from benchctl.results.findings import Finding
from benchctl.results.finishing import concluded, with_uncertainty, with_what_if
from benchctl.results.result import Detail, Result
from benchctl.techniques.air_gaps import gap_corrected, what_if_gap
from benchctl.techniques.airline import diagnosis, fillings, line_pair
from benchctl.techniques.airline.input import AirlineInput
from benchctl.techniques.airline.line_set import LineSet
from benchctl.techniques.airline.pairs import Pair, by_length, paired, require_usable
from benchctl.techniques.airline.permeability import with_permeability_checked
from benchctl.techniques.airline.substrate import Substrate
from benchctl.text import those_true
from benchctl.uncertainty import defaults
from benchctl.uncertainty.draws import Draw
from benchctl.units import show

_UNDER_FILL = 0.1e-3


@np.errstate(all="ignore")
def measure_airlines(given: AirlineInput) -> Result:
    given = replace(given, measured=[one.within(given.settings.band) for one in given.measured])
    require_usable(given.measured)
    result = _of_a_set(given) if given.choices.lines else _of_four(given)
    if (fixture := given.specimen.fixture).section.sized and result.summary["eps_real"] > 0:
        onset = cutoff_frequency(guide_of(fixture).kc_next, result.summary["eps_real"])
        detail = Detail("higher_mode_hz", "TE11 can travel above", onset, "Hz")
        result = replace(result, details=(*result.details, detail))
    suspects = "any length that was stated, and that the lines hold the same material"
    return concluded(result, given.settings, given.specimen.sample.limits, suspects)


def _of_four(given: AirlineInput) -> Result:
    (empty, filled), findings = paired(given.measured)
    frequency = empty.short.frequency
    fixture, sample = given.specimen.fixture, given.specimen.sample
    # The conductors' own inductance adds as much to β as their resistance does to α.
    phase = (empty.length.imag - empty.length.real) / wavenumber(frequency)
    difference = float(np.median(phase[empty.clear])) / fixture.air**0.5
    eps = line_pair.exact_permittivity(filled.length, empty.length, fixture.air)
    offset = 0 * eps
    if given.choices.method == "deembed":
        published = line_pair.first_order_permittivity(_split(filled), _split(empty), fixture.air)
        offset = published - eps

    uniformity = given.choices.uniformity
    if uniformity is None:
        uniformity = defaults.FILLING_UNIFORMITY
    index = filled.phase / empty.phase
    unlike = {
        "uniformity": uniformity * math.hypot(*fillings.lengths(empty, filled)),
        "launch delay": 8**0.5 * defaults.AIRLINE_LAUNCH / difference * (1 - 1 / index),
    }
    expected = math.hypot(*unlike.values())
    alone = fillings.each_alone(empty, filled, difference)
    scale = alone.scale_of(expected) if alone and expected else 1.0

    def perturbed(draw: Draw) -> Material:
        found = line_pair.exact_permittivity(filled.drawn(draw), empty.drawn(draw), fixture.air)
        error = scale * sum(draw.common(term, 0, u) for term, u in unlike.items())
        found *= 1 + error + draw.common("uniformity", "mean", uniformity / 2**0.5)
        return gap_corrected(
            Material(found + _drawn_offset(draw, offset, frequency)), fixture, sample, draw
        )

    material = gap_corrected(Material(eps + offset), fixture, sample)
    findings += diagnosis.of_four(empty, filled, material.eps)
    no_gaps = sample.gap is None and sample.outer_gap is None
    left_out = those_true({"a line not filled to its end": not alone, "air gaps": no_gaps})
    pairs = {"empty": empty, "filled": filled}
    result = _result(given, pairs, material, perturbed, findings, difference, left_out)
    if result.trust == "invalid":
        return result
    found = complex(result.summary["eps_real"], -result.summary["eps_imag"])
    # A thin slice of air takes its share of the capacitance out of Δl.
    short = {"cause": "under-fill", "assumed": show(_UNDER_FILL, "m")}
    short_eps = found.real + (found.real - 1) * _UNDER_FILL / difference
    cases = *what_if_gap(found, fixture, sample), short | {"eps_real": short_eps}
    result = diagnosis.against_each_alone(with_what_if(result, *cases), alone, expected)
    return with_permeability_checked(result, empty, filled, fixture.air)


def _of_a_set(given: AirlineInput) -> Result:
    lengths = given.choices.in_order
    measured, findings = by_length(given.measured, [one.value for one in lengths])
    lines = LineSet.of(lengths, measured, given.choices.uniformity)
    frequency = measured[0].frequency
    widest, span, vacuum = lines.widest, lines.extra[-1], 1j * wavenumber(frequency)
    offset = 0 * vacuum
    if given.choices.method == "deembed":
        published = line_pair.first_order_permittivity(_split(widest), vacuum * span, 1.0)
        offset = published - line_pair.exact_permittivity(widest.length, vacuum * span, 1.0)
    effective = (lines.gamma / vacuum) ** 2 + offset
    substrate = given.choices.section and Substrate(given.choices.section, frequency, effective)

    def perturbed(draw: Draw) -> Material:
        eps = -((lines.drawn(draw) / wavenumber(draw.frequency)) ** 2)
        eps += _drawn_offset(draw, offset, frequency)
        eps = substrate.drawn(draw, eps) if substrate else eps
        return gap_corrected(Material(eps), given.specimen.fixture, given.specimen.sample, draw)

    findings += diagnosis.of_a_set(lines, effective)
    left_out = those_true(
        {
            "any permeability": True,
            "solder mask, plating and anisotropy": substrate,
            "unlike materials along the length that raw lines share": lines.by_delay is None,
        }
    )
    material = perturbed(Draw(frequency))
    result = _result(given, {"filled": widest}, material, perturbed, findings, span, left_out)
    kind = "the substrate's ε" if substrate else "effective ε, with the conductors' loss in it"
    loss, top = lines.gamma.real * DB_PER_NEPER, np.flatnonzero(result.used)[-1:]
    details = [Detail("kind", "Result", kind), *result.details]
    details.append(Detail("shortest_line_m", "Shortest line, roughly", lines.shortest, "m"))
    if substrate and len(top):
        line = float(np.median(effective.real[result.used]))
        details.append(Detail("eps_effective", "The line's effective ε′", line))
    details += [
        Detail("loss_db_per_m", f"Loss at {show(frequency[at], 'Hz')}", float(loss[at]), "dB/m")
        for at in top
    ]
    result = replace(
        result,
        details=tuple(details),
        charts=(*result.charts, Chart("loss", "Loss", "dB/m", (Series("line", frequency, loss),))),
        tables={"loss": {"frequency_hz": frequency, "loss_db_per_m": loss}},
    )
    return diagnosis.against_each_other(result, lines)


def _result(
    given: AirlineInput,
    pairs: dict[str, Pair],
    material: Material,
    perturbed: Callable[[Draw], Material],
    findings: list[Finding],
    difference: float,
    left_out: tuple[str, ...],
) -> Result:
    first, name = given.measured[0], given.specimen.name
    frequency = first.frequency
    phases = tuple(
        Series(key, frequency, np.degrees(one.length.imag)) for key, one in pairs.items()
    )
    levels = tuple(
        magnitude(Path(one.name).stem, frequency, one.s[:, 1, 0]) for one in given.measured
    )
    result = Result(
        name,
        given.choices.method,
        frequency,
        material,
        findings=(*first.calibration.findings, *given.findings, *findings),
        details=(Detail("length_difference_m", "Difference in length", float(difference), "m"),),
        charts=(
            Chart("transmission", "S21 of each line", "dB", levels, robust=False),
            Chart("phase", "Phase along the difference in length", "Degrees", phases, robust=False),
        ),
        sample=name,
    )
    return with_uncertainty(result, perturbed, given.settings, left_out)


def _split(pair: Pair) -> Complex:
    """γΔl of what is left of the long line when the short one is taken off as a 2X-thru."""
    section = split(pair.short.frequency, pair.short.s, 50.0).remove(pair.long.s)
    return line_pair.nearest(face_and_pass(section[:, 0, 0], section[:, 1, 0])[1], pair.length)


def _drawn_offset(draw: Draw, offset: Complex, frequency: Real) -> Complex:
    """The trace form is exact, so the other route's distance from it is that route's own error."""
    u = 1.0 if np.nan_to_num(offset).any() else 0.0
    share = 1 + draw.common("2X-thru split", 0, u)
    return share * offset[draw.index(frequency)]
