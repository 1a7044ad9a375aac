"""Crossover impact: the roller crosses a groove's clearance and hits the opposite wall."""

import math

import numpy as np

from ...geometry.motion.cycle import Motion, Peak


def hardest_landing(motion: Motion, play: float) -> Peak | None:
    """Return the highest impact speed (lift per radian) and its cam angle, or None if there is no impact.

    Only inertia acts. The roller leaves its wall where the acceleration changes sign. It then moves at
    constant speed until it has crossed the clearance `play` (in units of lift) or its own wall catches up.
    """
    grids = [np.linspace(p.start, p.end, 2 if p.dwell else 2001 + 8 * p.detail) for p in motion.pieces]
    values = [piece.function(grid)[:2] for piece, grid in zip(motion.pieces, grids, strict=True)]
    turn = np.concatenate(grids)
    angles, (lift, velocity) = np.r_[turn, turn + math.tau], np.concatenate(values * 2, axis=1)
    changes = np.diff(velocity)[: len(turn)]
    (pushed,) = np.nonzero(abs(changes) > 1e-9 * abs(velocity).max())
    senses = np.sign(changes[pushed])
    landings = []
    for start in pushed[senses != np.roll(senses, 1)]:
        flight, sense = slice(start, start + len(turn) + 1), np.sign(changes[start])
        gap = sense * (lift[flight] - lift[start] - velocity[start] * (angles[flight] - angles[start]))
        (landed,) = np.nonzero((gap >= play) | (gap < -1e-9 * np.ptp(lift)))
        if len(landed):
            end = landed[0]
            share = ((play if gap[end] > 0 else 0) - gap[end - 1]) / (gap[end] - gap[end - 1])
            wall, angle = (np.interp(share, (0, 1), v[flight][end - 1 : end + 1]) for v in (velocity, angles))
            landings.append(Peak(float(abs(wall - velocity[start])), float(angle) % math.tau))
    return max(landings, default=None)
