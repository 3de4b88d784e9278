"""The standard uncertainty of each input for which the user states none.

No input is exact. Each value here has a source, or is marked as an assumption. Those of a
connection and of drift are a sequence's keys, in ``spec.repeatability``.
"""

from benchctl.units import Measured

RESIDUAL_DB = -45.0
"""The RMS reflection that a calibration made elsewhere leaves, and each joint with it.

Waveguide flanges at the limits of the IEC tolerances reflect -41 dB (IEEE Trans. Microw. Theory
Tech., 1976, doi:10.1109/TMTT.1976.1128879). That the RMS is 4 dB lower is an assumption.
"""
MODELLED_RESIDUAL_DB = -75.0
"""Assumed to remain after a calibration whose own errors are carried through."""
JOINT_LOSS_DB = 0.01
"""Of a joint of unknown quality: 0.001 in transmission, the worst in the HP 8719ET's table."""
EMPTY_LOSS_DB = 0.02
"""Assumed: by which the empty holder's loss differs from the loaded one's, once it is reopened."""
BEAM_REFLECTION, BEAM_TRANSMISSION = 0.03, 0.005
"""Assumed: the shares of a free-space beam's amplitude that a wedge, bow or tilt takes away."""
BEAM_STRAY_DB = -50.0
"""Assumed: what a sample scatters, or lets round its edge, into the far antenna."""
LEAK_DB = -75.0
"""Assumed, unless the floor is measured: what passes round a sample, between the flanges."""
CONTACT_OHMS = (3.0, 1.0, 0.3, 0.1, 0.03, 0.01)
"""For ``what_if``: a pressed film's rim adds up to the first to its sheet resistance."""
WEDGE_DEGREES, BEAM_WAVELENGTHS = 1.0, 3.0
"""For ``what_if``: a wedge in free space, and the beam's radius if it is not stated."""
AGE = 3600.0
"""Seconds that are assumed to lie between a calibration made elsewhere and the measurement."""
BETWEEN_TRACES = 900.0
"""Seconds that are assumed to lie between the files of one set, such as four airlines."""

PROBE_CONTACT = 0.01
"""Assumed: the share by which a probe's contact and its flange's finite size change ε - 1."""
PROBE_STATED, PROBE_ESTIMATED, PROBE_UNKNOWN = (0.02, 0.15), (0.1, 0.35), (0.7, 0.35)
"""Assumed shares of a probe's size and of its filling's ε′: with its radii, with a size from its
standards, and with neither. Fillings range from PTFE to glass."""
PROBE_MISFIT = 0.003
"""Assumed, until it is measured: the share of a spare standard that the model does not explain."""
PROBE_BUBBLE, PROBE_GAPS, PROBE_DEPTH = 0.05, (10e-6, 3e-6, 1e-6), 0.5e-3
"""For ``what_if``: the share of the tip under a bubble, the air on a ground face, and a sheet."""

CAVITY_DRIFT, CAVITY_Q = 5e-6, 0.003
"""Assumed shares by which the resonance and its Q change when a rod is put in. The first is 0.3 K
in a copper cavity."""

BOARD_IMPEDANCE, BOARD_DELAY, BOARD_LOSS = 0.01, 0.0075, 0.03
"""Assumed shares by which a board's trace differs from that of its 2X-thru. The delay is that of a
Dk that is 1.5 % out, as between a panel's middle and a coupon at its edge."""

SOLDERED_LAUNCH, AIRLINE_LAUNCH = 0.1e-3, 25e-6
"""Assumed: by how much a line's launches make it act longer than another of its set. Five soldered
lines on a measured board scatter by that much."""
LAUNCH_LOSS_DB = 0.05
"""Assumed: the same for the loss of soldered launches, at the top of the sweep."""
TRACE_UNIFORMITY, FILLING_UNIFORMITY = 0.005, 0.003
"""Assumed shares by which ε′ differs between traces on a woven laminate, and between fillings."""
FACE = 0.1e-3
"""Assumed: how far a filling's face, in a connector, acts from where a flat one would."""
COPPER_ROUGHNESS = 1e-6
"""Assumed, RMS. Rolled foil has less, and standard foil more."""

SPLIT = 0.1
"""Assumed: the share of a 2X-thru's reflection that its split gives to the wrong half."""

NOISE = 3e-4
"""-70 dB, for a sweep too short to show its own: a VNA at a few kilohertz of IF bandwidth."""
WALL_RESISTIVITY, UNNAMED_WALLS = 1 / 1.6e7, 3**-0.5
"""Walls that are not named are assumed to lose anything from nothing to as much as brass."""
NAMED_WALLS = 0.1
"""The share of the loss of named walls that their roughness leaves unknown. An assumption."""
GAP, GAP_RANGE = 40e-6, 2.2
"""Assumed of an air gap that is fitted: its median, and the factor of one standard deviation."""
ANGLE_DEGREES = 1.0
"""Assumed of a stated angle of incidence."""
BACKING_DB = -40.0
"""Assumed: the RMS error in the reflection of a matched load, or of a backing that was measured."""
FERRITE_EPS = 12.0, 10.0
"""Assumed of a sample too short to show its ε′: a nickel-zinc ferrite's, and how far others lie."""
TILT_DEGREES = 6.0
"""Assumed of a free-space sample whose reflection is lost, as a tilt would lose it."""


def thickness(stated: Measured) -> float:
    """Assumed: 0.01 mm for a micrometer on faces that are not quite flat, and 5 % of a film."""
    return stated.u_or(min(max(10e-6, 2e-4 * stated.value), 0.05 * stated.value))


def length(stated: Measured) -> float:
    """Of a holder, an offset or a cavity. Assumed: a calliper's 0.02 mm, or 0.02 % if more."""
    return stated.u_or(max(20e-6, 2e-4 * abs(stated.value)))


def guide_size(stated: Measured) -> float:
    """The IEC tolerance of ± a/500 (the source of ``RESIDUAL_DB``), as a uniform distribution."""
    return stated.u_or(stated.value / 500 / 3**0.5)


def board_size(key: str, stated: Measured) -> float:
    """Assumed: 3 % of a laminate, a fifth of the copper, and 15 µm of etching or 5 % if less."""
    shares = {"height": 0.03, "thickness": 0.2}
    return stated.u_or(shares.get(key, min(15e-6 / stated.value, 0.05)) * stated.value)


def gap(stated: Measured) -> float:
    """Assumed: a fifth of the gap, which is a small difference of two measured lengths."""
    return stated.u_or(0.2 * stated.value)


def side(stated: Measured) -> float:
    """Assumed: 0.1 mm, for a narrow sample that is placed by hand."""
    return stated.u_or(0.1e-3)


def layer_eps(eps: float, u: float | None) -> float:
    """Assumed: 1 %, as for a value from a data sheet."""
    return 0.01 * eps if u is None else u


def layer_loss(tan_delta: float, u: float | None) -> float:
    """Assumed: a fifth of the value, and at least 1e-4."""
    return max(0.2 * tan_delta, 1e-4) if u is None else u
