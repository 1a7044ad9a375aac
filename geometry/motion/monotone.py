"""Keeps a fitted spline rising where its rows rise, and falling where they fall."""

from dataclasses import replace

import numpy as np
from scipy import sparse
from scipy.interpolate import BSpline
from scipy.linalg import solve_triangular
from scipy.optimize import nnls

from ..arrays import Indices, Reals
from .regression import DEGREE, Fit, Regression
from .trends import FALLS, RISES

_MOST_UNKNOWNS = 500
_SAMPLES = (1 - np.cos(np.pi * np.arange(32) / 32)) / 2
"""Where in each span the trend is held: most closely at its ends, where the motion turns."""


def keep_trends(problem: Regression, fit: Fit, angles: Reals, trends: Indices) -> Fit:
    """Return `fit`, or the nearest monotonic spline if `fit` reverses by more than the table's noise.

    `trends` holds the result of `find_trends` for each interval between the `angles`.
    """
    senses, noise = (
        np.where((trends == RISES) | (trends == FALLS), trends, 0),
        float(np.median(problem.noise)),
    )
    wrong = _reversals(fit, angles, senses, noise)
    if not len(wrong):
        return fit
    steps, best = np.diff(angles), fit
    # At first only the gaps between rows get more knots: elsewhere they would follow the noise.
    roomy = np.flatnonzero(steps > 2.5 * np.median(steps))
    knots = np.repeat(fit.knots, DEGREE - 1) if problem.degree < DEGREE else fit.knots
    problem = replace(problem, degree=DEGREE).thinned(2000)
    for reach in (None, 1, 4, 16):
        if reach:
            roomy = np.union1d(roomy, (wrong[:, None] + np.arange(-reach, reach + 1)).clip(0, len(steps) - 1))
        more = _subdivided(angles, roomy)
        breaks = np.r_[problem.ends[0].angle, knots, problem.ends[1].angle]
        clear = abs(more[:, None] - breaks).min(axis=1) > 0.02 * steps.min()
        more = more[clear & (more > breaks[0]) & (more < breaks[-1])]
        if len(knots) + len(more) > _MOST_UNKNOWNS:
            break
        if (held := _constrained(problem, np.sort(np.r_[knots, more]), angles, senses)) is not None:
            if np.mean(held.misses**2) < max(1.5 * np.mean(fit.misses**2), 1):
                return held
            best = held if best is fit or held.cost < best.cost else best
    return best


def _subdivided(angles: Reals, steps: Indices) -> Reals:
    """Knots in some steps between rows, closer towards the rows, where a motion may have to stop quickly."""
    shares = np.array([0, 0.04, 0.12, 0.28, 0.5, 0.72, 0.88, 0.96])
    return (angles[steps, None] + np.diff(angles)[steps, None] * shares).ravel()


def _grid(breaks: Reals, angles: Reals, senses: Indices) -> tuple[Reals, Indices]:
    """Close angles along a spline, and the step between rows in which each but the last lies."""
    breaks = np.unique(
        np.r_[breaks, angles[0], angles[1:-1][np.diff(senses) != 0], angles[-1]].clip(breaks[0], breaks[-1])
    )
    breaks = breaks[(breaks >= angles[0]) & (breaks <= angles[-1])]
    grid = np.r_[(breaks[:-1, None] + np.diff(breaks)[:, None] * _SAMPLES).ravel(), breaks[-1]]
    return grid, np.searchsorted(angles, (grid[:-1] + grid[1:]) / 2).clip(1, len(senses)) - 1


def _reversals(fit: Fit, angles: Reals, senses: Indices, noise: float) -> Indices:
    """The steps between rows in which the fit has gone back by more than the noise."""
    degree = fit.spline.k
    grid, steps = _grid(fit.spline.t[degree:-degree], angles, senses)
    progress = np.r_[0, np.cumsum(senses[steps] * np.diff(fit.spline(grid)))]
    return np.unique(steps[(np.maximum.accumulate(progress) - progress)[1:] > noise])


def _constrained(problem: Regression, knots: Reals, angles: Reals, senses: Indices) -> Fit | None:
    """The least-squares spline that keeps the trends, or None if these knots allow none.

    Least squares under inequalities becomes non-negative least squares: Lawson and Hanson, chapter 23.
    """
    system = problem.system(knots)
    matrix, spread = (m.toarray() if sparse.issparse(m) else m for m in (system.matrix, system.spread))
    if not matrix.shape[1]:
        return None
    grid, steps = _grid(system.vector[DEGREE:-DEGREE], angles, senses)
    rises = np.diff(BSpline(system.vector, np.eye(len(system.known)), DEGREE)(grid), axis=0)
    rises = (rises * senses[steps, None])[senses[steps] != 0]
    rotation, triangle = np.linalg.qr(matrix)
    free = solve_triangular(triangle, rotation.T @ system.wanted)
    shortfall = -rises @ (system.known + spread @ free) - 1e-10
    directions = solve_triangular(triangle, (rises @ spread).T, trans="T")
    lengths = np.maximum(np.linalg.norm(directions, axis=0), 1e-12)
    scale = max(float((shortfall / lengths).max()), 1e-30)
    dual = np.vstack([directions / lengths, (shortfall / lengths / scale).clip(-1e6, None)])
    try:
        residual = (
            dual @ nnls(dual, np.eye(len(dual))[-1], maxiter=30 * dual.shape[1])[0] - np.eye(len(dual))[-1]
        )
    except (RuntimeError, np.linalg.LinAlgError):
        return None
    if residual[-1] > -1e-14:
        return None
    held = problem.solved(
        knots, system, free + solve_triangular(triangle, -residual[:-1] / residual[-1] * scale)
    )
    return None if len(_reversals(held, angles, senses, max(float(np.median(problem.noise)), 5e-5))) else held
