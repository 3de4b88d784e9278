"""γ·Δl, the propagation along the length by which two lines differ, and ε from two of them.

γΔl = αΔl + jβΔl is in nepers and radians. The method is that of Wu, Zhou and Chen, "An improved
broadband material characterization method", who find γΔl by automatic fixture removal (AFR).
"""

import numpy as np

from benchctl.arrays import Complex, Real, traces
from benchctl.physics.networks import inverse, product, transfer

_OPAQUE = 0.01
"""Where the lines' transmissions multiply to less, noise on a reflection can swamp the diagonal."""
_PLAIN_LOSS = 0.05
"""In nepers: a loss whose sign is not in doubt."""


def extra_transmission(short: Complex, long: Complex) -> Complex:
    """exp(-γΔl), whatever the launches are, so long as both lines have the same two.

    T_long·T_short⁻¹ is similar to diag(exp(-γΔl), exp(γΔl)), so half its trace is cosh(γΔl).
    Which root is the forward wave is read from the diagonal, not from the sign of the loss,
    which noise decides in an empty line. In opaque lines it is the opposite.
    """
    m11, m21, m12, m22 = traces(product(transfer(long), inverse(transfer(short))))
    half = (m11 - m22) / 2
    root = np.sqrt(half**2 + m12 * m21)
    forward = (m11 + m22) / 2 + np.where((root * half.conj()).real < 0, -root, root)
    # The determinant is 1 for reciprocal lines; dividing by its root averages S21 and S12.
    through: Complex = forward / np.sqrt(m11 * m22 - m12 * m21)
    loss, (first, second) = -np.log(np.abs(through)), np.abs([short[:, 1, 0], long[:, 1, 0]])
    loss_decides = (first * second < _OPAQUE) & (np.abs(loss) > _PLAIN_LOSS)
    return np.where(loss_decides & ((loss > 0) != (second < first)), 1 / through, through)


def half_trace(first: Complex, second: Complex) -> Complex:
    """Of T_second·T_first⁻¹, which no launch that the two have in common can change."""
    m11, m21, m12, m22 = traces(product(transfer(second), inverse(transfer(first))))
    half: Complex = (m11 + m22) / 2 / np.sqrt(m11 * m22 - m12 * m21)
    return half


def waves(short: Complex, long: Complex) -> tuple[Complex, Complex]:
    """The forward and the backward wave of the line, as port 1 sees them through its launch.

    They are the eigenvectors of T_long·T_short⁻¹, each with its two parts on the first axis.
    """
    m11, m21, m12, m22 = traces(product(transfer(long), inverse(transfer(short))))
    forward = extra_transmission(short, long) * np.sqrt(m11 * m22 - m12 * m21)
    backward = m11 + m22 - forward
    return np.array([forward - m22, m21]), np.array([m12, backward - m11])


def face_reflection(empty: tuple[Complex, Complex], filled: tuple[Complex, Complex]) -> Complex:
    """Γ at the filling's face, with its real part positive, whatever the launch is.

    Γ² is the cross-ratio of the four ``waves``, which no launch can change.
    """

    def across(one: Complex, other: Complex) -> Complex:
        area: Complex = one[0] * other[1] - one[1] * other[0]
        return area

    (a, b), (c, d) = empty, filled
    face: Complex = np.sqrt(across(a, c) * across(b, d) / (across(a, d) * across(b, c)))
    return face


def nearest(through: Complex, length: Complex) -> Complex:
    """The γΔl of ``through`` that is nearest to ``length``."""
    moved: Complex = length - np.log(through * np.exp(length))
    return moved


def smoothed(frequency: Real, length: Complex, weights: Real | None = None) -> Complex:
    """γΔl as a smooth curve. Too few points to show a ripple come back as they are."""
    if len(frequency) < 12:
        return length
    axis, degree = np.sqrt(frequency), min(6, len(frequency) // 6)
    smooth: Complex = np.polynomial.Chebyshev.fit(axis, length, degree, w=weights)(axis)
    return smooth


def exact_permittivity(filled: Complex, empty: Complex, air: float) -> Complex:
    """ε = ε_air·(γΔl filled / γΔl empty)².

    The conductors' impedance and the length are common to both, and cancel.
    """
    return air * (filled / empty) ** 2


def first_order_permittivity(filled: Complex, empty: Complex, air: float) -> Complex:
    """Wu, Zhou and Chen's equations 14 and 15, which are first order in tan δ.

    With ρ = γΔl filled / γΔl empty: ε′ = ε_air·(Re ρ)², and tan δ = -2·Im ρ/Re ρ.
    """
    ratio = filled / empty
    eps: Complex = air * ratio.real**2 * (1 + 2j * ratio.imag / ratio.real)
    return eps
