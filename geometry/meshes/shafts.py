"""The triangles of a shaft. All its rings share one set of angles, so no wall is too thin to mesh."""

import math
from itertools import pairwise

import numpy as np

from ..arrays import Reals
from ..shafts import Keyseat, TurningProfile
from .mesh import Mesh

SAG = 0.6
"""The share of the tolerance that a chord may take. At a keyseat's lip two chords add, at right angles."""

Pair = tuple[int, int]


def shaft_mesh(shaft: TurningProfile, tolerance: float) -> Mesh:
    """A closed mesh within `tolerance` of the turned surface and the keyseats."""
    surface = _Surface(_angles(shaft, tolerance))
    corners = shaft.corners[::-1]
    rings = [surface.ring(corner.imag, corner.real) for corner in corners]
    for index, (first, last) in enumerate(zip(corners, [*corners[1:], corners[0]], strict=True)):
        seats = [
            seat
            for seat in sorted(shaft.seats, key=lambda seat: seat.start)
            if first.real < seat.centers[0] < last.real
        ]
        if first.imag or last.imag:
            pockets = [surface.pocket(seat, first.imag) for seat in seats]
            surface.band(rings[index], rings[(index + 1) % len(rings)], pockets)
    used, faces = np.unique(surface.faces, return_inverse=True)
    return Mesh(np.array(surface.points)[used], faces.reshape(-1, 3))


def shaft_triangle_count(shaft: TurningProfile, tolerance: float) -> int:
    """The most triangles of `shaft_mesh`: as if each keyseat spanned a third of the way round."""
    return len(_angles(shaft, tolerance)) * (2 * len(shaft.corners) + 3 * len(shaft.seats))


def _angles(shaft: TurningProfile, tolerance: float) -> Reals:
    """Polar angles of the vertices, for the largest circle and each seat's ends. None merge in an STL."""
    largest = max(run.radius for run in shaft.outside)
    wanted = [np.linspace(0, math.tau, 4 * _chords(largest, tolerance), endpoint=False)]
    for seat in shaft.seats:
        across = seat.width / 2 * np.cos(np.linspace(0, math.pi, 2 * _chords(seat.width / 2, tolerance) + 1))
        wanted.append((seat.angle + np.arcsin(across / shaft.radius_at(seat))) % math.tau)
    nearest = max(0.02 * min([tolerance, *(seat.width for seat in shaft.seats)]) / largest, 3e-7)
    kept = [0.0]
    for angle in np.sort(np.concatenate(wanted)).tolist():
        if kept[-1] + nearest < angle < math.tau - nearest:
            kept.append(angle)
    return np.array(kept)


def _chords(radius: float, tolerance: float) -> int:
    """How many chords a quarter of a circle needs."""
    return max(math.ceil(math.pi / 2 / math.sqrt(8 * SAG * tolerance / radius)), 2)


class _Surface:
    """A mesh in the making. A column is one of the angles, and a strip lies between it and the next."""

    def __init__(self, angles: Reals) -> None:
        self.angles = angles
        self.points: list[tuple[float, float, float]] = []
        self.faces: list[tuple[int, int, int]] = []

    def ring(self, radius: float, height: float) -> list[int]:
        """The vertex in each column. On the axis they are all one."""
        if not radius:
            return [self._vertex(0j, height)] * len(self.angles)
        return [self._vertex(plane, height) for plane in (radius * np.exp(1j * self.angles)).tolist()]

    def pocket(self, seat: Keyseat, radius: float) -> dict[int, Pair]:
        """Add a seat's floor and walls. Return the lower and upper vertex of its lip in each column."""
        half, (low, high) = seat.width / 2, seat.centers
        offsets = (self.angles - seat.angle + math.pi) % math.tau - math.pi
        first, last = (int(abs(offsets - way * math.asin(half / radius)).argmin()) for way in (-1, 1))
        columns = (first + np.arange((last - first) % len(offsets) + 1)) % len(offsets)
        across = radius * np.sin(offsets[columns])
        reach = np.r_[0, np.sqrt((half**2 - across[1:-1] ** 2).clip(0)), 0].tolist()
        lip, floor = (
            [
                (self._vertex(plane, low - beyond), self._vertex(plane, high + beyond))
                for plane, beyond in zip(planes.tolist(), reach, strict=True)
            ]
            for planes in (
                radius * np.exp(1j * self.angles[columns]),
                (radius - seat.depth + 1j * across) * np.exp(1j * seat.angle),
            )
        )
        for left, right in pairwise(floor):
            self._quad(left[0], right[0], right[1], left[1])
        above, below = ([*(a for a, _ in pairs), *(b for _, b in pairs[::-1])] for pairs in (lip, floor))
        for i in range(len(above)):
            self._quad(above[i - 1], above[i], below[i], below[i - 1])
        return dict(zip(columns.tolist(), lip, strict=True))

    def band(self, first: list[int], last: list[int], pockets: list[dict[int, Pair]]) -> None:
        """Join two rings, round the lips of pockets that are in order of height."""
        for column in range(len(first)):
            following = (column + 1) % len(first)
            left, right = [first[column]], [first[following]]
            for lip in pockets:
                if column in lip and following in lip:
                    self._zip([*left, lip[column][0]], [*right, lip[following][0]])
                    left, right = [lip[column][1]], [lip[following][1]]
                else:
                    left, right = [*left, *lip.get(column, ())], [*right, *lip.get(following, ())]
            self._zip([*left, last[column]], [*right, last[following]])

    def _vertex(self, plane: complex, height: float) -> int:
        self.points.append((plane.real, plane.imag, height))
        return len(self.points) - 1

    def _quad(self, a: int, b: int, c: int, d: int) -> None:
        self.faces += [(a, b, c), (a, c, d)]

    def _zip(self, left: list[int], right: list[int]) -> None:
        """Fill a piece of a strip between the vertices on its two sides, which lie in one plane."""
        fans = [(left[0], a, b) for a, b in pairwise(right)]
        fans += [(right[-1], b, a) for a, b in pairwise(left)]
        self.faces += [face for face in fans if len(set(face)) == 3]
