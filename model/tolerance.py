"""The `tolerance` key: how far exported geometry may deviate from the exact shape."""

from dataclasses import dataclass

from ..inputs.parameters import number
from ..inputs.specs import Spec, in_millimetres
from ..inputs.units import LENGTH, Units


@dataclass(frozen=True, kw_only=True)
class Tolerance(Spec):
    """How far what is written may lie from the exact shape."""

    solid: float | None = number(
        LENGTH, 1e-5, 1e-3, "From a solid to the exact surface. Default 0.0001 mm.", default=None
    )
    path: float | None = number(
        LENGTH, 5e-4, 0.1, "From DXF, points and G-code to the exact curve. Default 0.001 mm.", default=None
    )
    mesh: float | None = number(LENGTH, 5e-4, 1, "From a mesh to the solid. Default 0.005 mm.", default=None)


@dataclass(frozen=True)
class Tolerances:
    """The tolerances in force, in millimetres."""

    solid: float
    path: float
    mesh: float

    @classmethod
    def of(cls, given: Tolerance, units: Units) -> "Tolerances":
        given = in_millimetres(given, units)
        return cls(given.solid or 1e-4, given.path or 1e-3, given.mesh or 5e-3)

    @property
    def fit(self) -> float:
        """The tolerance for fitting outlines, in mm. The rest of `solid` is for surfaces and rounding."""
        return min(0.7 * self.solid, 0.1 * self.path)

    @property
    def cut(self) -> float:
        """The tolerance for replacing an outline by arcs or chords, in mm: `path` less `fit` and rounding."""
        return self.path - self.fit - min(0.0001, 0.2 * self.path)
