"""The vertices, edges and faces of a solid.

Most solids repeat one pattern round Z, so each item here stands for several copies, turned evenly about that
axis. Its geometry is stored once, and its copies are known by an array of numbers. Vertices, edges and faces
are each numbered from 1, and a negative number is the same edge or face reversed.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ..arrays import Indices
from ..poses import Pose
from .surfaces import EdgeCurve, PCurve, Surface, Vector

EXACT = 1e-7
"""The kernels' least tolerance, in millimetres."""


class Vertices(NamedTuple):
    point: Vector
    copies: int
    tolerance: float


class OnSurface(NamedTuple):
    """Where the copies of an edge lie on a surface, which itself has `copies`.

    Copy k lies on the surface's copy `turns[k]`. `pcurves` holds one curve for all copies, or one for each.
    A seam lies on its face twice, and `other_side` is the curve of its reversed use.
    """

    surface: Surface
    copies: int
    turns: Indices
    pcurves: Sequence[PCurve]
    other_side: PCurve | None


class Edges(NamedTuple):
    """A curve from its parameter 0 to `last`, between the vertices `starts` and `ends`."""

    curve: EdgeCurve
    last: float
    starts: Indices
    ends: Indices
    tolerance: float
    on_surfaces: list[OnSurface]


class Faces(NamedTuple):
    """Each of `loops` has shape (copies, edges), and has the face on its left as the normal sees it."""

    surface: Surface
    loops: Sequence[Indices]


@dataclass(eq=False)
class Brep:
    """A solid within the faces of `shell`, which look outward, less any `tools`, which the kernel cuts away.

    `cut_failure` is what the user is told if that cut fails.
    """

    vertices: list[Vertices] = field(default_factory=list)
    edges: list[Edges] = field(default_factory=list)
    faces: list[Faces] = field(default_factory=list)
    shell: Indices = field(default_factory=lambda: np.zeros(0, int))
    tools: list[tuple["Brep", Pose]] = field(default_factory=list)
    cut_failure: str = ""
    counts: dict[str, int] = field(default_factory=lambda: {"vertices": 0, "edges": 0, "faces": 0})
    _by_first_number: dict[int, Edges] = field(default_factory=dict)

    def add_vertices(self, point: Vector, copies: int, tolerance: float) -> Indices:
        self.vertices.append(Vertices(point, copies, tolerance))
        return self._numbers("vertices", copies)

    def add_edges(
        self, curve: EdgeCurve, last: float, starts: Indices, ends: Indices, tolerance: float = EXACT
    ) -> Indices:
        self.edges.append(Edges(curve, last, starts, ends, tolerance, []))
        self._by_first_number[self.counts["edges"] + 1] = self.edges[-1]
        return self._numbers("edges", len(starts))

    def add_faces(self, surface: Surface, loops: Sequence[Indices]) -> Indices:
        self.faces.append(Faces(surface, loops))
        return self._numbers("faces", len(loops[0]))

    def lay(self, edges: Indices, surface: Surface, pcurve: PCurve, other_side: PCurve | None = None) -> None:
        """Say that each of some edges lies on the matching copy of a surface. A plane needs no such word."""
        turns = edges.argsort()
        where = OnSurface(surface, len(edges), turns, [pcurve], other_side)
        self._by_first_number[int(edges[turns[0]])].on_surfaces.append(where)

    def lay_round(self, edges: Indices, surface: Surface, pcurves: Sequence[PCurve]) -> None:
        """Say that all the copies of an edge lie on one surface of revolution, each along its own curve."""
        order = edges.argsort()
        where = OnSurface(surface, 1, 0 * order, [pcurves[index] for index in order], None)
        self._by_first_number[int(edges[order[0]])].on_surfaces.append(where)

    def add_patches(
        self, surface: Surface, sides: Sequence[Indices], pcurves: Sequence[PCurve] = (), sense: int = 1
    ) -> Indices:
        """Four-sided faces between a lower, a last, an upper and a first edge, which run along and up.

        The faces look to the right of the lower edge. `sense` is -1 if the surface looks to the left.
        """
        lower, last, upper, first = sides
        if first[0] == last[0]:
            self.lay(lower, surface, pcurves[0])
            self.lay(upper, surface, pcurves[2])
            self.lay(first, surface, *(pcurves[1], pcurves[3])[::sense])
        else:
            for side, pcurve in zip(sides, pcurves, strict=False):
                self.lay(side, surface, pcurve)
        return sense * self.add_faces(surface, [sense * np.array([lower, last, -upper, -first]).T])

    def _numbers(self, kind: str, count: int) -> Indices:
        self.counts[kind] += count
        return np.arange(self.counts[kind] - count + 1, self.counts[kind] + 1)


def following(pattern: Sequence[Indices]) -> list[Indices]:
    """For each item of a repeated closed chain, the next. After the last comes the next copy of the first."""
    return [*pattern[1:], np.concatenate([pattern[0][1:], pattern[0][:1]])]


def whole_loop(pattern: Sequence[Indices]) -> Indices:
    """All the copies of a repeated chain of edges in order, as one loop of shape (1, edges)."""
    return np.array(pattern).T.reshape(1, -1)
