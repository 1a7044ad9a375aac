"""What the flat files hold: a part's contours as they are cut, and its reference curves."""

import re
from dataclasses import dataclass

from ..geometry.bodies import Body
from ..geometry.curves import Arc, Curve, Line
from ..geometry.distances import chain_distances, distances
from ..geometry.fitting import fit_arcs
from ..geometry.machining.offset import offset
from ..geometry.outlines import Outline, area
from ..geometry.shafts import TurningProfile
from ..geometry.walls import Wall
from ..inputs.errors import InputError
from ..model.design import Design, Part
from ..model.omissions import has_flat_files
from .deviation import along_curves

CUT = "0"


@dataclass(frozen=True)
class Stroke:
    """A chain of curves on a layer."""

    layer: str
    curves: tuple[Curve, ...]
    closed: bool = True

    @property
    def circle(self) -> Arc | None:
        first = self.curves[0]
        return first if self.closed and len(self.curves) == 1 and isinstance(first, Arc) else None


@dataclass(frozen=True)
class Drawing:
    """In millimetres. `deviation` is from the part, or with a kerf from its exact offset."""

    strokes: list[Stroke]
    about: str
    deviation: float


def flat_parts(design: Design) -> dict[str, Part]:
    """The parts that have flat files, by name."""
    return {name: part for name, part in design.parts.items() if has_flat_files(part.body)}


def drawing(design: Design, part: Part, splines: bool = False) -> Drawing:
    """The flat drawing of one of `flat_parts`, in lines and arcs alone unless `splines` is set."""
    output, units, tolerance = design.spec.output, design.spec.unit_system, design.tolerances.cut
    views = part.body.views()
    if views.unrolled:
        if output.kerf:
            raise InputError("output.kerf", "a barrel's track is not a contour to cut out. Remove it.")
        exact = tuple(views.unrolled.groove.track.curves)
        track = exact if splines else tuple(arc for curve in exact for arc in fit_arcs(curve, tolerance))
        deviation = float(chain_distances(exact, along_curves(track)).max())
        return Drawing([Stroke(CUT, track, closed=False)], "The roller's track, unrolled", deviation)
    if views.turned:
        return _turning(design, views.turned)
    strokes, deviation, kerf = [], 0.0, output.kerf * units.scale()
    for wall in part.body.contours():
        outline = wall.section(0)
        if kerf:
            drawn = _kerf_path(part, wall, kerf, tolerance)
        else:
            drawn = outline if splines else outline.arcs(tolerance)
        strokes.append(Stroke(CUT, drawn.curves))
        gaps = distances(outline, along_curves(drawn.pattern))
        deviation = max(deviation, float(abs(gaps - kerf / 2).max()))
    if kerf:
        _check_room(part.name, part.body, kerf)
    if output.reference_layers:
        for reference in design.views.references.get(part.name, list)():
            layer = re.sub(r"\W", "_", reference.name).upper()
            strokes.append(Stroke(layer, reference.outline.arcs(tolerance).curves))
        strokes += _center_marks(part.body)
    about = f"The path of a cut {units.show(kerf)} wide" if kerf else "The contours to cut"
    return Drawing(strokes, about, deviation)


def _turning(design: Design, shaft: TurningProfile) -> Drawing:
    """Half the section: X runs along the shaft, and Y is the radius."""
    if design.spec.output.kerf:
        raise InputError("output.kerf", "a shaft's turning profile is not a contour to cut out. Remove it.")
    strokes = [Stroke(CUT, shaft.outline.curves)]
    if design.spec.output.reference_layers:
        strokes.append(Stroke("CENTER_MARKS", (Line(-2 + 0j, shaft.length + 2 + 0j),), closed=False))
        strokes += [Stroke("KEYSEATS", seat.outline.curves) for seat in shaft.seats]
    return Drawing(strokes, "The turning profile", 0.0)


def _kerf_path(part: Part, wall: Wall, kerf: float, tolerance: float) -> Outline:
    """The path of the cut's centre: the wall, moved half the kerf away from the material."""
    loops = offset(wall.section(0), -kerf / 2 if wall.hole else kerf / 2, tolerance)
    if len(loops) != 1 or area(loops[0].polygon(tolerance)) < tolerance**2:
        raise InputError("output.kerf", f"is wider than a hole or gap in the {part.name}. Lower it.")
    return loops[0]


def _check_room(name: str, body: Body, kerf: float) -> None:
    """A cut along one wall of a groove must not take away the other."""
    for hole in (wall for wall in body.contours() if wall.hole and wall.role == "profile"):
        for island in (wall for wall in body.contours() if not wall.hole and wall.role == "profile"):
            if distances(hole.section(0), island.section(0).polygon(0.01)).min() < kerf:
                raise InputError("output.kerf", f"is wider than the groove in the {name}. Lower it.")


def _center_marks(body: Body) -> list[Stroke]:
    """A cross on the axis, and one in each round hole."""
    arms = {0j: 2.0}
    for wall in body.contours():
        if wall.hole and (hole := wall.section(0).circle):
            arms[complex(round(hole.center.real, 9), round(hole.center.imag, 9))] = min(hole.radius / 2, 2.0)
    return [
        Stroke("CENTER_MARKS", (Line(center - arm * way, center + arm * way),), closed=False)
        for center, arm in arms.items()
        for way in (1, 1j)
    ]
