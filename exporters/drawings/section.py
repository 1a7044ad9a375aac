"""The section of a part on the plan's vertical line. A point of it is z + i y, in millimetres.

By the drawing convention for gears, the cut goes through a space on each side, so teeth are never hatched.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ...geometry.arrays import Points
from ...geometry.grooves import Flank, Groove
from ...geometry.walls import Wall
from .content import Content

Segment = tuple[complex, complex]


@dataclass(frozen=True)
class Section:
    """`loops` bound the cut metal, `edges` are seen beyond it, and `chains` are centre and pitch lines."""

    loops: list[list[complex]]
    edges: list[Segment]
    chains: list[Segment]


def plan_points(content: Content, wall: Wall) -> Points:
    """The top edge of a wall, turned as the plan shows it."""
    outline = wall.section(-1)
    reach = max(abs(curve.start) for curve in outline.pattern)
    return content.turn * outline.polygon(2e-5 * max(reach, 1))


def levels(walls: list[Wall] | tuple[Wall, ...]) -> list[float]:
    """The heights at which walls begin or end, in order."""
    return sorted({round(z, 9) for wall in walls for z in (wall.bottom, wall.top)})


def walls_between(content: Content, low: float, high: float) -> list[Wall]:
    return [wall for wall in content.walls if wall.bottom < (low + high) / 2 < wall.top]


def cut_section(content: Content, x: float, looking: int) -> Section:
    """The section at `x` in the plan, seen toward the right (`looking` = +1) or the left (-1)."""
    edges: list[Segment] = []
    crossings, outer, chains = {}, {}, []
    for wall in content.walls:
        points = plan_points(content, wall) - x
        if band := content.teeth.get(wall):
            back = float(points.imag.min()) if content.straight else 0.0
            crossings[wall] = [back if content.straight else -band.root, back + band.root]
            outer[wall] = [back if content.straight else -band.tip, back + band.tip]
            for side in (1,) if content.straight else (1, -1):
                root, pitch, tip = (1j * (back + side * level) for level in band)
                edges += pairwise((wall.bottom + root, wall.bottom + tip, wall.top + tip, wall.top + root))
                chains.append((wall.bottom + pitch, wall.top + pitch))
            continue
        crossings[wall] = _crossings(points)
        outer[wall] = [*crossings[wall], *points.imag[looking * points.real > 0].tolist()]
        if (arc := wall.outline.circle) and abs((center := content.turn * arc.center).real - x) < 1e-6:
            chains += [(wall.bottom + 1j * center.imag, wall.top + 1j * center.imag)] if center else []
    heights = levels(content.walls)
    if (key := content.keyway) and abs((out := content.turn * key.direction).real) < 1e-9:
        side_edge = out.imag * 1j * math.sqrt(max(key.bore**2 - key.width**2, 0)) / 2
        edges.append((side_edge, heights[-1] + side_edge))
    slabs = [walls_between(content, low, high) for low, high in pairwise(heights)]
    metal = [sorted(round(y, 9) for wall in slab for y in crossings[wall]) for slab in slabs]
    seen = [[y for wall in slab if not wall.hole for y in outer[wall]] for slab in slabs]
    extents = [[round(min(ys), 9), round(max(ys), 9)] if ys else [] for ys in seen]
    for start, end in _boundary(heights, extents):
        # A barrel's outside is broken by its groove, and the loops draw what is left of it.
        if not (content.groove and start.imag == end.imag):
            edges.append((start, end))
    loops = _chained(list(_boundary(heights, metal)))
    return Section(
        [_notched(loop, content.groove) for loop in loops] if content.groove else loops, edges, chains
    )


def _crossings(points: Points) -> list[float]:
    """Where a polygon crosses the Y axis."""
    following = np.roll(points, -1)
    crosses = (points.real > 0) != (following.real > 0)
    a, b = points[crosses], following[crosses]
    return list((a.imag + (b.imag - a.imag) * a.real / (a.real - b.real)).tolist())


def _boundary(heights: list[float], slabs: list[list[float]]) -> Iterator[Segment]:
    """The edges of a region, counter-clockwise. In each slab it lies between every other pair of ys."""
    for (low, high), ys in zip(pairwise(heights), slabs, strict=True):
        for near, far in zip(ys[::2], ys[1::2], strict=True):
            yield complex(low, near), complex(high, near)
            yield complex(high, far), complex(low, far)
    for z, (below, above) in zip(heights, pairwise([[], *slabs, []]), strict=True):
        for near, far in pairwise(sorted({*below, *above})):
            under, over = (sum(y <= near for y in ys) % 2 for ys in (below, above))
            if under != over:
                yield (complex(z, near), complex(z, far)) if under else (complex(z, far), complex(z, near))


def _chained(edges: list[Segment]) -> list[list[complex]]:
    """The corners of the closed loops that directed edges make."""
    onward: dict[complex, list[complex]] = {}
    for start, end in edges:
        onward.setdefault(start, []).append(end)
    loops = []
    for start in onward:
        while onward[start]:
            loop = [start]
            while (point := onward[loop[-1]].pop()) != start:
                loop.append(point)
            around = zip([loop[-1], *loop], loop, [*loop[1:], start], strict=False)
            loops.append([b for a, b, c in around if a.real != c.real and a.imag != c.imag])
    return [loop for loop in loops if loop]


def _notched(loop: list[complex], groove: Groove) -> list[complex]:
    """A loop of a barrel's blank, with the groove cut into it. The groove's sides are drawn straight."""
    corners = []
    for start, end in pairwise([*loop, loop[0]]):
        corners.append(start)
        if start.imag == end.imag and math.isclose(abs(start.imag), groove.outer_radius, rel_tol=1e-3):
            side = math.copysign(1, start.imag)
            lower, upper = (_wall_heights(wall, side * math.pi / 2) for wall in (groove.lower, groove.upper))
            lip, floor = 1j * start.imag, 1j * side * groove.floor_radius
            notch = [lower[0] + lip, lower[1] + floor, upper[1] + floor, upper[0] + lip]
            if min(start.real, end.real) < lower[0] < max(start.real, end.real):
                corners += notch if start.real < end.real else notch[::-1]
    return corners


def _wall_heights(wall: tuple[Flank, ...], angle: float) -> list[float]:
    """The heights of a groove's wall at a polar angle: at the lip, and at the floor."""
    along = np.linspace(0, 1, 200)
    edges = [
        np.concatenate([getattr(flank, edge).point(along) for flank in wall]) for edge in ("lip", "floor")
    ]
    return [float(np.interp(angle, edge.real, edge.imag, period=math.tau)) for edge in edges]
