"""Collects a generator's figures, checks and parts, and builds the Design from them."""

import math
from collections.abc import Callable

from ..geometry.bodies import Body
from ..geometry.bodies.drilled import drilled
from ..geometry.machining.toolpath import Toolpath
from ..geometry.poses import Pose
from ..inputs.units import COUNT
from .design import STEEL, Check, Design, Figure, Part, Placement
from .keys import SharedKeys
from .tolerance import Tolerances
from .views import Views


class DesignBuilder:
    """A Design under construction. Each kind's `_fill` adds its results to one.

    Figures are passed in internal units (millimetres, radians) and stored in the design's units.
    """

    def __init__(self, spec: SharedKeys) -> None:
        self.spec = spec
        self.units = spec.unit_system
        self.tolerances = Tolerances.of(spec.tolerance, self.units)
        self.figures: dict[str, Figure] = {}
        self.checks: list[Check] = []
        self.parts: dict[str, Part] = {}
        self.views = Views()
        self.toolpaths: dict[str, Toolpath] = {}
        self.position: float | None = None
        self.placements: Callable[[float], list[Placement]] = lambda _: [
            Placement(name, part, Pose()) for name, part in self.parts.items()
        ]

    def record(self, group: str = "", /, **values: float | None) -> None:
        """Add figures by name, under an optional dotted `group` such as "pinion".

        Each name must be in the spec's glossary, which gives its unit. None, NaN and infinity are skipped.
        """
        for name, value in values.items():
            own, grouped = self.spec.glossary, f"{group.partition('.')[0]}.{name}"
            quantity, meaning = own.get(grouped) or own.get(name) or self.spec.shared_glossary[name]
            if value is not None and math.isfinite(value):
                shown = float(f"{value / self.units.scale(quantity):.12g}") + 0.0
                shown = round(shown) if quantity is COUNT else shown
                path = f"{group}.{name}" if group else name
                self.figures[path] = Figure(path, shown, self.units.label(quantity), meaning)

    def passes(self, name: str, message: str) -> None:
        """Add a check that passes."""
        self.checks.append(Check(name, "pass", message))

    def warns(self, name: str, message: str) -> None:
        """Add a warning: the design works, but is poor practice."""
        self.checks.append(Check(name, "warn", message))

    def fails(self, name: str, message: str) -> None:
        """Add a failed check: the design cannot be made or cannot work."""
        self.checks.append(Check(name, "fail", message))

    def add_part(self, name: str, body: Body, color: str = STEEL) -> Part:
        """Add a part. If its hub has set screws, their holes are cut here."""
        self.parts[name] = Part(name, drilled(body), color)
        return self.parts[name]

    def design(self) -> Design:
        return Design(
            spec=self.spec,
            tolerances=self.tolerances,
            figure_list=tuple(self.figures.values()),
            checks=tuple(self.checks),
            parts=self.parts,
            views=self.views,
            toolpaths=self.toolpaths,
            placements=self.placements,
            position=self.position or (0.0 if len(self.parts) > 1 else self.position),
        )
