"""Curves as the kernel's geometry, and edges that share their vertices."""

from collections.abc import Iterable

import numpy as np
from OCP.BRep import BRep_Builder
from OCP.Geom import Geom_BSplineCurve, Geom_Circle, Geom_Curve, Geom_Line
from OCP.gp import gp_Ax1, gp_Ax2, gp_Dir, gp_Pnt
from OCP.TColgp import TColgp_Array1OfPnt
from OCP.TColStd import TColStd_Array1OfInteger, TColStd_Array1OfReal
from OCP.TopoDS import TopoDS_Edge, TopoDS_Shape, TopoDS_Vertex, TopoDS_Wire

from ...geometry.arrays import Points, Reals
from ...geometry.curves import Arc, Curve, Line
from ...geometry.outlines import JOIN, Outline

BUILDER = BRep_Builder()
Z_AXIS = gp_Ax1(gp_Pnt(), gp_Dir(0, 0, 1))
EXACT = 1e-7


def point(plane: complex, height: float) -> gp_Pnt:
    return gp_Pnt(plane.real, plane.imag, height)


def knot_arrays(knots: Reals) -> tuple[TColStd_Array1OfReal, TColStd_Array1OfInteger]:
    """A full knot vector as the kernel wants it: distinct values, and how often each occurs."""
    distinct, counts = np.unique(knots, return_counts=True)
    values, repeats = TColStd_Array1OfReal(1, len(distinct)), TColStd_Array1OfInteger(1, len(distinct))
    for index, (value, count) in enumerate(zip(distinct.tolist(), counts.tolist(), strict=True), 1):
        values.SetValue(index, value)
        repeats.SetValue(index, count)
    return values, repeats


def spline_curve(poles: Points, heights: Reals, knots: Reals) -> Geom_BSplineCurve:
    array = TColgp_Array1OfPnt(1, len(poles))
    for index, (pole, height) in enumerate(zip(poles.tolist(), heights.tolist(), strict=True), 1):
        array.SetValue(index, point(pole, height))
    return Geom_BSplineCurve(array, *knot_arrays(knots), len(knots) - len(poles) - 1)


def span(curve: Curve) -> float:
    """The kernel's parameter at the end of a curve. It is 0 at the start."""
    return curve.length if isinstance(curve, Line) else abs(curve.sweep) if isinstance(curve, Arc) else 1.0


def geometry(curve: Curve, height: float) -> Geom_Curve:
    if isinstance(curve, Line):
        along = curve.end - curve.start
        return Geom_Line(point(curve.start, height), gp_Dir(along.real, along.imag, 0))
    if isinstance(curve, Arc):
        axis, ray = gp_Dir(0, 0, np.sign(curve.sweep)), gp_Dir(np.cos(curve.angle), np.sin(curve.angle), 0)
        return Geom_Circle(gp_Ax2(point(curve.center, height), axis, ray), curve.radius)
    return spline_curve(curve.poles, np.full(len(curve.poles), height), curve.knots)


def vertex(plane: complex, height: float, tolerance: float = JOIN) -> TopoDS_Vertex:
    made = TopoDS_Vertex()
    BUILDER.MakeVertex(made, point(plane, height), tolerance)
    return made


def edge(
    curve: Geom_Curve, last: float, start: TopoDS_Vertex, end: TopoDS_Vertex, tolerance: float = EXACT
) -> TopoDS_Edge:
    made = TopoDS_Edge()
    BUILDER.MakeEdge(made, curve, tolerance)
    BUILDER.Add(made, start)
    BUILDER.Add(made, end.Reversed())
    BUILDER.Range(made, 0.0, last)
    return made


def wire(edges: Iterable[TopoDS_Shape]) -> TopoDS_Wire:
    made = TopoDS_Wire()
    BUILDER.MakeWire(made)
    for one in edges:
        BUILDER.Add(made, one)
    made.Closed(True)
    return made


def ring(
    outline: Outline, height: float, tolerance: float = JOIN
) -> tuple[list[TopoDS_Vertex], list[TopoDS_Edge]]:
    """The vertices and edges of an outline at a height. Edge i starts at vertex i."""
    pattern = [(geometry(curve, height), span(curve)) for curve in outline.pattern]
    starts = np.outer(outline.turns, [curve.start for curve in outline.pattern]).ravel()
    vertices = [vertex(start, height, tolerance) for start in starts.tolist()]
    edges: list[TopoDS_Edge] = []
    for angle in np.angle(outline.turns).tolist():
        for curve, last in pattern:
            start, end = vertices[len(edges)], vertices[(len(edges) + 1) % len(vertices)]
            edges.append(edge(curve.Rotated(Z_AXIS, angle), last, start, end))
    return vertices, edges
