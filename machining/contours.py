"""The walls of a flat part as lines and arcs, and the check that a cutter fits them."""

import math
from dataclasses import dataclass
from functools import cached_property

from ..geometry.curves import Arc
from ..geometry.machining.fit import Leftover, largest_radius, leftover
from ..geometry.machining.segments import Segments
from ..geometry.outlines import Outline
from ..geometry.walls import Wall
from ..model.builder import DesignBuilder
from ..model.machining_keys import Machining

LEFT = 0.1
"""The share of the path tolerance that a cutter may leave in a hollow, and still be said to fit."""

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


def groove_width(*walls: Contour) -> float:
    """The widest cutter that passes between the two walls of a groove, or round a slot that has one wall."""
    if len(walls) == 1:
        # A slot is as wide as its round ends, which are its half circles of least radius.
        ends = [
            c for c in walls[0].wall.outline.curves if isinstance(c, Arc) and math.isclose(c.sweep, math.pi)
        ]
        return 2 * min((end.radius for end in ends), default=math.inf) - SLOT_PLAY
    one, other = (Segments.of(contour.wall.outline.arcs(3e-5).curves) for contour in walls)
    return float(one.distance(other.samples(3)).min()) + 2e-4


def check_fit(
    builder: DesignBuilder,
    name: str,
    contours: list[Contour],
    width: float,
    keys: Machining,
    key: str = "tool_diameter",
) -> float:
    """Check that the cutter reaches all of the walls, and return the thickest material that it leaves.

    `width` is that of any groove. `key` names the cutter's diameter in the advice.
    """
    units, radius, allowed = builder.units, keys.tool_diameter / 2, LEFT * builder.tolerances.path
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
        advice = f"Set {units.at_most(f'machining.{key}', largest)}"
        if largest < 0.05:
            advice = f"No machining.{key} fits the corner. Round it"
        if keys.tool_diameter > width:
            builder.fails("machining", f"The cutter is wider than the groove in the {name}. {advice}.")
            return worst.anywhere
        tightest = max((found[contour] for contour in tight), key=lambda left: left.anywhere)
        fault = f"The cutter does not fit the {name}, and {said(tightest)}"
        if keys.partial:
            builder.warns("machining", f"{fault}. {advice} to cut it all.")
        else:
            builder.fails(
                "machining", f"{fault}. {advice}, or machining.partial = true to cut what it reaches."
            )
    elif worst.anywhere > allowed:
        builder.warns(
            "machining", f"In the corners of the {name}'s bore the cutter {said(worst)}. Broach or file them."
        )
    else:
        builder.passes("machining", f"The cutter reaches all of the {name}'s outline.")
    return worst.anywhere
