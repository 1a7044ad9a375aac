"""SVG at true scale, seen from +Z. One user unit is a millimetre."""

import math
import re
from collections.abc import Iterator
from html import escape

import numpy as np

from ..geometry.curves import Arc
from ..geometry.fitting import chord_parameters
from ..model.design import Design
from ..model.omissions import left_out_of_drawing
from .drawing import CUT, Stroke, drawing, flat_parts
from .files import File

MARGIN = 1


def svg_files(design: Design) -> Iterator[File]:
    for name, part in flat_parts(design).items():
        drawn = drawing(design, part)
        curves = [curve for stroke in drawn.strokes for curve in stroke.curves]
        points = np.concatenate([curve.point(chord_parameters(curve, 0.05)) for curve in curves])
        left, top = math.floor(points.real.min()) - MARGIN, math.floor(-points.imag.max()) - MARGIN
        width = math.ceil(points.real.max()) + MARGIN - left
        height = math.ceil(-points.imag.min()) + MARGIN - top
        title = f"{design.spec.name}: {name}" if design.spec.name else name
        title = escape(re.sub(r"[\x00-\x1f\ud800-\udfff\ufffe\uffff]", " ", title))
        lines = [
            '<?xml version="1.0" encoding="UTF-8"?>',
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}mm" height="{height}mm" '
            f'viewBox="{left} {top} {width} {height}">',
            f"<title>{title}</title>",
        ]
        if missing := left_out_of_drawing(part.body, design.spec.unit_system):
            lines.append(f"<desc>This file leaves out {escape(missing)}.</desc>")
        for layer in dict.fromkeys(stroke.layer for stroke in drawn.strokes):
            label, color = ("CUT", "#000000") if layer == CUT else (layer, "#0000ff")
            lines.append(f'<g id="{label}" fill="none" stroke="{color}" stroke-width="0.1">')
            lines += [*(_path(stroke) for stroke in drawn.strokes if stroke.layer == layer), "</g>"]
        yield File(
            f"{name}.svg", "\n".join([*lines, "</svg>", ""]).encode(), drawn.about, drawn.deviation, missing
        )


def _path(stroke: Stroke) -> str:
    """Arcs are split into quarters at most, since rounding moves the centre of a half circle far."""
    steps = [f"M{_xy(stroke.curves[0].start)}"]
    for curve in stroke.curves:
        if isinstance(curve, Arc):
            count = math.ceil(abs(curve.sweep) / (math.pi / 2))
            arc = f"A{curve.radius:.6f} {curve.radius:.6f} 0 0 {int(curve.sweep < 0)}"
            steps += [f"{arc} {_xy(curve.point((index + 1) / count))}" for index in range(count)]
        else:
            steps.append(f"L{_xy(curve.end)}")
    return f'<path d="{" ".join(steps)}{" Z" if stroke.closed else ""}"/>'


def _xy(point: complex) -> str:
    return f"{point.real:.6f} {-point.imag:.6f}"
