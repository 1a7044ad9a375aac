"""The faces of a twisted wall: helicoids and cylinders on shared edges, made for one pattern and rotated."""

import cmath
from itertools import pairwise

import numpy as np
from OCP.Geom import Geom_BSplineSurface, Geom_CylindricalSurface, Geom_Surface
from OCP.Geom2d import Geom2d_BSplineCurve, Geom2d_Curve
from OCP.gp import gp_Ax3, gp_Dir, gp_Pnt, gp_Pnt2d
from OCP.TColgp import TColgp_Array1OfPnt2d, TColgp_Array2OfPnt
from OCP.TopoDS import TopoDS_Face, TopoDS_Shape

from ...geometry.curves import Arc, Curve, Spline
from ...geometry.outlines import JOIN
from ...geometry.twisting import STRAY, Screw, outer_radius, screw, twistable
from ...geometry.walls import Wall
from .edges import BUILDER, EXACT, Z_AXIS, edge, knot_arrays, point, ring, span, spline_curve, wire

LOOSE = STRAY + JOIN
"""How far a helical edge may lie from the faces on either side."""


def twisted_sides(wall: Wall) -> tuple[list[TopoDS_Shape], TopoDS_Shape, TopoDS_Shape]:
    """A wall's faces, which look out of its outline, and its bottom and top wires."""
    outline = twistable(wall.outline)
    radius, angles = outer_radius(outline), np.angle(outline.turns).tolist()
    rings = [
        ring(outline.moved(cmath.rect(1, turn)), height, LOOSE)
        for turn, height in zip(wall.turns, wall.heights, strict=True)
    ]
    faces: list[TopoDS_Shape] = []
    for turns, heights, ((feet, below), (heads, above)) in zip(
        pairwise(wall.turns), pairwise(wall.heights), pairwise(rings), strict=True
    ):
        path = screw(turns, heights, radius)
        helices = [
            spline_curve(curve.start * path.turn.poles, path.heights, path.turn.knots)
            for curve in outline.pattern
        ]
        patches = [_patch(curve, path, turns) for curve in outline.pattern]
        copies = [(angle, index) for angle in angles for index in range(len(patches))]
        rungs = [
            edge(helices[index].Rotated(Z_AXIS, angle), 1.0, foot, head, LOOSE)
            for (angle, index), foot, head in zip(copies, feet, heads, strict=True)
        ]
        for (angle, index), *sides in zip(copies, below, [*rungs[1:], rungs[0]], above, rungs, strict=True):
            (surface, traces), face = patches[index], TopoDS_Face()
            BUILDER.MakeFace(face, surface.Rotated(Z_AXIS, angle), EXACT)
            for side, trace in zip(sides, traces, strict=True):
                BUILDER.UpdateEdge(side, trace, face, EXACT)
            BUILDER.Add(face, wire([sides[0], sides[1], sides[2].Reversed(), sides[3].Reversed()]))
            faces.append(face)
    return faces, wire(rings[0][1]), wire(rings[-1][1])


def _patch(curve: Curve, path: Screw, turns: tuple[float, float]) -> tuple[Geom_Surface, list[Geom2d_Curve]]:
    """A twisted curve's surface, and on it the lower, the last, the upper and the first edge."""
    surface: Geom_Surface
    if isinstance(curve, Arc):
        # The face is kept opposite the cylinder's seam.
        twist = turns[1] - turns[0]
        ray = -cmath.rect(1, curve.angle + turns[0] + (curve.sweep + twist) / 2)
        axes = gp_Ax3(gp_Pnt(), gp_Dir(0, 0, 1), gp_Dir(ray.real, ray.imag, 0))
        surface = Geom_CylindricalSurface(axes, curve.radius)
        foot = complex(np.pi - (curve.sweep + twist) / 2, path.heights[0])
        head = complex(foot.real + twist, path.heights[-1])
    else:
        assert isinstance(curve, Spline)
        surface, foot, head = _helicoid(curve, path), 0j, 1j
    last = span(curve)
    return surface, [
        _trace(foot, foot + last, last),
        _trace(foot + last, head + last, 1),
        _trace(head, head + last, last),
        _trace(foot, head, 1),
    ]


def _helicoid(curve: Spline, path: Screw) -> Geom_BSplineSurface:
    poles = TColgp_Array2OfPnt(1, len(curve.poles), 1, len(path.heights))
    for i, row in enumerate(path.helicoid(curve).tolist(), 1):
        for j, (pole, height) in enumerate(zip(row, path.heights.tolist(), strict=True), 1):
            poles.SetValue(i, j, point(pole, height))
    (along, along_repeats), (up, up_repeats) = knot_arrays(curve.knots), knot_arrays(path.turn.knots)
    return Geom_BSplineSurface(poles, along, up, along_repeats, up_repeats, curve.degree, path.turn.degree)


def _trace(start: complex, end: complex, last: float) -> Geom2d_BSplineCurve:
    """A straight run over a surface's parameters, as its own goes from 0 to `last`."""
    poles = TColgp_Array1OfPnt2d(1, 2)
    for index, pole in enumerate((start, end), 1):
        poles.SetValue(index, gp_Pnt2d(pole.real, pole.imag))
    return Geom2d_BSplineCurve(poles, *knot_arrays(np.array([0.0, 0, last, last])), 1)
