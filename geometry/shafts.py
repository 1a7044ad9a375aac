"""A shaft as plain data: turned sections end to end along Z, and the keyseats milled in them."""

from collections.abc import Sequence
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
    """A length of one radius, outside or in the bore. Where there is no bore its radius is 0."""

    bottom: float
    top: float
    radius: float


@dataclass(frozen=True, eq=False)
class TurningProfile:
    """A shaft as a lathe sees it: its radii `outside` and `inside`, from Z = 0 up, and its keyseats."""

    outside: list[Run]
    inside: list[Run]
    seats: tuple[Keyseat, ...]

    @classmethod
    def of(cls, sections: Sequence[Section], seats: tuple[Keyseat, ...]) -> "TurningProfile":
        levels = [0.0, *accumulate(section.length for section in sections)]
        return cls(
            _runs(levels, [section.diameter for section in sections]),
            _runs(levels, [section.bore for section in sections]),
            seats,
        )

    @property
    def length(self) -> float:
        return self.outside[-1].top

    @property
    def corners(self) -> list[complex]:
        """The corners of the half section, as Z + radius i: counter-clockwise, from Z = 0 in the bore."""
        inner, outer = (
            [complex(z, run.radius) for run in runs for z in (run.bottom, run.top)]
            for runs in (self.inside, self.outside)
        )
        return inner + outer[::-1]

    @property
    def outline(self) -> Outline:
        """What a lathe turns: the outline through `corners`."""
        return polygon(self.corners)

    def radius_at(self, seat: Keyseat) -> float:
        return next(run.radius for run in self.outside if run.top > seat.centers[0])


def _runs(levels: list[float], diameters: list[float]) -> list[Run]:
    """Join neighbouring sections whose diameters differ only by rounding."""
    alike = (list(same) for _, same in groupby(range(len(diameters)), lambda i: round(diameters[i], 5)))
    return [Run(levels[same[0]], levels[same[-1] + 1], diameters[same[0]] / 2) for same in alike]
