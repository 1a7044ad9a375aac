"""Watertight triangle meshes, made straight from a body's outlines."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ..arrays import Indices, Points, Reals
from ..bodies import Barrel, Body
from ..shafts import ShaftBody
from ..twisting import layer_count, twisted_polygon
from ..walls import Rim, Wall, caps
from .grooves import wall_cells, wall_rings
from .shafts import shaft_triangle_count, shaft_triangles
from .triangulation import triangulate


@dataclass(frozen=True, eq=False)
class Mesh:
    """`vertices` has shape (n, 3). `faces` has shape (m, 3), counter-clockwise seen from outside."""

    vertices: Reals
    faces: Indices


def mesh(body: Body, tolerance: float) -> Mesh:
    """A closed mesh that is nowhere further than `tolerance` from the body's surface."""
    if isinstance(body, ShaftBody):
        return Mesh(*shaft_triangles(body, tolerance))
    vertices: list[Reals] = []
    faces: list[Indices] = []
    rims: dict[Rim, tuple[Points, Indices]] = {}
    stack = body.blank if isinstance(body, Barrel) else body
    for wall in stack.walls:
        if isinstance(body, Barrel) and wall is body.outside:
            side, bottom, top = _grooved(body, tolerance)
            plane, first = side.vertices[:, 0] + 1j * side.vertices[:, 1], sum(map(len, vertices))
            vertices.append(side.vertices)
            faces.append(first + side.faces)
            rims[Rim(wall, False)], rims[Rim(wall, True)] = (
                (plane[bottom], first + bottom),
                (plane[top], first + top),
            )
            continue
        rings, heights, leans = (_twisted_rings if wall.twisted else _rings)(wall, tolerance)
        index = sum(map(len, vertices)) + np.arange(rings.size).reshape(rings.shape)
        vertices.append(np.c_[rings.real.ravel(), rings.imag.ravel(), np.repeat(heights, rings.shape[1])])
        faces.append(bands(index, leans)[:, :: -1 if wall.hole else 1])
        rims[Rim(wall, False)], rims[Rim(wall, True)] = (rings[0], index[0]), (rings[-1], index[-1])
    for cap in caps(stack.walls):
        steps = [1] + [-1] * (len(cap.rims) - 1)
        loops = [rims[rim][0][::step] for rim, step in zip(cap.rims, steps, strict=True)]
        index = np.concatenate([rims[rim][1][::step] for rim, step in zip(cap.rims, steps, strict=True)])
        faces.append(index[triangulate(loops)][:, :: 1 if cap.up else -1])
    return Mesh(np.concatenate(vertices), np.concatenate(faces))


def triangle_count(body: Body, tolerance: float) -> int:
    """About how many triangles `mesh` gives, found from one repeat of each outline."""
    if isinstance(body, ShaftBody):
        return shaft_triangle_count(body, tolerance)
    if isinstance(body, Barrel):
        return 4 * wall_cells(body.groove, tolerance) + triangle_count(body.blank, tolerance)
    count = 0
    for wall in body.walls:
        if wall.twisted:
            twists = np.diff(wall.turns)
            layers = [layer_count(wall.outline, twist, tolerance) for twist in twists]
            corners = twisted_polygon(wall.outline, (twists / layers).tolist(), 0.95 * tolerance)[0]
            count += 2 * len(corners) * (sum(layers) + 1)
        else:
            count += 2 * len(wall.outline.polygon(0.9 * tolerance)) * len(wall.heights)
    return count


def bands(index: Indices, leans: NDArray[np.bool_] | bool = False) -> Indices:
    """Triangles between each closed ring of vertices and the next. `index` has shape (rings, points).

    The diagonal of a quad leans forward, or back where `leans` is true.
    """
    a, d = index[:-1], index[1:]
    b, c = np.roll(a, -1, axis=1), np.roll(d, -1, axis=1)
    return np.stack([a, b, np.where(leans, d, c), np.where(leans, b, a), c, d], axis=-1).reshape(-1, 3)


def _grooved(body: Barrel, tolerance: float) -> tuple[Mesh, Indices, Indices]:
    """The side of a barrel with its groove, and the vertices of its bottom and top rims."""
    halves = []
    for wall, end in ((body.groove.lower, 0), (body.groove.upper, body.length)):
        rings = wall_rings(body.groove, wall, tolerance)
        halves.append(np.concatenate([rings, rings[-1:] * [1, 1, 0] + [0, 0, end]]))
    vertices = np.concatenate([half.reshape(-1, 3) for half in halves])
    lower = np.arange(halves[0].size // 3).reshape(halves[0].shape[:2])
    upper = lower.size + np.arange(halves[1].size // 3).reshape(halves[1].shape[:2])
    faces = [bands(lower[::-1]), _zipped(vertices, lower[0], upper[0]), bands(upper)]
    return Mesh(vertices, np.concatenate(faces)), lower[-1], upper[-1]


def _zipped(vertices: Reals, below: Indices, above: Indices) -> Indices:
    """Triangles between two rings round Z that start at one angle, but differ in their points."""
    below, above = np.r_[below, below[0]], np.r_[above, above[0]]
    angles = [np.unwrap(np.arctan2(vertices[ring, 1], vertices[ring, 0])) for ring in (below, above)]
    on_top = np.argsort(np.concatenate([angle[1:] - angle[0] for angle in angles])) >= len(below) - 1
    low, high = np.r_[0, np.cumsum(~on_top)], np.r_[0, np.cumsum(on_top)]
    return np.c_[below[low[:-1]], np.where(on_top, above[high[1:]], below[low[1:]]), above[high[:-1]]]


def _rings(wall: Wall, tolerance: float) -> tuple[Points, Reals, bool]:
    """A wall's sections, of shape (rings, points), their heights, and how the quads between them are cut."""
    corners = wall.outline.polygon(0.9 * tolerance)
    corners = corners[_distinct(corners, tolerance)]
    if any(wall.shifts):
        return np.add.outer(wall.shifts, corners), np.array(wall.heights), False
    return np.stack([corners, corners]), np.array([wall.bottom, wall.top]), False


def _twisted_rings(wall: Wall, tolerance: float) -> tuple[Points, Reals, NDArray[np.bool_]]:
    twists = np.diff(wall.turns)
    layers = [layer_count(wall.outline, twist, tolerance) for twist in twists]
    corners, leans = twisted_polygon(wall.outline, (twists / layers).tolist(), 0.95 * tolerance)
    kept, levels = _distinct(corners, tolerance), np.r_[0, np.cumsum(layers)]
    turns, heights = (np.interp(np.arange(levels[-1] + 1), levels, at) for at in (wall.turns, wall.heights))
    return np.outer(np.exp(1j * turns), corners[kept]), heights, np.repeat(leans[:, kept], layers, axis=0)


def _distinct(corners: Points, tolerance: float) -> NDArray[np.bool_]:
    """False for corners so near the next that an STL's single precision would merge them."""
    steps = abs(np.roll(corners, -1) - corners)
    # However coarse the tolerance, a small hole or the end of a thin link keeps its corners.
    return steps > min(0.05 * tolerance, 0.05 * steps.max(), max(2.5e-4, 1e-6 * abs(corners).max()))
