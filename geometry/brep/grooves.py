"""The outside of a barrel: true cylinders, and the B-spline walls of its groove."""

import cmath
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..arrays import Indices
from ..grooves import Flank, Groove
from ..walls import Wall
from .surfaces import (
    Cylinder,
    PCurve,
    SplineCurve,
    SplineSurface,
    Straight,
    spline_pcurve,
    straight_pcurve,
    vector,
)
from .topology import Brep, following
from .walls import SQUARE, Sides, level_ring


class _Loop(NamedTuple):
    """Edges that run once round a cylinder, counter-clockwise from the seam, with their curves on it."""

    vertices: list[Indices]
    height: float
    edges: list[Indices]
    pcurves: Sequence[PCurve]


def grooved_sides(brep: Brep, outside: Wall, groove: Groove) -> Sides:
    """The faces of the round wall `outside` once the groove is cut in it."""
    lower, lower_floor, lower_lip = _wall(brep, groove, groove.lower)
    upper, upper_floor, upper_lip = _wall(brep, groove, groove.upper)
    rings = [level_ring(brep, outside.outline, height) for height in outside.heights]
    bottom, top = (
        _Loop(ring.vertices, z, ring.edges, [straight_pcurve(1j * z, math.tau + 1j * z, math.tau)])
        for ring, z in zip(rings, outside.heights, strict=True)
    )
    cylinders = [
        _cylinder(brep, groove.seam, groove.outer_radius, bottom, lower_lip),
        _cylinder(brep, groove.seam, groove.floor_radius, lower_floor, upper_floor),
        _cylinder(brep, groove.seam, groove.outer_radius, upper_lip, top),
    ]
    return Sides([*cylinders, *(-face for face in lower), *upper], rings[0], rings[1])


def _wall(brep: Brep, groove: Groove, flanks: Sequence[Flank]) -> tuple[list[Indices], _Loop, _Loop]:
    """A groove wall's faces, which look along -Z, and its loops on the floor and on the outside."""
    loops = []
    for column, unrolled in ((0, [f.floor for f in flanks]), (-1, [f.lip for f in flanks])):
        rows = [flank.poles[:, column] for flank in flanks]
        starts = [brep.add_vertices(tuple(row[0].tolist()), 1, groove.tolerance) for row in rows]
        edges = [
            brep.add_edges(SplineCurve(row, flank.knots), 1.0, start, end, groove.tolerance)
            for row, flank, start, end in zip(rows, flanks, starts, following(starts), strict=True)
        ]
        pcurves = [spline_pcurve(curve.moved(1, -groove.seam)) for curve in unrolled]
        loops.append(_Loop(starts, rows[0][0, 2], edges, pcurves))
    floor, lip = loops
    rungs = [
        brep.add_edges(SplineCurve(flank.poles[0], flank.depth_knots), 1.0, inner, outer)
        for flank, inner, outer in zip(flanks, floor.vertices, lip.vertices, strict=True)
    ]
    faces = [
        brep.add_patches(SplineSurface(flank.poles, flank.knots, flank.depth_knots), sides, SQUARE)
        for flank, *sides in zip(flanks, floor.edges, following(rungs), lip.edges, rungs, strict=True)
    ]
    return faces, floor, lip


def _cylinder(brep: Brep, seam_angle: float, radius: float, below: _Loop, above: _Loop) -> Indices:
    """The face of a cylinder between two loops. It looks outward."""
    surface = Cylinder(0, radius, seam_angle)
    for loop in (below, above):
        for edge, pcurve in zip(loop.edges, loop.pcurves, strict=True):
            brep.lay(edge, surface, pcurve)
    rise, foot, head = above.height - below.height, 1j * below.height, 1j * above.height
    line = Straight(vector(cmath.rect(radius, seam_angle), below.height), (0, 0, 1))
    seam = brep.add_edges(line, rise, below.vertices[0], above.vertices[0])
    brep.lay(seam, surface, *(straight_pcurve(foot + angle, head + angle, rise) for angle in (math.tau, 0)))
    edges = [*below.edges, seam, *(-edge for edge in above.edges[::-1]), -seam]
    return brep.add_faces(surface, [np.array(edges).T])
