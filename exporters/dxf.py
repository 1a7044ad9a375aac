"""DXF for cutting: one closed polyline of lines and arcs for each contour, and true circles.

A barrel gives one open polyline: the track of its roller, unrolled on the mean cylinder.
A shaft gives its turning profile.
"""

import math
import textwrap
from collections.abc import Iterator

from ..geometry.curves import Arc, Curve, Line, Spline
from ..model.design import Design
from ..model.omissions import left_out_of_drawing
from .drawing import Stroke, drawing
from .dxf_document import Entity, r12, r2000
from .files import File


def dxf_files(design: Design) -> Iterator[File]:
    output, scale = design.spec.output, 1 / design.spec.unit_system.scale()
    old = output.dxf_version == "R12"
    for name, part in design.parts.items():
        drawn = drawing(design, part, splines=output.dxf_curves == "splines")
        strokes = [Stroke(s.layer, tuple(c.moved(scale) for c in s.curves), s.closed) for s in drawn.strokes]
        entities = [entity for stroke in strokes for entity in _entities(stroke, old)]
        reach = max(abs(end) for s in strokes for curve in s.curves for end in (curve.start, curve.end))
        content = r12(entities, reach) if old else r2000(entities, reach, design.spec.units == "inch")
        if missing := left_out_of_drawing(part.body, design.spec.unit_system):
            lines = textwrap.wrap(f"This file leaves out {missing}.", 200)
            content = "".join(f"999\n{line}\n" for line in lines).encode("cp1252") + content
        yield File(f"{name}.dxf", content, drawn.about, drawn.deviation, missing)


def _entities(stroke: Stroke, old: bool) -> list[Entity]:
    """`old` is for R12, which has no light polyline."""
    layer, closed = stroke.layer, int(stroke.closed)
    if circle := stroke.circle:
        return [Entity("CIRCLE", layer, _circle(circle))]
    if len(stroke.curves) == 1 or any(isinstance(curve, Spline) for curve in stroke.curves):
        return [_curve(curve, layer) for curve in stroke.curves]
    corners = [(c.start, f"42={math.tan(c.sweep / 4)}" if isinstance(c, Arc) else "") for c in stroke.curves]
    if not closed:
        corners.append((stroke.curves[-1].end, ""))
    if old:
        vertices = (Entity("VERTEX", layer, f"{_point(corner)} {bulge} 70=0") for corner, bulge in corners)
        return [
            Entity("POLYLINE", layer, f"66=1 {_point(0j)} 70={closed}"),
            *vertices,
            Entity("SEQEND", layer),
        ]
    tags = " ".join(f"10={corner.real} 20={corner.imag} {bulge}" for corner, bulge in corners)
    return [Entity("LWPOLYLINE", layer, f"100=AcDbPolyline 90={len(corners)} 70={closed} {tags}")]


def _curve(curve: Curve, layer: str) -> Entity:
    if isinstance(curve, Line):
        return Entity("LINE", layer, f"100=AcDbLine {_point(curve.start)} {_point(curve.end, 11)}")
    if isinstance(curve, Arc):
        first, last = sorted(map(math.degrees, (curve.angle, curve.angle + curve.sweep)))
        return Entity("ARC", layer, f"{_circle(curve)} 100=AcDbArc 50={first % 360} 51={last % 360}")
    tags = [
        f"100=AcDbSpline 70=0 71={curve.degree} 72={len(curve.knots)} 73={len(curve.poles)} 74=0",
        *(f"40={knot}" for knot in curve.knots.tolist()),
        *map(_point, curve.poles.tolist()),
    ]
    return Entity("SPLINE", layer, " ".join(tags))


def _circle(arc: Arc) -> str:
    return f"100=AcDbCircle {_point(arc.center)} 40={arc.radius}"


def _point(point: complex, code: int = 10) -> str:
    return f"{code}={point.real} {code + 10}={point.imag} {code + 20}=0.0"
