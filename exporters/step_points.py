"""Points on a solid, evaluated from the numbers in its STEP text, to measure the file against the part."""

import json
import re
from typing import Any

import numpy as np

from ..geometry.arrays import Reals
from .step_text import Shape

MOST_EDGES, MOST_SURFACES = 100, 8
TO_JSON = str.maketrans("()", "[]", "#")
SHARES = np.array([0.0, 0.13, 0.31, 0.5, 0.69, 0.87, 1.0])


def step_points(shape: Shape) -> Reals:
    """Points on a sample of the edges and B-spline surfaces, in the file's unit: shape (points, 3).

    Planes, cylinders and extrusions are settled by their edges. camcog's B-spline faces are untrimmed.
    """

    def sample(kind: str, most: int) -> list[int]:
        found = [number for number, entity in enumerate(shape.entities, 1) if entity.startswith(kind)]
        return np.random.default_rng(0).permutation(found)[:most].tolist()

    edges = [_edge(shape, number) for number in sample("EDGE_CURVE(", MOST_EDGES)]
    faces = [_surface(shape, number) for number in sample("B_SPLINE_SURFACE_WITH_KNOTS(", MOST_SURFACES)]
    return np.concatenate(edges + faces)


def _arguments(shape: Shape, number: int) -> tuple[Any, ...]:
    """An entity's arguments after its name. References become numbers, and flags such as .T. become text."""
    listed = shape.entities[number - 1].partition(",")[2].translate(TO_JSON)
    listed = re.sub(r"\.(?!\d)", ".0", re.sub(r"\.([A-Z_]+)\.", r'"\1"', listed))
    return tuple(json.loads(f"[{listed}"))


def _vectors(shape: Shape, numbers: Any) -> Reals:
    """The points or directions with these entity numbers: shape (*numbers.shape, 3)."""
    rows = [shape.entities[n - 1].rpartition("(")[2].rstrip(")").split(",") for n in np.ravel(numbers)]
    return np.array(rows, float).reshape(*np.shape(numbers), 3)


def _edge(shape: Shape, number: int) -> Reals:
    first, last, curve, sense = _arguments(shape, number)
    ends = _vectors(shape, [_arguments(shape, vertex)[0] for vertex in (first, last)])
    kind = shape.entities[curve - 1].partition("(")[0]
    if kind == "LINE":
        return ends[0] + SHARES[:, None] * (ends[1] - ends[0])
    if kind == "CIRCLE":
        placement, radius = _arguments(shape, curve)
        center, axis, ray = _vectors(shape, _arguments(shape, placement))
        frame = np.array([ray, np.cross(axis, ray)])
        start, end = (
            np.arctan2(*(frame @ (each - center))[::-1]) for each in ends[:: 1 if sense == "T" else -1]
        )
        angles = start + SHARES * ((end - start) % (2 * np.pi) or 2 * np.pi)
        return center + radius * np.c_[np.cos(angles), np.sin(angles)] @ frame
    if kind == "B_SPLINE_CURVE_WITH_KNOTS":
        degree, poles, _, _, _, repeats, knots, _ = _arguments(shape, curve)
        return _spline(_vectors(shape, poles), np.repeat(knots, repeats), degree)
    return ends


def _surface(shape: Shape, number: int) -> Reals:
    degree, other_degree, poles, *_, repeats, other_repeats, knots, other_knots, _ = _arguments(shape, number)
    rows = _spline(_vectors(shape, poles), np.repeat(knots, repeats), degree)
    return _spline(rows.swapaxes(0, 1), np.repeat(other_knots, other_repeats), other_degree).reshape(-1, 3)


def _spline(poles: Reals, knots: Reals, degree: int) -> Reals:
    """A B-spline at SHARES of its range, along the first axis of `poles`, by de Boor's algorithm."""
    t = knots[degree] + SHARES * (knots[-degree - 1] - knots[degree])
    spans = (knots.searchsorted(t, "right") - 1).clip(degree, len(poles) - 1)
    indices = spans[:, None] + np.arange(-degree, 1)
    points = poles[indices]
    for level in range(1, degree + 1):
        low, high = knots[indices[:, level:]], knots[indices[:, level:] + degree + 1 - level]
        share = ((t[:, None] - low) / (high - low)).reshape(*low.shape, *[1] * (poles.ndim - 1))
        points = points[:, :-1] + share * (points[:, 1:] - points[:, :-1])
    return points[:, 0]
