"""Estimating the noise of points measured round a cam, and finding outliers among them."""

import numpy as np

from ..arrays import Indices, Points, Reals, cross

WINDOWS = ((4, 4, 4), (1, 5, 2), (5, 1, 2))
"""Neighbours before and after a point, and the degree fitted to them. Lopsided ones serve beside a corner."""


def _windows(points: Points, steps: Indices) -> Points:
    return points[(np.arange(len(points))[:, None] + steps) % len(points)]


def _off_circle(a: Points, b: Points, c: Points, point: Points) -> Reals:
    """How far `point` is from the circle or line through three others."""
    a, b, c = a - point, b - point, c - point
    power = abs(a) ** 2 * cross(b, c) + abs(b) ** 2 * cross(c, a) + abs(c) ** 2 * cross(a, b)
    return abs(power) / np.maximum(abs((a - b) * (b - c) * (c - a)), 1e-30)


def scatter(points: Points) -> float:
    """Estimate the noise normal to the outline, as a standard deviation.

    It comes from the residuals of local quintic and circle fits. The shape can only inflate either estimate,
    so the smaller is preferred. Medians keep corners from affecting it.
    """
    near = _windows(points, np.arange(-3, 4))
    angles = np.angle(near * points.conj()[:, None])
    with np.errstate(all="ignore"):
        weights = 1 / (angles[:, :, None] - angles[:, None, :] + np.eye(7)).prod(axis=2)
        rough = abs((weights * abs(near)).sum(axis=1)) / np.linalg.norm(weights, axis=1)
    quintic = float(np.median(np.nan_to_num(rough, nan=1e9))) / 0.6745
    circular = float(np.median(_off_circle(near[:, 2], near[:, 4], near[:, 5], points))) / 0.6745 / 1.49
    return quintic if quintic < 1.5 * circular else circular


def mistakes(points: Points, deviation: float) -> Indices:
    """Return a mask of outliers: single points or pairs far from a smooth curve through their neighbours.

    A corner is not an outlier, since it continues the curve on each side of it. Nor is a lone point in a wide
    gap, where two lines meet.
    """
    wrong = np.zeros(len(points), bool)
    for count in (1, 2, 1):
        kept = np.flatnonzero(~wrong)
        if len(kept) < 16:
            break
        score = np.max([_scores(points[kept], deviation, count, *window) for window in WINDOWS], axis=0)
        best = (score > 1) & (score >= _windows(score, np.arange(-4, 5)).max(axis=1))
        for step in range(count):
            wrong[kept[np.roll(best, step)]] = True
    return wrong


def _scores(points: Points, deviation: float, count: int, before: int, after: int, degree: int) -> Reals:
    """Over 1 where the `count` points from each one on are all mistakes."""
    near = _windows(points, np.r_[-4:0, count : count + 4])
    used = _windows(points, np.r_[-before:0, count : count + after])
    own = _windows(points, np.arange(count))
    middle = (near[:, 3] + near[:, 4]).conj()[:, None]
    angles, at = np.angle(used * middle), np.angle(own * middle)
    width = np.maximum(abs(angles).max(axis=1, keepdims=True), 1e-9)
    powers = (angles / width)[..., None] ** np.arange(degree + 1)
    inverse = np.linalg.solve(
        powers.transpose(0, 2, 1) @ powers + 1e-13 * np.eye(degree + 1), powers.transpose(0, 2, 1)
    )
    misfit = np.linalg.norm((powers @ (inverse @ abs(used)[..., None]))[..., 0] - abs(used), axis=1) / 3**0.5
    inside = at.clip(*np.sort(angles[:, before - 1 : before + 1]).T[..., None])
    weights = (inside / width)[..., None] ** np.arange(degree + 1) @ inverse
    off = abs((weights @ abs(used)[..., None])[..., 0] - abs(own))
    for side in (near[:, 1:4], near[:, 4:7]):
        off = np.minimum(off, 2 * _off_circle(side[:, :1], side[:, 1:2], side[:, 2:], own))
    steps = abs(np.diff(near, axis=1))
    usual = np.maximum(steps[:, 2], steps[:, 4])
    out_of_order = abs(at - inside) * abs(own)
    off = np.maximum(off, np.where(out_of_order > usual[:, None] / 2, out_of_order, 0))
    doubt = np.maximum(
        5.5 * deviation * np.sqrt(1 + (weights**2).sum(axis=2)),
        (8 if before == after else 15) * misfit[:, None],
    )
    score = (off / np.maximum(doubt, 0.003)).min(axis=1)
    return np.where(steps[:, 3] < 1.5 * (count + 1) * usual, score, 0)
