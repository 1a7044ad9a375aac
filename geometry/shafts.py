"""A shaft as plain data: turned sections end to end along Z, and the keyseats milled in them."""

import math
from dataclasses import dataclass
from itertools import accumulate, groupby
from typing import NamedTuple

from .brep.stacks import stack_brep
from .brep.topology import Brep
from .curves import Arc
from .outlines import Outline, polygon, stadium
from .poses import Pose
from .walls import Wall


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

    @property
    def walls(self) -> tuple[Wall, ...]:
        """The turned blank: the shaft without its keyseats, and with only those bores that reach an end."""
        seam = _seam(self)
        bores = [run for bore in _bores(self) if not _sealed(self, bore) for run in bore]
        return (*(_wall(run, seam) for run in self.outside), *(_wall(run, seam, True) for run in bores))

    def brep(self) -> Brep:
        """The blank, with a tool for each keyseat and for each bore that is closed at both ends."""
        brep = stack_brep(self.walls)
        for seat in self.seats:
            radius = self.radius_at(seat)
            # The tilt takes the tool's -X to the shaft's +Z.
            swept = Wall(seat.outline.moved(-1), (radius - seat.depth, radius + seat.width))
            brep.tools.append((stack_brep([swept]), Pose(turn=seat.angle, tilt=math.pi / 2)))
        sealed = (bore for bore in _bores(self) if _sealed(self, bore))
        brep.tools += [(stack_brep([_wall(run, 0) for run in bore]), Pose()) for bore in sealed]
        brep.cut_failure = "The keyseats cannot be cut. Move them further from each other and the shoulders."
        return brep

    def radius_at(self, seat: Keyseat) -> float:
        return next(run.radius for run in self.outside if run.top > seat.centers[0])

    def _runs(self, diameters: list[float]) -> list[Run]:
        """Diameters that differ only by rounding are one."""
        levels = [0.0, *accumulate(section.length for section in self.sections)]
        alike = (list(same) for _, same in groupby(range(len(diameters)), lambda i: round(diameters[i], 5)))
        return [Run(levels[same[0]], levels[same[-1] + 1], diameters[same[0]] / 2) for same in alike]


def _bores(body: ShaftBody) -> list[list[Run]]:
    return [list(runs) for hollow, runs in groupby(body.inside, lambda run: run.radius > 0) if hollow]


def _sealed(body: ShaftBody, bore: list[Run]) -> bool:
    return bore[0].bottom > 0 and bore[-1].top < body.height


def _wall(run: Run, seam: float, hole: bool = False) -> Wall:
    rim = Outline((Arc(0, run.radius, seam, math.tau),))
    return Wall(rim, (run.bottom, run.top), "hole" if hole else "edge", hole)


def _seam(body: ShaftBody) -> float:
    """The angle furthest from the keyseats' sides, and outside the seats if there is room."""
    spans = [(seat.angle, math.asin(seat.width / 2 / body.radius_at(seat))) for seat in body.seats]
    sides = sorted((angle + way * half) % math.tau for angle, half in spans for way in (-1, 1))
    if not sides:
        return 0.0

    def room(gap: tuple[float, float]) -> tuple[bool, float]:
        clear = all(abs(math.remainder(sum(gap) / 2 - angle, math.tau)) > half for angle, half in spans)
        return clear and gap[1] - gap[0] > 0.02, gap[1] - gap[0]

    return sum(max(zip(sides, [*sides[1:], sides[0] + math.tau], strict=True), key=room)) / 2
