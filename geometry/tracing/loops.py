"""Closed outlines from the loose curves of a drawing."""

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Indices, Points
from ..curves import Arc, Curve, Spline
from ..neighbours import Neighbours
from ..outlines import Outline, area


@dataclass(frozen=True, eq=False)
class Loop:
    """A counter-clockwise outline, and the widest `gap` that was closed to make it."""

    outline: Outline
    area: float
    gap: float


def loops(curves: Sequence[Curve], gap: float) -> tuple[list[Loop], Points]:
    """The boundary of each group of connected curves, largest first, and the ends that meet nothing.

    Ends within `gap` are joined. Curves that lead nowhere, such as centre lines, are dropped, and
    walking round the outside of each group passes by any that cross it.
    """
    found, edges = [], []
    for curve in {_fingerprint(curve): curve for curve in curves}.values():
        if abs(curve.end - curve.start) > 1e-6 and abs(curve.point(0.5) - curve.start) > 1e-7:
            whole = isinstance(curve, Spline) and abs(curve.point(0.5) - curve.start) > abs(
                curve.end - curve.start
            )
            edges += [curve.between(0, 0.5), curve.between(0.5, 1)] if whole else [curve]
        elif isinstance(curve, Arc) and abs(curve.sweep) > 6:
            ring = Arc(curve.center, curve.radius, 0, math.tau)
            found.append(Loop(Outline((ring,)), math.pi * curve.radius**2, 0))
        elif isinstance(curve, Spline):
            edges += [curve.between(0, 0.5), curve.between(0.5, 1)]
    ends = np.array([end for curve in edges for end in (curve.start, curve.end)], complex)
    nodes = _nodes(ends, gap).tolist() if edges else []
    # End 2i is the start of edge i, and end 2i + 1 its end. A walk leaves a node by one of its ends.
    leaving: dict[int, set[int]] = {node: set() for node in nodes}
    for end, node in enumerate(nodes):
        if node != nodes[end ^ 1]:
            leaving[node].add(end)
    dead = [node for node, own in leaving.items() if len(own) == 1]
    loose = ends[dead]
    while dead:
        if own := leaving[dead.pop()]:
            other = own.pop() ^ 1
            leaving[nodes[other]].discard(other)
            dead += [nodes[other]] * (len(leaving[nodes[other]]) == 1)

    def directed(end: int) -> Curve:
        return edges[end // 2].reversed() if end % 2 else edges[end // 2]

    def heading(end: int) -> float:
        curve = edges[end // 2]
        return cmath.phase(curve.point(0.99 if end % 2 else 0.01) - ends[end])

    # Turning as far right as possible goes counter-clockwise round a group, and clockwise round its cells.
    unused = {end for own in leaving.values() for end in own}
    for first in sorted(unused):
        walk, end = [], first
        while end in unused:
            unused.remove(end)
            walk.append(end)
            others = sorted(leaving[nodes[end ^ 1]] - {end ^ 1})
            back = heading(end ^ 1) if len(others) > 1 else 0
            end = min(others, key=lambda other: (heading(other) - back - 1e-9) % math.tau)
        if walk and end == first:
            chain = [directed(each) for each in walk]
            size = area(np.concatenate([curve.point(np.arange(16) / 16) for curve in chain]))
            if size > gap**2:
                widest = max(abs(a.end - b.start) for a, b in zip(chain, chain[1:] + chain[:1], strict=True))
                found.append(Loop(_closed(chain), size, widest))
    return sorted(found, key=lambda loop: -loop.area), loose


def _fingerprint(curve: Curve) -> frozenset[complex]:
    """The same for a curve that is drawn twice, either way round."""
    return frozenset(curve.point(np.linspace(0, 1, 5)).round(5).tolist())


def _nodes(ends: Points, gap: float) -> Indices:
    """For each end, the index of one that stands for all that meet it. The nearest are joined first."""
    nodes, search = np.arange(len(ends)), Neighbours(ends)
    asked, near = search.within(ends, 1e-6)
    np.minimum.at(nodes, asked, near)
    nodes = nodes[nodes]
    joined = np.bincount(nodes, minlength=len(ends))[nodes] > 1
    asked, near = search.within(ends, gap)
    for pair in np.argsort(abs(ends[asked] - ends[near]), kind="stable"):
        one, other = asked[pair], near[pair]
        if not (joined[one] and joined[other]) and one // 2 != other // 2 and nodes[one] != nodes[other]:
            nodes[nodes == nodes[one]] = nodes[other]
            joined[[one, other]] = True
    return nodes


def _closed(chain: list[Curve]) -> Outline:
    """Gaps are closed by moving the ends of lines and splines, and of an arc only where it meets another."""
    corners = [
        earlier.end if isinstance(earlier, Arc) and not isinstance(later, Arc) else later.start
        for earlier, later in zip(chain[-1:] + chain[:-1], chain, strict=True)
    ]
    return Outline(tuple(map(between_ends, chain, corners, corners[1:] + corners[:1])))


def between_ends(curve: Curve, start: complex, end: complex) -> Curve:
    """The curve, turned and stretched a little so that it runs from `start` to `end`."""
    if max(abs(curve.start - start), abs(curve.end - end)) < 2e-7:
        return curve
    turn = (end - start) / (curve.end - curve.start)
    return curve.moved(turn, start - curve.start * turn)
