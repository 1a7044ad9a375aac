"""A Barrel as a solid: true cylinders and B-spline walls on shared edges, with no booleans and no sewing."""

import cmath
import math
from collections.abc import Sequence
from typing import NamedTuple

import cadquery
from OCP.Geom import Geom_BSplineSurface, Geom_CylindricalSurface, Geom_Line, Geom_Surface
from OCP.Geom2d import Geom2d_BSplineCurve, Geom2d_Curve, Geom2d_Line
from OCP.gp import gp_Ax3, gp_Dir, gp_Dir2d, gp_Pnt, gp_Pnt2d
from OCP.TColgp import TColgp_Array1OfPnt2d, TColgp_Array2OfPnt
from OCP.TopoDS import TopoDS_Edge, TopoDS_Face, TopoDS_Shape, TopoDS_Vertex

from ...geometry.arrays import Reals
from ...geometry.bodies import Barrel
from ...geometry.curves import Spline
from ...geometry.grooves import Flank, Groove
from ...geometry.walls import Rim
from .edges import BUILDER, EXACT, edge, knot_arrays, point, ring, spline_curve, vertex, wire
from .stack import closed_solid, stack_faces


class Loop(NamedTuple):
    """Edges that run once round a cylinder, counter-clockwise from the seam, with their curves on it."""

    start: TopoDS_Vertex
    height: float
    edges: list[TopoDS_Edge]
    traces: list[Geom2d_Curve]


def barrel_solid(body: Barrel) -> cadquery.Solid:
    groove, outside = body.groove, body.outside
    lower, lower_floor, lower_lip = _wall(groove, groove.lower)
    upper, upper_floor, upper_lip = _wall(groove, groove.upper)
    ends = []
    for height in (outside.bottom, outside.top):
        (start,), edges = ring(outside.outline, height)
        ends.append(Loop(start, height, edges, [_line(1j * height, 1)]))
    cylinders = [
        _cylinder(groove, groove.outer_radius, ends[0], lower_lip),
        _cylinder(groove, groove.floor_radius, lower_floor, upper_floor),
        _cylinder(groove, groove.outer_radius, upper_lip, ends[1]),
    ]
    rims = {Rim(outside, False): wire(ends[0].edges), Rim(outside, True): wire(ends[1].edges)}
    solid = closed_solid(
        [*cylinders, *(face.Reversed() for face in lower), *upper, *stack_faces(body.blank, rims)]
    )
    return cadquery.Solid(solid)


def _wall(groove: Groove, flanks: Sequence[Flank]) -> tuple[list[TopoDS_Face], Loop, Loop]:
    """A wall's faces, which look along -Z, and its loops on the floor and on the outside."""
    tolerance, count = groove.tolerance, len(flanks)
    corners, loops = [], []
    for column, traces in ((0, [f.floor for f in flanks]), (-1, [f.lip for f in flanks])):
        rows = [flank.poles[:, column] for flank in flanks]
        starts = [vertex(complex(*row[0, :2]), row[0, 2], tolerance) for row in rows]
        edges = [
            _edge(row, flanks[i].knots, starts[i], starts[(i + 1) % count], tolerance)
            for i, row in enumerate(rows)
        ]
        corners.append(starts)
        loops.append(
            Loop(starts[0], rows[0][0, 2], edges, [_trace(t.moved(1, -groove.seam)) for t in traces])
        )
    rungs = [
        _edge(flank.poles[0], flank.depth_knots, inner, outer, EXACT)
        for flank, inner, outer in zip(flanks, *corners, strict=True)
    ]
    faces = []
    for index, flank in enumerate(flanks):
        face = _face(_surface(flank))
        floor, lip, first, last = (
            loops[0].edges[index],
            loops[1].edges[index],
            rungs[index],
            rungs[(index + 1) % count],
        )
        for side, origin, heading in ((floor, 0, 1), (last, 1, 1j), (lip, 1j, 1), (first, 0, 1j)):
            BUILDER.UpdateEdge(side, _line(origin, heading), face, EXACT)
        BUILDER.Add(face, wire([floor, last, lip.Reversed(), first.Reversed()]))
        faces.append(face)
    return faces, loops[0], loops[1]


def _cylinder(groove: Groove, radius: float, below: Loop, above: Loop) -> TopoDS_Shape:
    """The face of a cylinder between two loops. It looks outward."""
    ray, up = cmath.rect(1, groove.seam), gp_Dir(0, 0, 1)
    face = _face(Geom_CylindricalSurface(gp_Ax3(gp_Pnt(), up, gp_Dir(ray.real, ray.imag, 0)), radius))
    for loop in (below, above):
        for one, trace in zip(loop.edges, loop.traces, strict=True):
            BUILDER.UpdateEdge(one, trace, face, EXACT)
    line = Geom_Line(point(radius * ray, below.height), up)
    seam = edge(line, above.height - below.height, below.start, above.start)
    foot = 1j * below.height
    BUILDER.UpdateEdge(seam, _line(foot + math.tau, 1j), _line(foot, 1j), face, EXACT)
    BUILDER.Add(
        face, wire([*below.edges, seam, *(one.Reversed() for one in above.edges[::-1]), seam.Reversed()])
    )
    return face


def _face(surface: Geom_Surface) -> TopoDS_Face:
    face = TopoDS_Face()
    BUILDER.MakeFace(face, surface, EXACT)
    return face


def _edge(
    poles: Reals, knots: Reals, start: TopoDS_Vertex, end: TopoDS_Vertex, tolerance: float
) -> TopoDS_Edge:
    return edge(spline_curve(poles[:, 0] + 1j * poles[:, 1], poles[:, 2], knots), 1.0, start, end, tolerance)


def _surface(flank: Flank) -> Geom_BSplineSurface:
    poles = TColgp_Array2OfPnt(1, flank.poles.shape[0], 1, flank.poles.shape[1])
    for i, row in enumerate(flank.poles.tolist(), 1):
        for j, pole in enumerate(row, 1):
            poles.SetValue(i, j, gp_Pnt(*pole))
    (along, along_repeats), (outward, outward_repeats) = (
        knot_arrays(flank.knots),
        knot_arrays(flank.depth_knots),
    )
    return Geom_BSplineSurface(poles, along, outward, along_repeats, outward_repeats, *flank.degrees)


def _trace(spline: Spline) -> Geom2d_BSplineCurve:
    poles = TColgp_Array1OfPnt2d(1, len(spline.poles))
    for index, pole in enumerate(spline.poles.tolist(), 1):
        poles.SetValue(index, gp_Pnt2d(pole.real, pole.imag))
    return Geom2d_BSplineCurve(poles, *knot_arrays(spline.knots), spline.degree)


def _line(origin: complex, heading: complex) -> Geom2d_Line:
    return Geom2d_Line(gp_Pnt2d(origin.real, origin.imag), gp_Dir2d(heading.real, heading.imag))
