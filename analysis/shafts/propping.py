"""The best place for one more support."""

from functools import lru_cache
from itertools import product

import numpy as np

from ...geometry.arrays import Points, Reals
from .bending import Beam
from .rotor import Bearing
from .unbalance import Whirl

Range = tuple[float, float]

CLEAR = 1e-3
"""How near a new support may come to an old one, as a share of the shaft's length."""


def best_place(beam: Beam, softness: Reals, shapes: Reals) -> float:
    """Return the position in mm where a pinned support most raises the first frequency or buckling load.

    `softness` holds the reciprocal eigenvalues in descending order, and `shapes` the modes y as columns. With
    a support at z, the new first value s lies between the first two old ones, and solves sum(y(z)^2 / (s -
    softness)) = 0: a force at z causes no deflection there. That is bisected for all z at once, so no new
    eigenproblem is solved.
    """
    length, taken = beam.rotor.length, np.array([bearing.at for bearing in beam.rotor.bearings])
    z = beam.stations
    for _ in range(3):
        z = z[np.abs(z[:, None] - taken).min(axis=1) >= CLEAR * length]
        squares = (beam.deflections(z) @ shapes) ** 2
        low, high = np.full(len(z), softness[1] * (1 + 1e-12)), np.full(len(z), softness[0])
        for _ in range(40):
            middle = np.sqrt(low * high)
            gaps = middle[:, None] - softness
            below = (squares / np.where(gaps, gaps, -1e-16 * softness[0])).sum(axis=1) > 0
            low, high = np.where(below, middle, low), np.where(below, high, middle)
        # Of places that are equally good, as in a symmetric shaft, the lowest is taken.
        best = int(np.argmax(high <= high.min() * (1 + 1e-10)))
        place = float(z[best])
        z = np.r_[
            np.linspace(z[max(best - 1, 0)], place, 12)[:-1],
            np.linspace(place, z[min(best + 1, len(z) - 1)], 12),
        ]
    return place


def best_damper(whirl: Whirl, top: float, stiffness: Range, damping: Range) -> Bearing:
    """The spring and damper, within the ranges, that leave the least whirl at speeds up to `top`.

    A grid over place, stiffness and damping gives the start for Nelder and Mead's search.
    """
    from scipy.optimize import minimize

    beam = whirl.bending.beam
    length, taken = beam.rotor.length, np.array([bearing.at for bearing in beam.rotor.bearings])
    omega = np.geomspace(0.7 * min(top, 1 / whirl.periods[0]), top, 400)
    shapes = whirl.shapes[np.linspace(0, len(whirl.shapes) - 1, 41).astype(int)]
    free = whirl.response(omega, np.outer(omega**2, whirl.unbalance))
    orbits = free @ shapes.T

    @lru_cache(maxsize=1)
    def influence(share: float) -> tuple[Points, Points, Points]:
        """The orbit at a place, and what a force there does to that place and to the whole shaft."""
        there = whirl.bending.modes(np.array([share * length]))[0]
        pushed = whirl.response(omega, there)
        return free @ there, pushed @ there, pushed @ shapes.T

    def peak(trial: Reals) -> float:
        if np.abs(trial[0] * length - taken).min() < CLEAR * length:
            return 1e3
        orbit, own, others = influence(trial[0])
        hold = 10 ** trial[1] + 1j * omega * 10 ** trial[2]
        left = orbits - others * (hold * orbit / (1 + hold * own))[:, None]
        return float(np.log(np.abs(left).max() + 1e-30))

    bounds = np.array([(0, 1), np.log10(stiffness), np.log10(damping)])
    axes = [np.unique(np.linspace(a, b, n)) for (a, b), n in zip(bounds, (25, 5, 6), strict=True)]
    start = min(map(np.array, product(*axes)), key=peak)
    steps = np.diag([0.04, 0.5, 0.5] * np.where(start > bounds.mean(axis=1), -1, 1))
    options = {
        "initial_simplex": np.vstack([start, start + steps]),
        "maxfev": 150,
        "xatol": 1e-3,
        "fatol": 1e-3,
    }
    found = minimize(
        lambda trial: peak(np.clip(trial, *bounds.T)), start, method="Nelder-Mead", options=options
    )
    share, spring, damper = np.clip(found.x, *bounds.T)
    return Bearing(share * length, 10**spring, 10**damper)
