"""How errors of a cam's surface move its follower."""

import math
from collections.abc import Sequence

import numpy as np

from ...geometry.alignment import Chords
from ...geometry.arrays import Points, Reals, dot
from ...geometry.cams.followers import Flat, Tip
from ...geometry.motion.cycle import Motion

TOUCHED = 0.005
"""A place further than this many mm from the path of the contact is one that the follower never touches."""


def lift_errors(tip: Tip, motion: Motion, feet: Points, errors: Reals) -> tuple[Reals, Reals]:
    """The cam angles in radians at which `tip` touches the `feet`, and the lift that `errors` add there.

    `errors` are extra material along the normal, in mm. To first order the follower gives way by the error
    over the normal part of its travel. Feet that it never touches are left out. The angles ascend.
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
