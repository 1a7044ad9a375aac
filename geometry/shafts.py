"""A shaft as plain data: turned sections end to end along Z, and the keyseats milled in them."""

from dataclasses import dataclass
from itertools import accumulate, groupby
from typing import NamedTuple

from .outlines import Outline, polygon, stadium


@dataclass(frozen=True)
class Section:
    """A length of one diameter and one bore. Its neighbours overlap it in an annulus of some width."""

    length: float
    diameter: float
    bore: float = 0


@dataclass(frozen=True)
class Keyseat:
    """A round-ended pocket, as an end mill cuts it, strictly within one section and clear of all else.

    `start` is the Z of its lower end and `length` is overall. `angle` is in radians from +X. `depth` is from
    the cylinder on the centre line, and enough to leave walls.
    """

    start: float
    length: float
    width: float
    depth: float
    angle: float

    @property
    def centers(self) -> tuple[float, float]:
        """The Z of the cutter's axis at each end."""
        return self.start + self.width / 2, self.start + self.length - self.width / 2

    @property
    def outline(self) -> Outline:
        """Seen from above the seat, with X along the shaft."""
        return stadium(*self.centers, self.width / 2)


class Run(NamedTuple):
    """As far as one radius goes on, outside or in the bore. Where there is no bore its radius is 0."""

    bottom: float
    top: float
    radius: float


@dataclass(frozen=True, eq=False)
class ShaftBody:
    """A turned body that stands along Z from 0."""

    sections: tuple[Section, ...]
    seats: tuple[Keyseat, ...] = ()

    @property
    def height(self) -> float:
        return self.outside[-1].top

    @property
    def outside(self) -> list[Run]:
        return self._runs([section.diameter for section in self.sections])

    @property
    def inside(self) -> list[Run]:
        return self._runs([section.bore for section in self.sections])

    @property
    def corners(self) -> list[complex]:
        """Of half the section along the axis, as Z + radius i: counter-clockwise, from Z = 0 in the bore."""
        inner, outer = (
            [complex(z, run.radius) for run in runs for z in (run.bottom, run.top)]
            for runs in (self.inside, self.outside)
        )
        return inner + outer[::-1]

    @property
    def profile(self) -> Outline:
        """What a lathe turns: the outline through `corners`."""
        return polygon(self.corners)

    def radius_at(self, seat: Keyseat) -> float:
        return next(run.radius for run in self.outside if run.top > seat.centers[0])

    def _runs(self, diameters: list[float]) -> list[Run]:
        """Diameters that differ only by rounding are one."""
        levels = [0.0, *accumulate(section.length for section in self.sections)]
        alike = (list(same) for _, same in groupby(range(len(diameters)), lambda i: round(diameters[i], 5)))
        return [Run(levels[same[0]], levels[same[-1] + 1], diameters[same[0]] / 2) for same in alike]
