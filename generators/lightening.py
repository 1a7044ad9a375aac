"""Lightening holes and spokes, between a part's boss and its rim."""

import cmath
import math
from dataclasses import dataclass

from ..geometry.clearance import Boundary, Footprint
from ..geometry.walls import Wall
from ..geometry.windows import window
from ..inputs.parameters import count, number, size
from ..inputs.specs import Spec
from ..inputs.units import ANGLE
from ..model.builder import DesignBuilder
from .bolts import THINNEST, BoltCircle, drill

ADVISED_WEB = 0.1
"""The recommended least wall beside a lightening hole, in hole diameters."""

NARROWEST = 0.5
"""A web of fewer millimetres than this between boss and rim has no room for openings."""


@dataclass(frozen=True, kw_only=True)
class LighteningHoles(Spec):
    """Equally spaced round holes that save weight."""

    holes: int = count(2, 60, "Number of holes.", default=6)
    diameter: float | None = size("Of the circle through their centres. Default mid-web.", default=None)
    hole_diameter: float | None = size("Of each hole. Default the largest that fits well.", default=None)
    angle: float = number(ANGLE, -360, 360, "Direction of the first hole, from +X toward +Y.", default=0)


@dataclass(frozen=True, kw_only=True)
class Spokes(Spec):
    """Straight spokes, with rounded openings between them."""

    count: int = count(3, 60, "Number of spokes.", default=5)
    width: float | None = size("Width of a spoke. By default it suits the part.", default=None)
    inner_diameter: float | None = size("Where the openings begin. Default clear of the bore.", default=None)
    outer_diameter: float | None = size("Where the openings end. Default inside a full rim.", default=None)
    fillet: float | None = size("Radius in the openings' corners. By default it suits them.", default=None)
    angle: float = number(ANGLE, -360, 360, "Direction of the first spoke, from +X toward +Y.", default=0)


@dataclass(frozen=True)
class Web:
    """The area of a part that may be cut away: the ring between the radii `inner` and `outer`, in mm.

    `rim` is the recommended thickness of the rim outside it. `group` is the table that holds the keys.
    """

    part: Footprint
    inner: float
    outer: float
    rim: float
    group: str

    def key(self, name: str) -> str:
        return f"{self.group}.{name}" if self.group else name

    def rim_beside(self, openings: list[Wall]) -> float:
        """The least distance from some openings to a working surface."""
        surfaces = [
            each
            for wall, each in zip(self.part.walls, self.part.boundaries, strict=True)
            if wall.role == "profile"
        ]
        points = [opening.outline.polygon(0.002) for opening in openings]
        return min((abs(each.depth(run)).min() for each in surfaces for run in points), default=math.inf)


def lightening_holes(builder: DesignBuilder, keys: LighteningHoles, web: Web) -> list[Wall]:
    """Size and check the lightening holes, and return their walls: none if they do not fit."""
    name, span, chord = web.key("lightening_holes"), web.outer - web.inner, math.sin(math.pi / keys.holes)
    diameter = keys.diameter or web.inner + web.outer
    fits = min(2 * web.outer - diameter, diameter - 2 * web.inner, diameter * chord / (1 + 3 * ADVISED_WEB))
    usual = "remove its diameter and hole_diameter for sizes that fit"
    if not (keys.diameter and keys.hole_diameter) and (
        span < NARROWEST or (not keys.hole_diameter and fits < 0.1)
    ):
        return _no_room(builder, name, usual if span >= NARROWEST else "")
    hole = keys.hole_diameter or fits / (1 + 2 * ADVISED_WEB)
    builder.record(web.group, lightening_circle=diameter, lightening_hole_diameter=hole)
    holes = BoltCircle(diameter=diameter, holes=keys.holes, hole_diameter=hole, angle=keys.angle)
    walls = drill(builder, holes, web.part, name, "lightening hole", ADVISED_WEB, web.outer)
    _check_rim(builder, web, walls, name, usual)
    return walls


def spoke_windows(builder: DesignBuilder, keys: Spokes, web: Web) -> list[Wall]:
    """Size and check the spokes, and return the walls of the openings: none if they do not fit."""
    units, name = builder.units, web.key("spokes")
    inner = keys.inner_diameter / 2 if keys.inner_diameter else web.inner
    outer = keys.outer_diameter / 2 if keys.outer_diameter else web.outer
    usual = (
        "remove its diameters, width and fillet for sizes that fit"
        if web.outer - web.inner >= NARROWEST
        else ""
    )
    if outer - inner < NARROWEST:
        return _no_room(builder, name, usual)
    pitch = (inner + outer) * math.sin(math.pi / keys.count)
    width = keys.width or min(outer / 5, pitch / 3)
    fillet = keys.fillet or min(width / 2, (outer - inner) / 5, pitch / 8)
    shape = window(keys.count, width, inner, outer, fillet)
    if not shape:
        return _no_room(builder, name, usual)
    builder.record(
        web.group,
        spoke_width=width,
        spoke_inner_diameter=2 * inner,
        spoke_outer_diameter=2 * outer,
        spoke_fillet=fillet,
    )
    turns = (math.radians(keys.angle) + math.pi * (2 * index + 1) / keys.count for index in range(keys.count))
    outlines = [shape.moved(cmath.rect(1, turn)) for turn in turns]
    wall, heights = min(web.part.wall_round(outline) for outline in outlines), (0, web.part.faces[0])
    under_hub = any(w.name == "hub" and Boundary(w.outline).radii[1] > inner for w in web.part.walls)
    if wall < THINNEST or under_hub:
        advice = f"Change {name}, or {usual}." if usual else f"Remove {name}, or make the part larger."
        builder.fails(
            name, f"The openings between the spokes break into the outline, the hub or a hole. {advice}"
        )
        return []
    walls = [
        Wall(outline, heights, "hole", hole=True, name="openings between the spokes") for outline in outlines
    ]
    builder.passes(name, f"The thinnest wall beside an opening is {units.show(min(wall, width))} thick.")
    _check_rim(builder, web, walls, name, usual)
    return walls


def _no_room(builder: DesignBuilder, name: str, remedy: str) -> list[Wall]:
    advice = f"In {name}, {remedy}." if remedy else f"Remove {name}, or make the part larger."
    builder.fails(name, f"There is no room for openings between the boss and the rim. {advice}")
    return []


def _check_rim(builder: DesignBuilder, web: Web, openings: list[Wall], name: str, remedy: str) -> None:
    if (rim := web.rim_beside(openings)) < web.rim - THINNEST:
        advice = f"In {name}, {remedy}." if web.outer - web.inner >= NARROWEST else f"Remove {name}."
        builder.warns(
            name,
            f"The rim is only {builder.units.show(rim)} thick, and stresses are worked out for one of "
            f"{builder.units.show(web.rim)} or more. {advice}",
        )
