"""What a spec generates: figures, checks and parts."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

from ..geometry.bodies import Body
from ..geometry.machining.toolpath import Toolpath
from ..geometry.poses import Pose
from ..inputs.errors import needing_packages
from ..inputs.version import FORMAT
from .keys import SharedKeys
from .tolerance import Tolerances
from .views import Views

if TYPE_CHECKING:
    import cadquery

Status = Literal["pass", "warn", "fail"]

STEEL, BRASS, BLUE = "#9aa7b4", "#d9a441", "#5b8db8"


@dataclass(frozen=True)
class Check:
    """The result of one design check.

    Attributes:
        name: A stable identifier, such as "undercut" or "pinion.tip_thickness".
        status: "pass"; "warn" if the design works but is poor practice; "fail" if it cannot be made or cannot
            work.
        message: What was found, in the design's units. A warning or failure says what to change.
    """

    name: str
    status: Status
    message: str


@dataclass(frozen=True)
class Figure:
    """A computed number in the design's units. `name` is dotted where the figure is in a group."""

    name: str
    value: float
    unit: str
    help: str

    @property
    def text(self) -> str:
        """The value, to as many places as a drawing needs."""
        if isinstance(self.value, int):
            return str(self.value)
        places = 5 if self.unit == "in" else 4 if abs(self.value) < 1e4 else 1
        return (
            f"{self.value:.3e}"
            if 1e-9 < abs(self.value) < 1e-3
            else f"{round(self.value, places) + 0.0:.{places}f}"
        )


def figure_blocks(figures: Sequence[Figure]) -> list[dict[str, dict[str, Figure]]]:
    """Arrange figures into tables for display, each as {group: {name: figure}}.

    Groups that begin with the same figure, such as pinion and wheel, share a table of up to four columns.
    """
    groups: dict[str, dict[str, Figure]] = {}
    for figure in figures:
        group, _, name = figure.name.rpartition(".")
        groups.setdefault(group, {})[name] = figure
    blocks: dict[str, list[tuple[str, dict[str, Figure]]]] = {}
    for group, members in groups.items():
        blocks.setdefault(next(iter(members)) if group else "", []).append((group, members))
    return [dict(block[i : i + 4]) for block in blocks.values() for i in range(0, len(block), 4)]


@dataclass(frozen=True, eq=False)
class Part:
    """One part to manufacture, in millimetres, with its axis on Z and its bottom face at Z = 0.

    Attributes:
        name: Its key in `Design.parts` and the stem of its file names, such as "pinion".
        body: Its shape as plain data. Call `solid()` for a CadQuery solid.
        color: Its display colour, as "#rrggbb".
    """

    name: str
    body: Body
    color: str = STEEL

    @property
    def rgb(self) -> tuple[float, ...]:
        return tuple(channel / 255 for channel in bytes.fromhex(self.color[1:]))

    def solid(self) -> "cadquery.Solid":
        """The part as a CadQuery solid, in millimetres."""
        with needing_packages("A solid"):
            import cadquery

            from .solids.loader import kernel_solid

        return cadquery.Solid(kernel_solid(self.body.brep()))


@dataclass(frozen=True)
class Placement:
    """One copy of a part in the assembly."""

    name: str
    part: Part
    pose: Pose


@dataclass(frozen=True, eq=False)
class Design:
    """The result of `spec.generate()`: figures, checks and parts. `camcog.export` writes it to files.

    A failed check raises nothing here, so look at `failures`. A design that fails may lack some parts.

    Attributes:
        spec: The spec that it was generated from.
        tolerances: The tolerances of solids, paths and meshes, in millimetres.
        figure_list: Each figure with its unit and meaning. `figures` has the same numbers by name.
        checks: Every check, including those that pass.
        parts: The parts, by name.
    """

    spec: SharedKeys
    tolerances: Tolerances
    figure_list: tuple[Figure, ...]
    checks: tuple[Check, ...]
    parts: Mapping[str, Part]
    placements: Callable[[float], list[Placement]]
    """The assembly, with the input shaft turned by an angle in radians."""
    position: float | None
    """The input angle in degrees at which the assembly is written, or None where none is."""
    views: Views
    toolpaths: Mapping[str, Toolpath]
    """By the name of the part."""

    @property
    def figures(self) -> dict[str, Any]:
        """Nested dictionaries of numbers, in the design's units."""
        nested: dict[str, Any] = {}
        for figure in self.figure_list:
            *groups, name = figure.name.split(".")
            node = nested
            for group in groups:
                node = node.setdefault(group, {})
            node[name] = figure.value
        return nested

    @property
    def failures(self) -> list[Check]:
        """The checks that fail."""
        return [check for check in self.checks if check.status == "fail"]

    def report(self) -> dict[str, Any]:
        """Return the content of report.json: format, kind, name (if any), units, figures and checks."""
        return {
            "format": FORMAT,
            "kind": self.spec.kind,
            **({"name": self.spec.name} if self.spec.name else {}),
            "units": self.spec.units,
            "figures": self.figures,
            "checks": [{"name": c.name, "status": c.status, "message": c.message} for c in self.checks],
        }

    def assembly(self, position: float | None = None) -> "cadquery.Assembly":
        """Return the parts as a CadQuery assembly, placed, named and coloured, in millimetres.

        Args:
            position: The angle of the input shaft in degrees. The default is the spec's `position`, or 0.
        """
        with needing_packages("An assembly"):
            import cadquery

            from .solids.loader import kernel_location

        assembly = cadquery.Assembly(name="assembly")
        placements = self.placements(math.radians((self.position or 0) if position is None else position))
        # Each part's solid is made once, however often it is placed.
        made = {part: (part.solid(), cadquery.Color(*part.rgb)) for part in {p.part for p in placements}}
        for placed in placements:
            (solid, color), location = made[placed.part], cadquery.Location(kernel_location(placed.pose))
            assembly.add(solid, name=placed.name, color=color, loc=location)
        return assembly
