"""The curvature comb: teeth on the outside of each bend, as long as the curvature is great."""

import math
from dataclasses import dataclass

import numpy as np

from curvedesigner.geometry.bspline import BSpline
from curvedesigner.numerics.arrays import Complexes, Floats

# A tooth at the typical curvature is this share of the curve's size, and none is _CAP times that.
_SHARE, _CAP = 0.11, 4.0


@dataclass(frozen=True)
class Comb:
    """Teeth from `roots` to `tips`, and the `outline` through the tips at finer steps."""

    roots: Complexes
    tips: Complexes
    outline: Complexes


def natural_gain(curve: BSpline) -> float:
    """The length of tooth per unit of curvature that suits this curve; 0 for a straight one."""
    typical = curve.profile.typical
    return _SHARE * math.dist(*curve.bounds) / typical if typical else 0.0


def comb(curve: BSpline, gain: float, teeth: int, stretch: tuple[float, float] = (1, 1)) -> Comb:
    """About `teeth` teeth at equal steps, and one on each side of a knot where curvature jumps.

    In a view that magnifies the axes by `stretch`, they still look square to the curve and keep
    their length.
    """
    profile = curve.profile
    longest = max(_CAP * gain * profile.typical, 0.5 * curve.spans.size)

    def tips(points: Complexes, tangents: Complexes, curvature: Floats) -> Complexes:
        seen = tangents.real * stretch[0] + 1j * tangents.imag * stretch[1]
        tooth = (
            -1j
            * seen
            / np.maximum(np.abs(seen), 1e-300)
            * np.clip(gain * curvature, -longest, longest)
        )
        return points + tooth.real / stretch[0] + 1j * tooth.imag / stretch[1]

    outline = tips(profile.points, profile.tangents, profile.curvature)
    before, after = profile.span_ends[:-1], profile.span_starts[1:]
    jumps = np.abs(outline[before] - outline[after]) > 1e-4 * longest
    sides = np.append(before[jumps], after[jumps])
    frame = curve.spans.frame(
        *profile.places(np.arange(teeth) * (profile.along[-1] / max(teeth - 1, 1)))
    )
    return Comb(
        np.append(frame[0], profile.points[sides]), np.append(tips(*frame), outline[sides]), outline
    )
