"""The openings between the spokes of a wheel."""

import cmath
import math

from .curves import Arc, Curve, Line
from .outlines import Outline, backwards

SHORTEST_SIDE = 0.01
"""In millimetres."""


def window(spokes: int, width: float, inner: float, outer: float, fillet: float) -> Outline | None:
    """One opening between the radii `inner` and `outer`, centred on +X, or None where none is left.

    Spokes have parallel sides `width` apart. Where they meet outside `inner`, one fillet joins them.
    """
    half, aside = math.pi / spokes, width / 2 + fillet
    along, meeting = cmath.rect(1, -half), aside / math.sin(half)
    radii = max(meeting, inner + fillet), outer - fillet
    if radii[1] < radii[0] + SHORTEST_SIDE:
        return None
    # The fillets' centres lie `aside` from the spoke's centre line, at these angles to it.
    first, second = (math.asin(aside / radius) for radius in radii)
    foot = Arc(along * cmath.rect(radii[0], first), fillet, math.pi - half + first, math.pi / 2 - first)
    head = Arc(along * cmath.rect(radii[1], second), fillet, -math.pi / 2 - half, math.pi / 2 + second)
    side: list[Curve] = [foot, Line(foot.end, head.start), head]
    rim = Arc.about(0, head.end, 2 * (half - second))
    gap = abs(2 * foot.start.imag) > 1e-7
    boss = [Arc.about(0, foot.start.conjugate(), -2 * (half - first))] if gap else []
    return Outline((*side, rim, *backwards([curve.mirrored() for curve in side]), *boss))
