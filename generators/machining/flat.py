"""The toolpath of a prismatic part, and the check that its cutter fits."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...geometry.bodies import Stack, Wall
from ...geometry.curves import Arc
from ...geometry.machining.fit import Leftover, largest_radius, leftover
from ...geometry.machining.offset import offset
from ...geometry.machining.passes import Tabs, over_tabs, stepped, tab_centers, with_leads
from ...geometry.machining.segments import Segments
from ...geometry.machining.toolpath import GREATEST_RADIUS, FlatToolpath, Pass
from ...geometry.outlines import Outline, area, backwards
from ...inputs.errors import DesignError, InputError
from ..sheet import Sheet
from .keys import Machining, cutting, depths
from .limits import check_program, passes_across

# Shares of the path tolerance. What remains is for the outline's own fit and for rounding.
ARCS, ARCS_BEFORE_CHORDS, LEFT = 0.55, 0.25, 0.1

SLOT_PLAY = 0.02
"""A cutter goes up one side of a slot and down the other, so it must be this many millimetres narrower."""


@dataclass(frozen=True, eq=False)
class Contour:
    """A wall to cut, as arcs."""

    wall: Wall
    arcs: Outline

    @property
    def side(self) -> int:
        """+1 where the cutter runs outside the outline, and -1 inside."""
        return -1 if self.wall.hole else 1

    @cached_property
    def segments(self) -> Segments:
        return Segments.of(self.arcs.pattern).repeated(self.arcs.turns)

    @cached_property
    def deviation(self) -> float:
        """From the arcs to the wall's own outline."""
        return float(self.segments.distance(self.wall.outline.pattern_points(2e-5)).max())


def flat_toolpath(sheet: Sheet, name: str, body: Stack, keys: Machining) -> tuple[FlatToolpath | None, float]:
    """The toolpath, and the thickest material that it leaves."""
    tolerance = sheet.tolerances.path * (ARCS if keys.arcs else ARCS_BEFORE_CHORDS)
    contours = [Contour(wall, wall.outline.arcs(tolerance)) for wall in body.contours()]
    # Holes, then a groove, then the outside, which sets the part free.
    contours.sort(key=lambda c: 1 if c.wall.bottom else 0 if c.wall.hole else 2)
    groove = [contour for contour in contours if contour.wall.bottom]
    width = _width(*groove) if groove else math.inf
    left = _check_fit(sheet, name, contours, width, keys)
    if keys.tool_diameter > width:
        return None, left
    reaches = _reaches(sheet, keys, width) if groove else []
    if len(groove) == 1:
        # A loop in a slot runs along both of its sides.
        reaches = sorted({round(min(reach, width - reach), 9) for reach in reaches})

    def moves(path: float) -> float:
        each = {
            contour: _moves(contour, keys, path / sheet.tolerances.path * tolerance) for contour in contours
        }
        roughed = [contour for contour in contours if keys.allowance and contour not in groove]
        return sum(each[contour] for contour in [*contours, *roughed, *groove[:1] * len(reaches)])

    lowest = min(contour.wall.bottom or -keys.breakthrough for contour in contours)
    check_program(sheet, name, keys, body.height - lowest, moves)
    planner = _Planner(keys, body.height)
    for contour in contours:
        if groove and contour is groove[0]:
            planner.clear_groove(groove, width, reaches)
        planner.cut(contour, groove if contour in groove else [contour], tabs=contour is contours[-1])
    deviation = max(contour.deviation for contour in contours) + min(left, LEFT * sheet.tolerances.path)
    return FlatToolpath(cutting(keys), tuple(planner.finished), tuple(planner.passes), deviation), left


def _reaches(sheet: Sheet, keys: Machining, width: float) -> list[float]:
    """How far from a groove's inner wall its roughing passes lie."""
    near = min(keys.tool_diameter / 2 + keys.allowance, width / 2)
    reaches = np.linspace(near, width - near, passes_across(sheet, keys, width - 2 * near)).tolist()
    return reaches if keys.allowance else reaches[1:-1]


def _moves(contour: Contour, keys: Machining, tolerance: float) -> float:
    """About how many one pass takes, with arcs or chords of this tolerance. Corners add a few."""
    arcs = contour.wall.outline.arcs(tolerance)
    pieces = Segments.of(arcs.pattern)
    # The cutter's path is longer by its radius times the turn. Huge arcs are written as chords.
    turns = abs(pieces.curvature) * pieces.length
    chords = np.sqrt((pieces.length + turns * keys.tool_diameter / 2) * turns / (8 * tolerance))
    huge = abs(pieces.curvature) < 1 / GREATEST_RADIUS
    counts = np.where(huge, 3.7 * chords, 1) if keys.arcs else chords
    return arcs.repeats * float(np.ceil(counts).clip(1).sum() + len(contour.wall.outline.pattern))


def _width(*walls: Contour) -> float:
    """The widest cutter that passes between the two walls of a groove, or round a slot that has one wall."""
    if len(walls) == 1:
        # A slot is as wide as its round ends, which are its half circles of least radius.
        ends = [
            c for c in walls[0].wall.outline.curves if isinstance(c, Arc) and math.isclose(c.sweep, math.pi)
        ]
        return 2 * min((end.radius for end in ends), default=math.inf) - SLOT_PLAY
    one, other = (Segments.of(contour.wall.outline.arcs(3e-5).curves) for contour in walls)
    return float(one.distance(other.samples(3)).min()) + 2e-4


def _check_fit(sheet: Sheet, name: str, contours: list[Contour], width: float, keys: Machining) -> float:
    units, radius, allowed = sheet.units, keys.tool_diameter / 2, LEFT * sheet.tolerances.path
    found = {contour: leftover(contour.arcs, contour.side * radius) for contour in contours}

    def said(left: Leftover) -> str:
        where = f"X = {units.show(round(left.place.real, 3))}, Y = {units.show(round(left.place.imag, 3))}"
        return f"leaves {units.show(left.anywhere)} at {where}"

    tight = [
        contour
        for contour, left in found.items()
        if (left.beyond_corners if contour.wall.role == "hole" else left.anywhere) > allowed
    ]
    worst = max(found.values(), key=lambda left: left.anywhere)
    if tight or keys.tool_diameter > width:
        radii = [largest_radius(c.arcs, c.side * radius, 0.9 * allowed, c.wall.role != "hole") for c in tight]
        largest = min([width - 1e-4, *(2 * fitting for fitting in radii)])
        advice = f"Set {units.at_most('machining.tool_diameter', largest)}"
        if largest < 0.05:
            advice = "No machining.tool_diameter fits the corner. Round it"
        if keys.tool_diameter > width:
            sheet.fails("machining", f"The cutter is wider than the groove in the {name}. {advice}.")
            return worst.anywhere
        tightest = max((found[contour] for contour in tight), key=lambda left: left.anywhere)
        fault = f"The cutter does not fit the {name}, and {said(tightest)}"
        if keys.partial:
            sheet.warns("machining", f"{fault}. {advice} to cut it all.")
        else:
            sheet.fails(
                "machining", f"{fault}. {advice}, or machining.partial = true to cut what it reaches."
            )
    elif worst.anywhere > allowed:
        sheet.warns(
            "machining", f"In the corners of the {name}'s bore the cutter {said(worst)}. Broach or file them."
        )
    else:
        sheet.passes("machining", f"The cutter reaches all of the {name}'s outline.")
    return worst.anywhere


class _Planner:
    """Collects the passes of a part whose highest face lies at `top`."""

    def __init__(self, keys: Machining, top: float) -> None:
        self.keys, self.top, self.radius = keys, top, keys.tool_diameter / 2
        self.air = 1 if keys.direction == "climb" else -1
        self.passes: list[Pass] = []
        self.finished: list[Outline] = []

    def clear_groove(self, groove: list[Contour], width: float, reaches: list[float]) -> None:
        """Take out the middle of a groove, up to the allowance or to where the finishing passes reach."""
        inner, keys = min(groove, key=lambda contour: contour.wall.hole), self.keys
        near = min(self.radius + keys.allowance, width / 2)
        for reach in reaches:
            for loop in self._loops(inner, reach):
                self._add(
                    "groove, roughing", loop, groove, min(reach, near), self.top - inner.wall.bottom, None
                )

    def cut(self, contour: Contour, walls: list[Contour], tabs: bool) -> None:
        keys, wall = self.keys, contour.wall
        label = "groove" if wall.bottom else "inside" if wall.hole else "outside"
        tab_height = (keys.tab_height or wall.top / 5) if tabs and keys.tabs else 0
        if tab_height >= wall.top:
            raise InputError("machining.tab_height", "must be less than the part's thickness.")
        if keys.allowance and not wall.bottom:
            # Roughing leaves a skin, which holds the part or its core for the finishing pass.
            skin = max(min(keys.allowance, wall.top / 2), tab_height)
            for loop in self._loops(contour, self.radius + keys.allowance):
                self._add(
                    f"{label}, roughing", loop, walls, self.radius + keys.allowance, self.top - skin, None
                )
        depth = self.top - wall.bottom + (0 if wall.bottom else keys.breakthrough)
        loops = self._loops(contour, self.radius)
        for loop in loops:
            held = self._tabs(loop, tab_height) if tab_height and loop is loops[-1] else None
            self._add(f"{label}, finishing", loop, walls, self.radius, depth, held)
        self.finished += loops

    def _loops(self, contour: Contour, reach: float) -> list[Outline]:
        """In the sense of cutting, smallest first."""
        loops = offset(contour.arcs, contour.side * reach, 1)
        if len(loops) > 1:
            loops.sort(key=lambda loop: round(abs(area(loop.polygon(0.01))), 6))
        return [Outline(backwards(loop.curves)) if contour.side * self.air > 0 else loop for loop in loops]

    def _tabs(self, loop: Outline, height: float) -> Tabs:
        width = self.keys.tab_width or self.keys.tool_diameter
        centers = tab_centers(loop, self.keys.tabs)
        tabs = Tabs(centers, self.radius + width / 2, height - self.top)
        if sum(curve.length * (1 if over else -1) for curve, over in over_tabs(loop.curves, tabs)) > 0:
            raise InputError(
                "machining.tabs", "would cover most of the outline. Use fewer, or a smaller tab_width."
            )
        return tabs

    def _add(
        self, label: str, loop: Outline, walls: list[Contour], reach: float, depth: float, tabs: Tabs | None
    ) -> None:
        near = walls[0].segments if len(walls) == 1 else Segments.joined(wall.segments for wall in walls)
        chain = with_leads(loop, self.air, near, reach, self.radius)
        # In a groove that the cutter fills, the errors of both walls' arcs add up.
        slack = 1e-4 + sum(2 * wall.deviation + 1e-4 for wall in walls[1:])
        if near.distance(Segments.of(chain).samples(4)).min() < self.radius - slack:
            raise DesignError("The cutter would enter the part. Use a smaller machining.tool_diameter.")
        self.passes += stepped(label, chain, depths(self.keys, depth), tabs)
