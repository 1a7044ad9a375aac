"""A smooth radius against polar angle, fitted to scattered points."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..arrays import Points, Reals
from ..curves import Spline, interpolate

USUAL_SPANS, MOST_SPANS = 200, 600


@dataclass(frozen=True, eq=False)
class PolarFit:
    """The sum of the squared residuals, and the effective number of parameters."""

    radius: Callable[[Reals], Reals]
    breaks: Reals
    squares: float
    freedom: float

    def curve(self) -> Spline:
        """The plane curve, on spans short enough that its curvature is right too."""
        first, span, count = self.breaks[0], self.breaks[-1] - self.breaks[0], len(self.breaks) - 1

        def path(t: Reals) -> Points:
            return self.radius(first + span * t) * np.exp(1j * (first + span * t))

        parts = np.linspace(0, count, count * math.ceil(40 * span / count) + 1)
        return interpolate(path, np.interp(parts, np.arange(count + 1), (self.breaks - first) / span), 5)


def polar_fit(
    points: Points,
    closed: bool,
    band: float,
    slopes: tuple[float | None, float | None] = (None, None),
    most: int = USUAL_SPANS,
) -> PolarFit | None:
    """A quintic spline that penalises jerk, by a weight found by generalised cross-validation.

    An open one passes through its first and last points, with `slopes` (radius by angle) where given.
    It smooths no more than keeps every point within `band`, where that can be done.
    None if the points do not advance round the axis.
    """
    from scipy.interpolate import BSpline
    from scipy.linalg import eigh, null_space

    angles, radii = np.unwrap(np.angle(points)), abs(points)
    if (np.maximum.accumulate(angles) - angles).max() > 0.01 or angles[-1] - angles[0] < 1e-3:
        return None
    first, last = angles[0], angles[0] + math.tau if closed else angles[-1]
    sites = np.unique(np.r_[first, angles.clip(first, last), last])
    spans = min(max(len(sites) - 1, 4), most)
    # Knots follow the points, but not so closely that a cluster of them spoils the conditioning.
    share = np.linspace(0, 1, spans + 1)
    breaks = 0.9 * np.quantile(sites, share) + 0.1 * (first + (last - first) * share)
    breaks[[0, -1]] = first, last
    knots = np.r_[[first] * 5, breaks, [last] * 5]
    basis = BSpline(knots, np.eye(spans + 5), 5)
    if closed:
        rows = [basis(first, order) - basis(last, order) for order in range(5)]
        wanted = [0.0] * 5
    else:
        given = [(end, slope) for end, slope in zip((first, last), slopes, strict=True) if slope is not None]
        rows = [basis(first), basis(last), *(basis(end, 1) for end, _ in given)]
        wanted = [radii[0], radii[-1], *(slope for _, slope in given)]
    norms = np.linalg.norm(rows, axis=1)
    held = np.array(rows) / norms[:, None]
    fixed, free = np.linalg.lstsq(held, wanted / norms, rcond=None)[0], null_space(held)
    nodes, weights = np.polynomial.legendre.leggauss(3)
    widths = np.diff(breaks)[:, None]
    jerk = basis((breaks[:-1, None] + widths * (nodes + 1) / 2).ravel(), 3)
    jerk *= np.sqrt(widths * weights).reshape(-1, 1)
    values = BSpline.design_matrix(angles.clip(first, last), knots, 5)
    gram, penalty = (values.T @ values).toarray(), jerk.T @ jerk
    penalty *= np.trace(gram) / np.trace(penalty)
    share, modes = eigh(
        free.T @ gram @ free, free.T @ (gram + penalty) @ free + 1e-14 * np.eye(free.shape[1])
    )
    modes, share = free @ modes, share.clip(0, 1)
    pull, push = modes.T @ (values.T @ (radii - values @ fixed)), modes.T @ penalty @ fixed
    fits = []
    for weight in np.logspace(-4, 11, 61):
        stiffness = share + weight * (1 - share)
        poles = fixed + modes @ ((pull - weight * push) / stiffness)
        squares, freedom = float(((values @ poles - radii) ** 2).sum()), float((share / stiffness).sum())
        # Counting each parameter a little over guards against following the noise of a short table.
        spare = max(len(points) - 1.4 * freedom, 1e-3 * (len(points) - freedom), 1e-9)
        fits.append((squares / spare**2, squares, freedom, poles, abs(values @ poles - radii).max()))
    near = [fit for fit in fits if fit[4] <= band]
    if not near and spans == most < MOST_SPANS:
        return polar_fit(points, closed, band, slopes, MOST_SPANS)
    _, squares, freedom, poles, _ = min(near or fits, key=lambda fit: fit[0])
    return PolarFit(BSpline(knots, poles, 5), breaks, squares, freedom)
