"""A body as plain data: walls that stand along Z, from which its flat faces follow, and perhaps a groove."""

import cmath
import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, NamedTuple

from .curves import Arc
from .grooves import Groove
from .outlines import Outline, area, encloses
from .shafts import Spindle

Role = Literal["profile", "edge", "hole", "step"]
"""What a wall is for: a working surface, the edge of a blank, a plain hole, or a step such as a hub.
Flat cutting files hold all but the steps."""


@dataclass(frozen=True, eq=False)
class Wall:
    """An outline carried up through `heights`. The material is inside it, or outside a `hole`.

    A twisted wall has `turns`: how far the outline is turned about Z at each height. Between two heights it
    turns evenly. A sheared wall has `shifts` instead: how far the outline is moved at each height.
    `name` is what messages call it. A `pressed` step is a pin, for which flat files hold a hole.
    """

    outline: Outline
    heights: tuple[float, ...]
    role: Role = "profile"
    hole: bool = False
    turns: tuple[float, ...] = ()
    shifts: tuple[complex, ...] = ()
    name: str = ""
    pressed: bool = False

    @property
    def twisted(self) -> bool:
        return any(self.turns)

    def section(self, level: int) -> Outline:
        """The outline as it lies at one of `heights`."""
        if self.twisted:
            return self.outline.moved(cmath.rect(1, self.turns[level]))
        return self.outline.moved(1, self.shifts[level]) if any(self.shifts) else self.outline

    @property
    def bottom(self) -> float:
        return self.heights[0]

    @property
    def top(self) -> float:
        return self.heights[-1]


class Rim(NamedTuple):
    """The top or the bottom edge of a wall."""

    wall: Wall
    top: bool

    @property
    def outline(self) -> Outline:
        return self.wall.section(-1 if self.top else 0)


@dataclass(frozen=True)
class Cap:
    """A flat face: what lies within the first of `rims` and outside the others."""

    height: float
    up: bool
    rims: tuple[Rim, ...]


@dataclass(frozen=True, eq=False)
class Stack:
    """A body bounded by walls that do not cross, and by flat faces where walls begin or end."""

    walls: tuple[Wall, ...]

    @property
    def height(self) -> float:
        return max(wall.top for wall in self.walls)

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

    def caps(self) -> list[Cap]:
        """The flat faces. At one height they lie between the rims there, taken odd and even."""
        levels: dict[float, list[Rim]] = {}
        for wall in self.walls:
            levels.setdefault(round(wall.bottom, 9), []).append(Rim(wall, False))
            levels.setdefault(round(wall.top, 9), []).append(Rim(wall, True))
        return [
            Cap(height, rims[0].top != rims[0].wall.hole, rims)
            for height, level in levels.items()
            for rims in _nested(level)
        ]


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


Body = Stack | Barrel | Spindle


def _nested(rims: list[Rim]) -> list[tuple[Rim, ...]]:
    """Each rim that lies within an even number of others, followed by those directly within it."""
    if len(rims) == 1:
        return [(rims[0],)]
    shapes = {rim: rim.outline.polygon(0.002) for rim in rims}
    ordered = sorted(rims, key=lambda rim: -area(shapes[rim]))
    faces: dict[Rim, list[Rim]] = {}
    for index, rim in enumerate(ordered):
        around = (other for other in reversed(ordered[:index]) if encloses(shapes[other], shapes[rim][0]))
        parent = next(around, None)
        if parent in faces:
            faces[parent].append(rim)
        else:
            faces[rim] = [rim]
    return [tuple(face) for face in faces.values()]
