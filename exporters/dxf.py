"""DXF for cutting: one closed polyline of lines and arcs for each contour, and true circles.

A barrel gives one open polyline: the track of its roller, unrolled on the mean cylinder.
A shaft gives its turning profile.
"""

import math
import textwrap
from collections.abc import Iterator, Sequence

from ezdxf import colors, units
from ezdxf.document import Drawing
from ezdxf.filemanagement import new
from ezdxf.layouts.layout import Modelspace

from ..geometry.curves import Arc, Curve, Line, Spline
from ..model.design import Design
from ..model.omissions import left_out_of_drawing
from .drawing import Stroke, drawing, flat_parts
from .dxf_document import document_bytes, fixed_metadata
from .files import File


def dxf_files(design: Design) -> Iterator[File]:
    output, scale = design.spec.output, 1 / design.spec.unit_system.scale()
    for name, part in flat_parts(design).items():
        drawn = drawing(design, part, splines=output.dxf_curves == "splines")
        strokes = [Stroke(s.layer, tuple(c.moved(scale) for c in s.curves), s.closed) for s in drawn.strokes]
        with fixed_metadata():
            content = _content(strokes, output.dxf_version == "R12", design.spec.units == "inch")
        if missing := left_out_of_drawing(part.body, design.spec.unit_system):
            lines = textwrap.wrap(f"This file leaves out {missing}.", 200)
            content = "".join(f"999\n{line}\n" for line in lines).encode("cp1252") + content
        yield File(f"{name}.dxf", content, drawn.about, drawn.deviation, missing)


def _content(strokes: Sequence[Stroke], r12: bool, inches: bool) -> bytes:
    """The file in R2000, or in R12, which has no unit and no light polyline."""
    document = Drawing.new("R12") if r12 else new("R2000", units=units.IN if inches else units.MM)
    reach = max(abs(end) for stroke in strokes for curve in stroke.curves for end in (curve.start, curve.end))
    document.set_modelspace_vport(round(2.2 * reach, 3))
    for stroke in strokes:
        if stroke.layer not in document.layers:
            document.layers.add(stroke.layer, color=colors.GRAY)
        _add_stroke(document.modelspace(), stroke, r12)
    if not r12:
        return document_bytes(document)
    # FreeCAD 0.20 takes a layer "0" after SEQEND for the next code, and loses the entity that follows.
    # Neither that layer nor handles are needed in R12, but ezdxf has a switch only for the handles.
    document.header["$HANDLING"] = 0
    return document_bytes(document).replace(b"\nSEQEND\n  8\n0\n", b"\nSEQEND\n")


def _add_stroke(space: Modelspace, stroke: Stroke, r12: bool) -> None:
    layer = {"layer": stroke.layer}
    if circle := stroke.circle:
        space.add_circle(_xy(circle.center), circle.radius, layer)
    elif len(stroke.curves) == 1 or any(isinstance(curve, Spline) for curve in stroke.curves):
        for curve in stroke.curves:
            _add_curve(space, curve, layer)
    else:
        # Each corner is x, y, two line widths, and the bulge of the arc that starts there.
        corners = [
            (*_xy(curve.start), 0, 0, math.tan(curve.sweep / 4) if isinstance(curve, Arc) else 0)
            for curve in stroke.curves
        ]
        if not stroke.closed:
            corners.append((*_xy(stroke.curves[-1].end), 0, 0, 0))
        if r12:
            bulged = [(x, y, bulge) for x, y, _, _, bulge in corners]
            space.add_polyline2d(bulged, "xyb", close=stroke.closed, dxfattribs=layer)
        else:  # add_lwpolyline would copy all the corners again for each one that it adds
            space.add_lwpolyline([], close=stroke.closed, dxfattribs=layer).lwpoints.extend(corners)


def _add_curve(space: Modelspace, curve: Curve, layer: dict[str, str]) -> None:
    if isinstance(curve, Line):
        space.add_line(_xy(curve.start), _xy(curve.end), layer)
    elif isinstance(curve, Arc):
        first, last = sorted(map(math.degrees, (curve.angle, curve.angle + curve.sweep)))
        space.add_arc(_xy(curve.center), curve.radius, first % 360, last % 360, dxfattribs=layer)
    else:
        poles = [(*_xy(pole), 0) for pole in curve.poles.tolist()]
        space.add_open_spline(poles, curve.degree, curve.knots.tolist(), layer)


def _xy(point: complex) -> tuple[float, float]:
    return float(point.real), float(point.imag)
