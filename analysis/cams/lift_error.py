"""How errors of a cam's surface move its follower."""

import math
from collections.abc import Sequence

import numpy as np

from ...geometry.alignment import Chords
from ...geometry.arrays import Points, Reals, dot
from ...geometry.cams.followers import Flat, Tip
from ...geometry.motion.cycle import Motion

TOUCHED = 0.005
"""The follower does not touch surface points further than this from its contact path, in mm."""


def lift_errors(tip: Tip, motion: Motion, feet: Points, errors: Reals) -> tuple[Reals, Reals]:
    """Convert measured surface errors to lift errors.

    `feet` are points on the nominal surface, and `errors` the excess material along the normal there, in mm;
    both have shape (n,). To first order, the lift error is the surface error divided by the normal component
    of the follower's travel per unit of lift.

    Returns ascending cam angles in radians and the lift error at each. Points that the follower never touches
    are left out.
    """
    grids: Sequence[Reals] = [
        np.linspace(piece.start, piece.end, 20 + int(6000 * (piece.end - piece.start) / math.tau))
        for piece in motion.pieces
    ]
    angles = np.concatenate(grids)
    values = np.concatenate([p.function(grid) for p, grid in zip(motion.pieces, grids, strict=True)], axis=1)
    touch, travel = tip.contact(values), tip.guide.carry(values[0])[1]
    if isinstance(tip, Flat):
        travel = travel + 1j * tip.guide.turn_rate * (touch.point - touch.center)
    outward = 1 if isinstance(tip, Flat) or tip.radius >= 0 else -1
    path = tip.into_cam(touch.point, angles)
    found = Chords(path[:-1], path[1:]).feet(feet)
    (kept,) = np.nonzero(abs(found.distance) < TOUCHED)
    kept = kept[np.argsort(found.place[kept])]
    places, corners = found.place[kept], np.arange(len(angles))
    rates = np.interp(places, corners, outward * dot(touch.normal, travel))
    return np.interp(places, corners, angles), errors[kept] / rates
