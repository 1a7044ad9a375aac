"""Splines fitted to rounded or scattered lifts by least squares, with few knots."""

import math
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse
from scipy.interpolate import BSpline
from scipy.optimize import minimize_scalar
from scipy.sparse.linalg import spsolve

from ..arrays import Reals

DEGREE = 5
MOST_SPANS = 1000
MOST_JUMPS = 4

_JUMP = DEGREE - 1
"""A knot that is repeated so often lets the acceleration jump."""


class End(NamedTuple):
    """A spline's end condition. The first `held` of (lift, zero velocity, zero acceleration) are imposed."""

    angle: float
    lift: float
    held: int


class Fit(NamedTuple):
    """`misses` are the rows' residuals in units of the noise, and `unknowns` counts the free coefficients."""

    spline: BSpline
    knots: Reals
    misses: Reals
    unknowns: int

    @property
    def jumps(self) -> Reals:
        """The angles at which the acceleration may jump."""
        knots, repeats = np.unique(self.knots, return_counts=True)
        return knots[repeats >= self.spline.k - 1]

    @property
    def is_noise(self) -> bool:
        """Whether the residuals, both in total and singly, are no larger than noise explains."""
        rows = len(self.misses)
        spare = max(rows - self.unknowns, 1)
        in_sum = self.misses @ self.misses <= 1.1 * spare + 3 * math.sqrt(spare)
        return bool(in_sum and abs(self.misses).max() <= 1 + math.sqrt(2 * math.log(rows)))

    @property
    def peak(self) -> float:
        """About the greatest acceleration."""
        breaks = np.unique(self.spline.t[self.spline.k : -self.spline.k])
        return float(abs(self.spline(np.linspace(breaks[:-1], breaks[1:], 9), 2)).max())

    @property
    def cost(self) -> float:
        """The sum of squared residuals plus 4 per unknown, for choosing between fits.

        It is scaled to at most 500 rows, because the rounding errors of close rows are correlated.
        """
        return float(self.misses @ self.misses) * min(1, 500 / len(self.misses)) + 4 * self.unknowns

    @property
    def is_loose(self) -> bool:
        """Whether the fit has too many unknowns (over half the rows) for comparing shapes."""
        return self.unknowns > 0.5 * len(self.misses)


class System(NamedTuple):
    """A spline's coefficients are `known` + `spread` @ x, where x best solves `matrix` @ x = `wanted`."""

    vector: Reals
    known: Reals
    spread: Any
    matrix: Any
    wanted: Reals


@dataclass(frozen=True, eq=False)
class Regression:
    """Rows whose lifts err by `noise`, a standard deviation each. Beyond its ends the spline counts as level.

    The spline is quintic. With `degree` 2 it is made of parabolas, and its acceleration jumps at each knot.
    """

    angles: Reals
    lifts: Reals
    noise: Reals
    ends: tuple[End, End]
    periodic: bool = False
    degree: int = DEGREE

    def thinned(self, most: int) -> "Regression":
        every = slice(None, None, math.ceil(len(self.angles) / most))
        return replace(self, angles=self.angles[every], lifts=self.lifts[every], noise=self.noise[every])

    def fit(self, knots: Reals) -> Fit:
        """The nearest spline with these inner knots. Where the rows leave it free, it has little jerk."""
        system = self.system(knots)
        normal, wanted = system.matrix.T @ system.matrix, system.matrix.T @ system.wanted
        if not len(wanted):
            return self.solved(knots, system, wanted)
        if sparse.issparse(normal):
            return self.solved(knots, system, np.atleast_1d(spsolve(normal.tocsc(), wanted)))
        return self.solved(knots, system, np.linalg.solve(normal, wanted))

    def solved(self, knots: Reals, system: System, unknowns: Reals) -> Fit:
        spline = BSpline.construct_fast(system.vector, system.known + system.spread @ unknowns, self.degree)
        fitted = spline(self.angles.clip(self.ends[0].angle, self.ends[1].angle))
        return Fit(spline, knots, (self.lifts - fitted) / self.noise, len(unknowns))

    def system(self, knots: Reals) -> System:
        """The least-squares problem for these inner knots. Its matrices are sparse unless they are small."""
        (first, last), degree = self.ends, self.degree
        breaks, length = np.concatenate([[first.angle], knots, [last.angle]]), last.angle - first.angle
        spans, count = len(breaks) - 1, len(breaks) - 1 + degree
        known = np.full(count, first.lift)
        if self.periodic:
            turns, places = np.divmod(np.arange(-degree, count + 1), spans)
            vector, unknowns = breaks[places] + turns * length, spans
            free = np.arange(count)
        else:
            vector, unknowns = (
                breaks[np.arange(-degree, count + 1).clip(0, spans)],
                count - first.held - last.held,
            )
            free = np.arange(first.held, count - last.held)
            known[count - last.held :] = last.lift
        angles, least = self.angles.clip(first.angle, last.angle), float(self.noise.min())
        weights, stiffness = least / self.noise, 0.1 * least / max(np.ptp(self.lifts), 1e4 * least)
        order = min(degree, 3)
        bands = (
            _derivative_bands(vector, degree, order)
            * max(stiffness, 1e-7)
            * (length / spans) ** (order - 0.5)
        )
        rows = np.arange(len(bands))[:, None]
        if count <= 60 and count * len(angles) <= 40_000:
            spread, smoothness = np.zeros((count, unknowns)), np.zeros((len(bands), count))
            spread[free, free % max(unknowns, 1)] = 1
            smoothness[rows, rows + np.arange(order + 1)] = bands
            basis = BSpline.construct_fast(vector, np.eye(count), degree)(angles)
            matrix = np.vstack([basis * weights[:, None], smoothness])
        else:
            spread = sparse.csr_matrix(
                (np.ones(len(free)), (free, free % max(unknowns, 1))), (count, unknowns)
            )
            columns, starts = (rows + np.arange(order + 1)).ravel(), (order + 1) * np.arange(len(bands) + 1)
            smoothness = sparse.csr_matrix((bands.ravel(), columns, starts), (len(bands), count))
            basis = sparse.csr_matrix(BSpline.design_matrix(angles, vector, degree))
            matrix = sparse.vstack([sparse.diags(weights) @ basis, smoothness], "csr")
        wanted = np.concatenate([self.lifts * weights, np.zeros(len(bands))]) - matrix @ known
        return System(vector, known, spread, matrix @ spread, wanted)

    def best(self) -> Fit:
        """The simplest spline that leaves only noise.

        A smooth spline overshoots where the rows' acceleration jumps. It is given jumps if that fits
        as well and takes the overshoot away.
        """
        smooth = self._refined(np.empty(0))
        if len(smooth.knots) < 3 or smooth.is_loose:
            return smooth
        brackets = _steep_places(smooth)
        if not 0 < len(brackets) <= MOST_JUMPS:
            return smooth
        jumps = brackets[:, 1].copy()

        def cost(angle: float, index: int) -> float:
            jumps[index] = angle
            return self.fit(np.repeat(jumps, _JUMP)).cost

        for index in list(range(len(jumps))) * min(len(jumps), 3):
            options = {"xatol": 1e-6, "maxiter": 15}
            bounds = brackets[index, ::2]
            jumps[index] = minimize_scalar(cost, None, bounds, (index,), "bounded", options=options).x
        broken = self._refined(np.repeat(jumps, _JUMP))
        better = broken.is_noise and broken.cost < smooth.cost
        return broken if better and broken.peak < 0.93 * smooth.peak else smooth

    def _refined(self, knots: Reals) -> Fit:
        """Split the spans that miss most until only noise is left, and further while that clearly pays."""
        best = fit = self.fit(knots)
        while len(fit.knots) < MOST_SPANS and len(more := self._splits(fit)):
            fit = self.fit(np.sort(np.r_[fit.knots, more]))
            if best.is_noise and fit.cost >= best.cost:
                break
            best = fit
        return best

    def _splits(self, fit: Fit) -> Reals:
        """The middle rows of the spans that miss most."""
        first, last = self.ends
        breaks = np.r_[first.angle, fit.knots, last.angle]
        margin = 1e-3 * np.diff(breaks)
        low = np.searchsorted(self.angles, breaks[:-1] + margin, "right")
        high = np.searchsorted(self.angles, breaks[1:] - margin, "left")
        (roomy,) = np.nonzero(high > low)
        if not len(roomy):
            return np.empty(0)
        low, high = low[roomy], high[roomy]
        summed = np.r_[0, np.cumsum(fit.misses**2 - 0.8)]
        excess = summed[np.minimum(high + 1, len(self.angles))] - summed[np.maximum(low - 1, 0)]
        worst = excess >= min(excess.max(), 0.25 * excess.max())
        return self.angles[(low + high)[worst] // 2]


def _derivative_bands(vector: Reals, degree: int, order: int) -> Reals:
    """Weights on runs of coefficients. The squares of their sums approximate the derivative's, integrated."""
    count = len(vector) - degree - 1
    bands = np.ones((count, 1))
    for step in range(1, order + 1):
        support = (vector[degree + 1 : count + degree + 1 - step] - vector[step:count]) / (degree + 1 - step)
        later, earlier = np.zeros((2, count - step, step + 1))
        later[:, 1:], earlier[:, :-1] = bands[1:], bands[:-1]
        bands = (later - earlier) / np.where(support > 0, support, np.inf)[:, None]
    return bands * np.sqrt(support)[:, None]


def _steep_places(fit: Fit) -> Reals:
    """Where the acceleration swings by its peak within a few degrees: rows of before, at and after."""
    breaks = fit.spline.t[DEGREE:-DEGREE]
    jerk = np.r_[0, abs(fit.spline(fit.knots, 3)), 0]
    least, places = max(0.4 * jerk.max(), fit.peak / math.radians(10)), []
    while jerk.max() > least:
        top = jerk.argmax()
        places.append(breaks[top - 1 : top + 2])
        jerk[abs(breaks - breaks[top]) < math.radians(15)] = 0
        jerk[max(top - 2, 0) : top + 3] = 0
    return np.array(sorted(places, key=lambda place: place[1]))
