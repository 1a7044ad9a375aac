"""Radial holes cut through the mesh of an upright tube, such as a hub round its bore.

Both walls are prisms, so a hole takes one interval of Z out of each vertical strip that it crosses. Corners
are added until the walls have them at the same offsets from the hole's axis. Between two such offsets, the
floor and the ceiling of the hole are flat and run from one wall to the next.
"""

import cmath
import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from ..arrays import Points, Reals
from ..distances import SAME_HEIGHT, distances
from ..outlines import JOIN
from ..walls import Wall
from .mesh import Mesh

Triangle = tuple[int, int, int]


@dataclass(frozen=True)
class RadialHole:
    """A level hole that points at the Z axis from the direction `angle`, in radians, at Z = `height`."""

    angle: float
    height: float
    radius: float

    @property
    def to_local(self) -> complex:
        """Multiplies a point in plan into its distance along the hole, plus i times its offset from it."""
        return cmath.rect(1, -self.angle)


@dataclass(eq=False)
class _Column:
    """The vertices above one corner of a wall, from the bottom up.

    There are two beside a hole, three at its very side, and four where it has a floor and a ceiling.
    """

    place: complex
    vertices: list[int]


def with_radial_holes(mesh: Mesh, walls: Sequence[Wall], holes: Sequence[RadialHole], sag: float) -> Mesh:
    """A closed mesh with `holes` cut from the outer to the inner of two `walls`, to within `sag` mm.

    Each hole must be narrower than the inner wall, and clear of the other holes and of all other faces.
    """
    points: list[list[float]] = mesh.vertices.tolist()
    strips, kept = [], np.ones(len(mesh.faces), bool)
    for wall in walls:
        own, faces = _strips(mesh, wall)
        strips += own
        kept &= ~faces
    rims = [vertex for column, _ in strips for vertex in column.vertices]
    beside = kept & (np.isin(mesh.faces, rims).sum(axis=1) > 1)
    apex: dict[tuple[int, int], int] = {}
    for a, b, c in mesh.faces[beside].tolist():
        apex |= {(a, b): c, (b, c): a, (c, a): b}
    triangles = []
    for hole in holes:
        offsets = _offsets(hole, np.array([column.place for column, _ in strips]), sag)
        strips = [pair for strip in strips for pair in pairwise(_split(strip, hole, offsets, points, apex))]
        triangles += _bore_through(strips, hole, offsets, points)
    for first, second in strips:
        left, right = first.vertices, second.vertices
        if min(len(left), len(right)) > 2:
            triangles += _between(left[:2], right[:2]) + _between(left[-2:], right[-2:])
        else:
            triangles += _between(left, right)
    triangles += [(a, b, c) for (a, b), c in apex.items() if a < b and a < c]
    return Mesh(np.array(points), np.concatenate([mesh.faces[kept & ~beside], triangles]))


def _strips(mesh: Mesh, wall: Wall) -> tuple[list[tuple[_Column, _Column]], NDArray[np.bool_]]:
    """A wall's vertical strips, each with the material on its left, and a mask of their triangles."""
    plan, z = mesh.vertices[:, 0] + 1j * mesh.vertices[:, 1], mesh.vertices[:, 2]
    low, high = abs(z - wall.bottom) < SAME_HEIGHT, abs(z - wall.top) < SAME_HEIGHT
    faces = np.asarray(
        (low | high)[mesh.faces].all(axis=1) & low[mesh.faces].any(axis=1) & high[mesh.faces].any(axis=1)
    )
    faces[faces] = distances(wall.outline, plan[mesh.faces[faces, 0]]) < 100 * JOIN
    own = np.unique(mesh.faces[faces])
    above = {plan[vertex]: vertex for vertex in own[high[own]].tolist()}
    columns = {
        foot: _Column(complex(plan[foot]), [foot, above[plan[foot]]]) for foot in own[low[own]].tolist()
    }
    starts, ends = mesh.faces[faces], np.roll(mesh.faces[faces], -1, axis=1)
    feet = low[starts] & low[ends]
    return [(columns[a], columns[b]) for a, b in zip(starts[feet], ends[feet], strict=True)], faces


@dataclass(frozen=True, eq=False)
class _Offsets:
    """The rising offsets from a hole's axis at which every wall has a corner. They lie over `gap` apart."""

    values: Reals
    gap: float

    def index(self, offset: float) -> int:
        """That of the nearest value. Beside the hole it is -1, or the number of values."""
        if abs(offset) > self.values[-1] + self.gap:
            return -1 if offset < 0 else len(self.values)
        return int(abs(self.values - offset).argmin())


def _offsets(hole: RadialHole, corners: Points, sag: float) -> _Offsets:
    """Enough for a round hole, and those of the corners that it crosses. Very near ones count as one."""
    local, radius = corners * hole.to_local, hole.radius
    # An STL's single precision would merge vertices that are any closer.
    gap = max(min(sag / 10, 1e-3), 5e-7 * float(abs(corners).max()))
    steps = 2 * max(math.ceil(math.pi / 4 * math.sqrt(radius / (1.6 * sag))), 3)
    values = [-radius]
    for offset in np.sort(
        np.r_[local.imag[local.real > 0], radius * np.cos(np.linspace(0, math.pi, steps + 1))]
    ):
        if values[-1] + gap < offset < radius - gap:
            values.append(offset)
    return _Offsets(np.array([*values, radius]), gap)


def _split(
    strip: tuple[_Column, _Column],
    hole: RadialHole,
    offsets: _Offsets,
    points: list[list[float]],
    apex: dict[tuple[int, int], int],
) -> list[_Column]:
    """A strip's columns, with a new one at each offset that it crosses.

    The vertices are added to `points`. `apex` gives the third corner for each edge of the triangles above
    and below the walls, and those triangles are split to match.
    """
    first, last = strip
    start, end = first.place * hole.to_local, last.place * hole.to_local
    begin, finish = offsets.index(start.imag), offsets.index(end.imag)
    step, columns = 1 if finish > begin else -1, [first]
    for index in range(begin + step, finish, step):
        share = (offsets.values[index] - start.imag) / (end.imag - start.imag)
        if (start + share * (end - start)).real > 0:
            place, foot = first.place + share * (last.place - first.place), len(points)
            points += [[place.real, place.imag, points[first.vertices[at]][2]] for at in (0, -1)]
            _split_edge(apex, last.vertices[0], columns[-1].vertices[0], foot)
            _split_edge(apex, columns[-1].vertices[-1], last.vertices[-1], foot + 1)
            columns.append(_Column(place, [foot, foot + 1]))
    return [*columns, last]


def _split_edge(apex: dict[tuple[int, int], int], start: int, end: int, middle: int) -> None:
    far = apex.pop((start, end))
    for a, b in (start, middle), (middle, end):
        apex |= {(a, b): far, (b, far): a, (far, a): b}


def _bore_through(
    strips: list[tuple[_Column, _Column]], hole: RadialHole, offsets: _Offsets, points: list[list[float]]
) -> list[Triangle]:
    """Give the columns in a hole's way their floor and ceiling vertices, and return the hole's triangles."""

    def along(column: _Column) -> float:
        return (column.place * hole.to_local).real

    lines: dict[int, list[_Column]] = defaultdict(list)
    indices = {}
    for column in sorted((column for column, _ in strips if along(column) > 0), key=along):
        index = offsets.index((column.place * hole.to_local).imag)
        if 0 <= index < len(offsets.values):
            half = math.sqrt((hole.radius - offsets.values[index]) * (hole.radius + offsets.values[index]))
            for z in (hole.height - half, hole.height + half) if half else (hole.height,):
                column.vertices.insert(-1, len(points))
                points.append([column.place.real, column.place.imag, z])
            lines[index].append(column)
            indices[column] = index
    crossing: dict[int, list[list[_Column]]] = defaultdict(list)
    for strip in strips:
        if all(column in indices for column in strip) and indices[strip[0]] != indices[strip[1]]:
            ends = sorted(strip, key=indices.__getitem__)
            crossing[indices[ends[0]]].append(ends)
    triangles = []
    for index, crossed in crossing.items():
        # Beside a keyway or a spline, a hole may leave the material and enter it again.
        crossed.sort(key=lambda ends: sum(map(along, ends)))
        for inner, outer in zip(crossed[::2], crossed[1::2], strict=True):
            right, left = (
                line[line.index(start) : line.index(end) + 1]
                for line, start, end in zip((lines[index], lines[index + 1]), inner, outer, strict=True)
            )
            triangles += _between([c.vertices[1] for c in left], [c.vertices[1] for c in right])
            triangles += _between([c.vertices[-2] for c in right], [c.vertices[-2] for c in left])
    return triangles


def _between(left: list[int], right: list[int]) -> list[Triangle]:
    """Triangles between two parallel rows of vertices that both run upward, as seen from outside."""
    return [(left[0], a, b) for a, b in pairwise(right)] + [(b, a, right[-1]) for a, b in pairwise(left)]
