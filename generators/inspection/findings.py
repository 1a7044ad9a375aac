"""What an inspection finds."""

import math
from dataclasses import dataclass, field
from typing import Any

from ...geometry.arrays import Points, Reals
from ...inputs.units import COUNT, Quantity, Units
from ...model.design import Check, Figure, Status
from ...model.views import Plot
from ..gears.grades import MICROMETRES


class _Micrometres(Figure):
    @property
    def text(self) -> str:
        return f"{round(self.value, 1) + 0.0:.1f}"


@dataclass(eq=False)
class Findings:
    """Figures in the design's units, checks and plots. `details` are lists and names that only JSON holds.

    `outlines`, and the `feet`, `normals` and `errors` of the points that were used, are for the picture.
    """

    part: str
    units: Units
    outlines: list[Points]
    feet: Points
    normals: Points
    errors: Reals
    figures: list[Figure] = field(default_factory=list)
    checks: list[Check] = field(default_factory=list)
    plots: list[Plot] = field(default_factory=list)
    details: dict[str, Any] = field(default_factory=dict)

    def record(self, name: str, value: float, quantity: Quantity, help: str) -> None:
        """Add a figure from a value in camcog's units, unless that is NaN."""
        if math.isfinite(value):
            shown = int(value) if quantity is COUNT else self.shown(value, quantity)
            kind = _Micrometres if quantity is MICROMETRES else Figure
            self.figures.append(kind(name, shown, self.units.label(quantity), help))

    def shown(self, value: float, quantity: Quantity) -> float:
        return round(float(value) / self.units.scale(quantity), 2 if quantity is MICROMETRES else 7) + 0.0

    def check(self, name: str, status: Status, message: str) -> None:
        self.checks.append(Check(name, status, message))
