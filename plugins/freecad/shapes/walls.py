"""The faces of walls: straight, sheared and twisted."""

import cmath
import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from ....geometry.curves import Arc, Curve, Line, Spline
from ....geometry.outlines import JOIN, Outline
from ....geometry.twisting import STRAY, Screw, outer_radius, screw, twistable
from ....geometry.walls import Wall
from . import records
from .brep import Brep

LOOSE = STRAY + JOIN
"""How far a helical edge may lie from the faces on either side."""


class Ring(NamedTuple):
    """An outline at a height. Edge i starts at vertex i, and `records` are the edges' curves."""

    curves: Sequence[Curve]
    height: float
    vertices: list[int]
    edges: list[int]
    records: list[str]


class Sides(NamedTuple):
    """A wall's faces, which look out of its outline, and the edges of its rims."""

    faces: list[int]
    bottom: list[int]
    top: list[int]


def wall_sides(brep: Brep, wall: Wall) -> Sides:
    return _twisted(brep, wall) if wall.twisted else _straight(brep, wall)


def ring(brep: Brep, outline: Outline, height: float, tolerance: float = JOIN) -> Ring:
    curves = outline.curves
    vertices = [brep.vertex(curve.start, height, tolerance) for curve in curves]
    written = [records.level_curve(curve, height) for curve in curves]
    edges = [
        brep.edge(record, records.span(curve), start, end)
        for record, curve, start, end in zip(written, curves, vertices, following(vertices), strict=True)
    ]
    return Ring(curves, height, vertices, edges, written)


def following(loop: list[int]) -> list[int]:
    return [*loop[1:], loop[0]]


def _straight(brep: Brep, wall: Wall) -> Sides:
    levels = range(len(wall.heights)) if any(wall.shifts) else (0, -1)
    rings = [ring(brep, wall.section(level), wall.heights[level]) for level in levels]
    shifts = wall.shifts if any(wall.shifts) else (0j, 0j)
    faces = []
    for (below, above), (first, last) in zip(pairwise(rings), pairwise(shifts), strict=True):
        shift, rise = last - first, above.height - below.height
        length = math.hypot(abs(shift), rise)
        rungs = [
            brep.edge(records.line(curve.start, below.height, shift, rise), length, foot, head)
            for curve, foot, head in zip(below.curves, below.vertices, above.vertices, strict=True)
        ]
        for curve, record, *sides in zip(
            below.curves, below.records, below.edges, following(rungs), above.edges, rungs, strict=True
        ):
            if isinstance(curve, Line):
                faces.append(brep.patch(records.side_plane(curve, below.height, shift, rise), sides))
            elif isinstance(curve, Arc) and not shift:
                surface = records.cylinder(curve.center, curve.radius, curve.angle + min(curve.sweep, 0))
                foot = complex(max(-curve.sweep, 0), below.height)
                traces = _border(foot, curve.sweep, 1j * rise, length)
                faces.append(brep.patch(surface, sides, traces, 1 if curve.sweep > 0 else -1))
            else:
                traces = _border(0j, records.span(curve), 1j * length, length)
                faces.append(brep.patch(records.extrusion(record, shift, rise), sides, traces))
    return Sides(faces, rings[0].edges, rings[-1].edges)


def _twisted(brep: Brep, wall: Wall) -> Sides:
    outline = twistable(wall.outline)
    radius = outer_radius(outline)
    rings = [
        ring(brep, outline.moved(cmath.rect(1, turn)), height, LOOSE)
        for turn, height in zip(wall.turns, wall.heights, strict=True)
    ]
    faces = []
    for turns, (below, above) in zip(pairwise(wall.turns), pairwise(rings), strict=True):
        path = screw(turns, (below.height, above.height), radius)
        rungs = [
            brep.edge(_helix(curve.start, path), 1.0, foot, head, LOOSE)
            for curve, foot, head in zip(outline.curves, below.vertices, above.vertices, strict=True)
        ]
        for curve, *sides in zip(
            outline.curves, below.edges, following(rungs), above.edges, rungs, strict=True
        ):
            surface, traces = _helicoid(curve, path, turns)
            faces.append(brep.patch(surface, sides, traces))
    return Sides(faces, rings[0].edges, rings[-1].edges)


def _helix(start: complex, path: Screw) -> str:
    return records.spline(records.in_space(start * path.turn.poles, path.heights), path.turn.knots)


def _helicoid(curve: Curve, path: Screw, turns: tuple[float, float]) -> tuple[str, list[str]]:
    """A twisted curve's surface and its border."""
    if isinstance(curve, Arc):
        # The face is kept opposite the cylinder's seam.
        twist = turns[1] - turns[0]
        angle = math.pi - (curve.sweep + twist) / 2
        foot, up = complex(angle, path.heights[0]), complex(twist, path.heights[-1] - path.heights[0])
        surface = records.cylinder(0, curve.radius, curve.angle + turns[0] - angle)
        return surface, _border(foot, curve.sweep, up, 1)
    assert isinstance(curve, Spline)
    poles = records.in_space(path.helicoid(curve), path.heights)
    return records.spline_surface(poles, curve.knots, path.turn.knots), SQUARE


def _border(foot: complex, along: float, up: complex, rung_span: float) -> list[str]:
    """The lower, last, upper and first side of a parallelogram over a surface's parameters."""
    head = foot + up
    return [
        records.run(foot, foot + along, abs(along)),
        records.run(foot + along, head + along, rung_span),
        records.run(head, head + along, abs(along)),
        records.run(foot, head, rung_span),
    ]


SQUARE = _border(0j, 1, 1j, 1)
"""The border of a whole B-spline surface."""
