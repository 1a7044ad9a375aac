"""A cam's outline from a DXF drawing."""

import numpy as np

from ...geometry.arrays import Points
from ...geometry.cams.recovery import turns
from ...geometry.crossings import self_crossings
from ...geometry.curves import Arc, Curve, Line
from ...geometry.motion.scatter import common_step
from ...geometry.outlines import Outline, encloses
from ...geometry.tracing.dxf import Drawing, read_drawing
from ...geometry.tracing.loops import Loop, loops
from ...inputs.errors import InputError
from ...inputs.parameters import LONGEST
from ...model.builder import DesignBuilder
from .profile_keys import Profile
from .profile_points import ProfileOutline, outline_through, rounding_error

GAP = 0.05
"""Ends that are closer than this many millimetres are joined, unless `resolution` is given."""

MANY_SIDES = 36


def drawn_outline(builder: DesignBuilder, keys: Profile) -> ProfileOutline:
    """Read the largest closed loop of a DXF drawing as the cam, and move its axis to the origin."""
    name, units = keys.file.name, builder.units
    drawing = read_drawing(keys.file, units.scale())
    found, loose = loops(drawing.curves, keys.resolution or GAP)
    framed = len(found) > 1 and _is_frame(found)
    while len(found) > 1 and _is_frame(found):
        found = found[1:]
    _refuse_open(builder, name, drawing, found[0] if found else None, loose)
    cam, corners = found[0], found[0].outline.polygon(0.01)
    if np.ptp(corners.real) + np.ptp(corners.imag) > LONGEST:
        raise InputError(name, "has an outline that is too large. Check the drawing's unit.")
    if crossings := self_crossings(cam.outline, 0.002):
        place = crossings[0][0]
        at = _place(drawing, cam.outline.curves[int(place) % len(cam.outline.curves)].point(place % 1))
        raise InputError(name, f"has an outline that crosses itself at {at}. Trim it there.")
    holes = [
        loop.outline
        for loop in found[1:]
        if all(encloses(corners, point) for point in loop.outline.polygon(0.1)[::3])
        and loop.area < 0.999 * cam.area
    ]
    axis, source = _axis(keys, holes, drawing.scale / units.scale())
    if not encloses(corners, axis):
        middle = corners.mean() / drawing.scale
        raise InputError(
            "profile.center",
            f"the axis at {_place(drawing, axis)}, {source}, is outside the outline in {name}. Give the "
            f"axis as drawn, such as profile.center = [{middle.real:.6g}, {middle.imag:.6g}].",
        )
    unit = f"in {drawing.unit}" if drawing.unit else f"taken as {units.label()}, since it names no unit"
    said = (
        f"{name} is {unit}. The cam is its largest closed loop{' within the frame' * framed}. "
        f"The axis is {source}, at {_place(drawing, axis)}."
    )
    closed = f" Gaps of up to {units.show(cam.gap)} are closed." if cam.gap > 1e-4 else ""
    builder.passes("profile.file", said + closed)
    _check_holes(builder, name, [hole.moved(shift=-axis) for hole in holes])
    outline, deviation = cam.outline.moved(shift=-axis), 0.0
    if _is_faceted(outline):
        points = np.array([curve.start for curve in outline.curves])
        step = common_step(np.r_[points.real + axis.real, points.imag + axis.imag] / drawing.scale)
        outline, deviation = outline_through(
            builder, name, points, None, rounding_error(step * drawing.scale)
        )
    return ProfileOutline(outline, bool(drawing.unit), deviation)


def _is_faceted(outline: Outline) -> bool:
    """Whether it is many lines that mostly turn only a little, and so stand for a curve."""
    curves = outline.curves
    straight = len(curves) >= MANY_SIDES and all(isinstance(curve, Line) for curve in curves)
    return straight and bool(np.median(np.abs(turns(outline))) < 0.18)


def _is_frame(found: list[Loop]) -> bool:
    """Whether the largest loop is an upright rectangle, as large as a sheet of paper, round another."""
    outer = found[0].outline
    if not all(map(_is_upright, outer.curves)):
        return False
    corners = outer.polygon(1)
    large = min(np.ptp(corners.real), np.ptp(corners.imag)) > 130
    return bool(large and any(encloses(corners, loop.outline.curves[0].start) for loop in found[1:]))


def _refuse_open(
    builder: DesignBuilder, name: str, drawing: Drawing, cam: Loop | None, loose: Points
) -> None:
    """Raise InputError if the cam's outline has a gap. Otherwise its bore would be taken for the cam."""
    if cam and not _surrounded(drawing, cam.outline):
        return
    if len(loose) < 2:
        raise InputError(name, "has no closed outline of lines, arcs, polylines, splines or ellipses.")
    apart = abs(loose[:500, None] - loose[:500]) + np.diag(np.full(len(loose[:500]), np.inf))
    gap, at = float(apart.min()), _place(drawing, loose[apart.min(axis=1).argmin()])
    bridge = f", or set {builder.units.at_least('profile.resolution', 1.05 * gap)}" if gap < 0.9 else ""
    raise InputError(
        name,
        f"has an outline that is open by {builder.units.show(gap)} at {at}. Close it in the drawing{bridge}.",
    )


def _surrounded(drawing: Drawing, outline: Outline) -> bool:
    """Whether other curves run most of the way round an outline. Upright lines may be a frame."""
    corners = outline.polygon(0.01)
    middle, seen = corners.mean(), np.zeros(72, bool)
    reach = abs(corners - middle).max()
    for curve in drawing.curves:
        rays = curve.point(np.linspace(0, 1, 150)) - middle
        if abs(rays).min() > 1.01 * reach and not _is_upright(curve):
            seen[(np.angle(rays) / np.pi * 36 + 72).astype(int) % 72] = True
    return bool(seen.mean() > 0.6)


def _is_upright(curve: Curve) -> bool:
    along = curve.end - curve.start
    return isinstance(curve, Line) and min(abs(along.real), abs(along.imag)) < 1e-6


def _axis(keys: Profile, holes: list[Outline], per_unit: float) -> tuple[complex, str]:
    """The cam's axis in the drawing, in mm, and words for how it was found.

    A bore with a keyway or a flat counts as a circle if its arcs make more than half of one.
    """
    if keys.center:
        return complex(*keys.center) * per_unit, "profile.center"
    bores = []
    for hole in holes:
        arcs = [curve for curve in hole.curves if isinstance(curve, Arc)]
        for arc in arcs[:50]:
            same = (a for a in arcs if abs(a.center - arc.center) + abs(a.radius - arc.radius) < 1e-3)
            if sum(abs(a.sweep) for a in same) > 3.5:
                bores.append((arc.radius, arc.center))
    if bores:
        return max(bores, key=lambda bore: bore[0])[1], "the centre of the largest circle within it"
    return 0j, "the drawing's origin"


def _place(drawing: Drawing, point: complex) -> str:
    x, y = (round(value / drawing.scale, 4) + 0.0 for value in (point.real, point.imag))
    return f"({x:.8g}, {y:.8g})"


def _check_holes(builder: DesignBuilder, name: str, holes: list[Outline]) -> None:
    """The part gets its holes from the design's keys, so name those of the drawing that it lacks."""
    spec, units, missing = builder.spec, builder.units, []
    bore, bolts = (getattr(spec, key, None) for key in ("bore", "bolt_circle"))
    shaped = getattr(spec, "keyway", False) or getattr(spec, "d_flat", None)
    for hole in holes:
        corners = hole.polygon(1e-4)
        if encloses(corners, 0j):
            across = 2 * (hole.circle.radius if hole.circle else float(np.median(abs(corners))))
            if not bore or abs(bore - across) > 0.01:
                missing.append(f"a bore (set bore = {across / units.scale():.6g})")
            if np.ptp(abs(corners)) > 0.01 and not shaped:
                missing.append("a keyway or flat in the bore (see keyway and d_flat)")
        elif not (bolts and hole.circle and min(abs(hole.circle.center - at) for at in bolts.centers) < 0.01):
            middle = hole.circle.center if hole.circle else corners.mean()
            missing.append(f"a hole {units.show(abs(middle))} from the axis (see bolt_circle)")
    if missing:
        listed = "; ".join(list(dict.fromkeys(missing))[:6])
        builder.warns("profile.holes", f"Only the outline is taken from {name}. The part lacks {listed}.")
