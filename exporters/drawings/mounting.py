"""A drawing's callouts and notes for the bore, the keyway, bolt holes and openings."""

import cmath
import math

from ...generators.mounting import Mounting
from ...geometry.bodies.drilled import DrilledHub
from ...geometry.outlines import circle
from ...inputs.specs import Spec
from .content import Callout, Content, Figures, Keyway, degrees


def add_mounting(content: Content, keys: Spec, figures: Figures, prefix: str = "") -> None:
    """`keys` are the part's own, in the design's units. `prefix` comes before its mounting's figures."""
    if isinstance(keys, Mounting):
        _add_bore(content, keys, figures, prefix)
        _add_openings(content, keys, figures, prefix)
        _add_set_screws(content, keys, figures, prefix)
    if bolts := getattr(keys, "bolt_circle", None):
        # The holes are taken from the body, since those of a split ring's upper half are turned.
        diameter, hole = bolts.diameter * figures.scale, bolts.hole_diameter * figures.scale
        centers = tuple(
            arc.center
            for wall in content.walls
            if (arc := wall.outline.circle)
            and math.isclose(2 * arc.radius, hole)
            and math.isclose(2 * abs(arc.center), diameter)
        )
        if centers:
            content.references.append(circle(diameter))
            content.callouts += [Callout(hole, f"{len(centers)}x <>", centers), Callout(diameter)]
            first = degrees(math.degrees(cmath.phase(centers[0])))
            content.notes.append(f"Bolt holes go through, equally spaced, the first at {first}.")


def _add_bore(content: Content, keys: Mounting, figures: Figures, prefix: str) -> None:
    if not (keys.bore and any(wall.name == "bore" for wall in content.walls)):
        return
    bore, size, at = keys.bore * figures.scale, figures.size(keys.bore), degrees(keys.bore_angle)
    if keys.spline:
        content.notes.append(
            f"Splined bore: {keys.spline.teeth} teeth, module {figures.shown(f'{prefix}spline_module')}, "
            f"pressure angle {degrees(keys.spline.pressure_angle)}, minor Ø{size}, "
            f"major Ø{figures.shown(f'{prefix}spline_major_diameter')}, a space at {at}."
        )
    elif keys.bore_shape != "round":
        corners = figures.shown(f"{prefix}bore_across_corners")
        content.notes.append(
            f"The bore is a {keys.bore_shape}, {size} across flats and {corners} across corners, "
            f"a flat at {at}."
        )
    else:
        content.callouts.append(Callout(bore))
    if keys.keyway:
        width, depth = (figures.values[f"{prefix}keyway_{name}"] for name in ("width", "depth"))
        direction = cmath.rect(1, math.radians(keys.key_angle))
        content.keyway = Keyway(direction, bore, width * figures.scale, depth * figures.scale)
        content.notes.append(f"The keyway goes through, centred on {degrees(keys.key_angle)}.")
    if flat := keys.d_flat:
        content.notes.append(
            f"The bore has a flat at {degrees(flat.angle)}, {figures.size(flat.across)} from its far side."
        )


def _add_set_screws(content: Content, keys: Mounting, figures: Figures, prefix: str) -> None:
    hub = next((wall for wall in content.walls if isinstance(wall, DrilledHub)), None)
    if hub and keys.hub and (screws := keys.hub.set_screws):
        tap = f", tap {screws.size}" if screws.size else ""
        angles = ", ".join(degrees(math.degrees(hole.angle) % 360) for hole in hub.holes)
        down = figures.size((hub.top - hub.holes[0].height) / figures.scale)
        content.notes.append(
            f"Set screws (not drawn): {screws.count}x Ø{figures.shown(f'{prefix}set_screw_drill')} "
            f"into the bore{tap}, at {angles}, {down} from the hub's end."
        )


def _add_openings(content: Content, keys: Mounting, figures: Figures, prefix: str) -> None:
    def shown(name: str) -> str:
        return figures.shown(prefix + name)

    if (holes := keys.lightening_holes) and shown("lightening_circle"):
        content.notes.append(
            f"Lightening holes: {holes.holes}x Ø{shown('lightening_hole_diameter')} on "
            f"Ø{shown('lightening_circle')}, equally spaced, the first at {degrees(holes.angle)}."
        )
    if (spokes := keys.spokes) and shown("spoke_width"):
        content.notes.append(
            f"Spokes: {spokes.count}, each {shown('spoke_width')} wide, "
            f"from Ø{shown('spoke_inner_diameter')} to "
            f"Ø{shown('spoke_outer_diameter')}, corners R{shown('spoke_fillet') or 0}, "
            f"the first at {degrees(spokes.angle)}."
        )
    for wall in content.walls:
        if wall.name == "zero mark" and (arc := wall.outline.circle):
            across, deep, place = (
                figures.size(length / figures.scale)
                for length in (2 * arc.radius, wall.top - wall.bottom, abs(arc.center))
            )
            content.notes.append(f"Zero mark Ø{across}, {deep} deep, at 0° and {place} from the axis.")
