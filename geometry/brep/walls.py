"""The side faces of walls: straight, sheared and twisted."""

import cmath
import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from ..arrays import Indices
from ..curves import Arc, Curve, Line, Spline
from ..outlines import JOIN, Outline
from ..twisting import STRAY, Screw, outer_radius, screw, twistable
from ..walls import Wall
from .surfaces import (
    Cylinder,
    EdgeCurve,
    Extrusion,
    PCurve,
    Plane,
    SplineCurve,
    SplineSurface,
    Straight,
    Surface,
    in_space,
    level_curve,
    parameter_range,
    straight_pcurve,
    unit_vector,
    vector,
)
from .topology import EXACT, Brep, following, whole_loop

LOOSE = STRAY + JOIN
"""How far a helical edge may lie from the faces on either side."""


class Ring(NamedTuple):
    """A closed chain of edges, with one entry for each curve of its pattern. Edge i starts at vertex i.

    `ranges` are the edges' last parameters.
    """

    vertices: list[Indices]
    edges: list[Indices]
    curves: Sequence[EdgeCurve]
    ranges: Sequence[float]


class Sides(NamedTuple):
    """A wall's faces in order round it, which look out of its outline, and the rings at its two ends."""

    faces: list[Indices]
    bottom: Ring
    top: Ring


def wall_sides(brep: Brep, wall: Wall) -> Sides:
    return _twisted(brep, wall) if wall.twisted else straight_sides(brep, wall)


def level_ring(
    brep: Brep, outline: Outline, height: float, vertex_tolerance: float = JOIN, edge_tolerance: float = EXACT
) -> Ring:
    """Add the vertices and edges of an outline at a height."""
    pattern = outline.pattern
    vertices = [
        brep.add_vertices(vector(c.start, height), outline.repeats, vertex_tolerance) for c in pattern
    ]
    curves, ranges = [level_curve(curve, height) for curve in pattern], list(map(parameter_range, pattern))
    edges = [
        brep.add_edges(*edge, edge_tolerance)
        for edge in zip(curves, ranges, vertices, following(vertices), strict=True)
    ]
    return Ring(vertices, edges, curves, ranges)


def straight_sides(brep: Brep, wall: Wall, tolerances: tuple[float, float] = (JOIN, EXACT)) -> Sides:
    """`tolerances` are those of the vertices and of the level edges."""
    levels = range(len(wall.heights)) if any(wall.shifts) else (0, -1)
    sections = [(wall.section(level), wall.heights[level]) for level in levels]
    rings = [level_ring(brep, *section, *tolerances) for section in sections]
    shifts = wall.shifts if any(wall.shifts) else (0j, 0j)
    faces = []
    for index, (below, above) in enumerate(pairwise(rings)):
        (outline, height), shift = sections[index], shifts[index + 1] - shifts[index]
        rise = sections[index + 1][1] - height
        up, length = unit_vector(shift, rise), math.hypot(abs(shift), rise)
        rungs = [
            brep.add_edges(Straight(vector(curve.start, height), up), length, feet, heads)
            for curve, feet, heads in zip(outline.pattern, below.vertices, above.vertices, strict=True)
        ]
        layer = []
        for curve, lower, *sides in zip(
            outline.pattern, below.curves, below.edges, following(rungs), above.edges, rungs, strict=True
        ):
            if isinstance(curve, Line):
                layer.append(brep.add_patches(_side_plane(curve, height, shift, rise), sides))
            elif isinstance(curve, Arc) and not shift:
                surface = Cylinder(curve.center, curve.radius, curve.angle + min(curve.sweep, 0))
                border = parallelogram(complex(max(-curve.sweep, 0), height), curve.sweep, 1j * rise, length)
                layer.append(brep.add_patches(surface, sides, border, 1 if curve.sweep > 0 else -1))
            else:
                border = parallelogram(0j, parameter_range(curve), 1j * length, length)
                layer.append(brep.add_patches(Extrusion(lower, up), sides, border))
        faces.append(whole_loop(layer)[0])
    return Sides(faces, rings[0], rings[-1])


def _side_plane(side: Line, height: float, shift: complex, rise: float) -> Plane:
    """The plane through a line and the same line shifted and raised. It looks to the line's right."""
    along = (side.end - side.start) / side.length
    return Plane(
        vector(side.start, height), vector(along, 0), unit_vector(1j * along * (shift / along).imag, rise)
    )


def _twisted(brep: Brep, wall: Wall) -> Sides:
    outline = twistable(wall.outline)
    radius = outer_radius(outline)
    rings = [
        level_ring(brep, outline.moved(cmath.rect(1, turn)), height, LOOSE)
        for turn, height in zip(wall.turns, wall.heights, strict=True)
    ]
    faces = []
    for turns, heights, (below, above) in zip(
        pairwise(wall.turns), pairwise(wall.heights), pairwise(rings), strict=True
    ):
        path = screw(turns, heights, radius)
        helices = (
            SplineCurve(in_space(c.start * path.turn.poles, path.heights), path.turn.knots)
            for c in outline.pattern
        )
        rungs = [
            brep.add_edges(helix, 1.0, feet, heads, LOOSE)
            for helix, feet, heads in zip(helices, below.vertices, above.vertices, strict=True)
        ]
        layer = []
        for curve, *sides in zip(
            outline.pattern, below.edges, following(rungs), above.edges, rungs, strict=True
        ):
            surface, border = _helicoid(curve, path, turns)
            layer.append(brep.add_patches(surface, sides, border))
        faces.append(whole_loop(layer)[0])
    return Sides(faces, rings[0], rings[-1])


def _helicoid(curve: Curve, path: Screw, turns: tuple[float, float]) -> tuple[Surface, list[PCurve]]:
    """A twisted curve's surface, and its four sides on that."""
    if isinstance(curve, Arc):
        # The face is kept opposite the cylinder's seam.
        twist = turns[1] - turns[0]
        angle = math.pi - (curve.sweep + twist) / 2
        foot, up = complex(angle, path.heights[0]), complex(twist, path.heights[-1] - path.heights[0])
        return Cylinder(0, curve.radius, curve.angle + turns[0] - angle), parallelogram(
            foot, curve.sweep, up, 1
        )
    assert isinstance(curve, Spline)
    return SplineSurface(in_space(path.helicoid(curve), path.heights), curve.knots, path.turn.knots), SQUARE


def parallelogram(foot: complex, along: float, up: complex, rung_range: float) -> list[PCurve]:
    """The lower, last, upper and first side of a parallelogram over a surface's parameters."""
    head = foot + up
    return [
        straight_pcurve(foot, foot + along, abs(along)),
        straight_pcurve(foot + along, head + along, rung_range),
        straight_pcurve(head, head + along, abs(along)),
        straight_pcurve(foot, head, rung_range),
    ]


SQUARE = parallelogram(0j, 1, 1j, 1)
"""The four sides of a whole B-spline surface."""
