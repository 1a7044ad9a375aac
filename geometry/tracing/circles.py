"""Circles and lines in one form, fitted to points.

A circle is four numbers (A, B, C, D), with A|z|^2 + Bx + Cy + D = 0 and B^2 + C^2 - 4AD = 1. Its curvature is
2A, so a line has A = 0 and nothing breaks down as an arc flattens. The gradient points out of the part.
"""

import cmath
import math

import numpy as np

from ..arrays import Points, Reals, cross
from ..curves import Arc, Line

FORM = np.array([[0, 0, 0, -2], [0, 1, 0, 0], [0, 0, 1, 0], [-2, 0, 0, 0]], float)
"""`u @ FORM @ v` is the cosine of the angle at which two circles cross: 1 where they are tangent."""


def terms(points: Points) -> Reals:
    """Return the columns |z|^2, x, y and 1 of the circle equation for each point, shape (n, 4)."""
    return np.stack([abs(points) ** 2, points.real, points.imag, np.ones(len(points))], axis=1)


def offsets(circle: Reals, points: Points) -> Reals:
    """The signed distance of each point, positive outside the part."""
    power = terms(points) @ circle
    return 2 * power / (1 + np.sqrt(np.maximum(1 + 4 * circle[0] * power, 0)))


def normal(circle: Reals, points: Points | complex) -> Points:
    return 2 * circle[0] * points + complex(circle[1], circle[2])


def fitted(points: Points, straight: bool = False) -> Reals:
    """The best circle (by Taubin's method) or line for points that run counter-clockwise round the part."""
    middle = points.mean()
    local = points - middle
    spread = max(float((abs(local) ** 2).mean()), 1e-24)
    columns = np.stack([(abs(local) ** 2 - spread) / (2 * math.sqrt(spread)), local.real, local.imag])
    if straight or len(points) < 3:
        a, (b, c) = 0.0, np.linalg.eigh(columns[1:] @ columns[1:].T)[1][:, 0]
    else:
        a, b, c = np.linalg.svd(columns, full_matrices=False)[0][:, 2]
        a /= 2 * math.sqrt(spread)
    x, y = middle.real, middle.imag
    circle = np.array([a, b - 2 * a * x, c - 2 * a * y, a * (x * x + y * y - spread) - b * x - c * y])
    return circle if cross(normal(circle, points[:-1]), np.diff(points)).sum() > 0 else -circle


def touch(first: Reals, second: Reals) -> complex:
    """Where two tangent circles touch, which is where their normals agree."""
    return complex(*(second - first)[1:3]) / (2 * (first[0] - second[0]) or 1e-30)


def crossing(first: Reals, second: Reals, near: complex) -> complex | None:
    """Where two circles cross, by Newton's method from `near`. None if they do not."""
    for _ in range(40):
        one, other = (complex(normal(each, near)) for each in (first, second))
        f, g = np.array([first, second]) @ terms(np.array([near]))[0]
        if max(abs(f), abs(g)) < 1e-11:
            return near
        if abs(cross(one, other)) < 1e-9:
            break
        near += 1j * (f * other - g * one) / cross(one, other)
    return None


def curve(circle: Reals, start: complex, end: complex) -> Line | Arc:
    """The stretch of a circle between two points on it."""
    if abs(circle[0]) < 1e-7:
        return Line(start, end)
    center, sign = -complex(circle[1], circle[2]) / (2 * circle[0]), math.copysign(1, circle[0])
    sweep = sign * (sign * cmath.phase((end - center) / (start - center)) % math.tau)
    return Arc.about(0, start, sweep) if center == 0 else Arc.through(start, end, sweep)
