"""Solid shapes made by extruding outlines along Z, and barrels with a groove."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

from .brep.stacks import stack_brep
from .brep.topology import Brep
from .curves import Arc
from .grooves import Groove
from .outlines import Outline
from .shafts import ShaftBody
from .walls import Wall


@dataclass(frozen=True, eq=False)
class Stack:
    """A body bounded by walls that do not cross, and by flat faces where walls begin or end."""

    walls: tuple[Wall, ...]

    @property
    def height(self) -> float:
        return max(wall.top for wall in self.walls)

    def brep(self) -> Brep:
        return stack_brep(self.walls)

    def without_pins(self) -> "Stack":
        """The body as it is cut from plate: with a hole right through in place of each pressed pin."""
        return Stack(
            tuple(
                replace(wall, heights=(0, wall.bottom), role="hole", hole=True, pressed=False)
                if wall.pressed
                else wall
                for wall in self.walls
            )
        )

    def contours(self) -> list[Wall]:
        """The walls that a flat cutting file holds: of those that share an outline, the lowest."""
        lowest: dict[Outline, Wall] = {}
        for wall in self.without_pins().walls:
            if wall.role != "step" and wall.bottom <= lowest.get(wall.outline, wall).bottom:
                lowest[wall.outline] = wall
        return list(lowest.values())


@dataclass(frozen=True, eq=False)
class Barrel:
    """A cylinder from Z = 0 to `length` with a groove round it. `fittings` are its bore, hub and the like."""

    length: float
    groove: Groove
    fittings: tuple[Wall, ...] = ()

    @cached_property
    def outside(self) -> Wall:
        """The cylinder before the groove is cut. Its circle starts at the groove's seam."""
        rim = Arc(0, self.groove.outer_radius, self.groove.seam, math.tau)
        return Wall(Outline((rim,)), (0, self.length), "edge")

    @property
    def blank(self) -> Stack:
        """The body before the groove is cut."""
        return Stack((self.outside, *self.fittings))

    @property
    def height(self) -> float:
        return self.blank.height

    def brep(self) -> Brep:
        return stack_brep(self.blank.walls, {self.outside: self.groove})


Body = Stack | Barrel | ShaftBody
