"""The body of a shaft: turned sections end to end along Z, with keyseats."""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby

from ...inputs.units import Units
from ..arrays import Reals
from ..brep.stacks import stack_brep
from ..brep.topology import Brep
from ..curves import Arc
from ..distances import shaft_distances
from ..meshes.mesh import Mesh
from ..meshes.shafts import shaft_mesh, shaft_triangle_count
from ..outlines import Outline
from ..poses import Pose
from ..shafts import Keyseat, Run, Section, TurningProfile
from ..walls import Wall
from .body import BaseBody
from .milling import NoMilling
from .views import BodyViews, plan_of_walls


@dataclass(frozen=True, eq=False)
class ShaftBody(BaseBody):
    """A turned body that stands along Z from 0."""

    sections: tuple[Section, ...]
    seats: tuple[Keyseat, ...] = ()

    @cached_property
    def profile(self) -> TurningProfile:
        return TurningProfile.of(self.sections, self.seats)

    @property
    def height(self) -> float:
        return self.profile.length

    @property
    def walls(self) -> tuple[Wall, ...]:
        """The turned blank: the shaft without its keyseats, and with only those bores that reach an end."""
        seam = _seam(self.profile)
        bores = [run for bore in _bores(self.profile) if not _sealed(self.profile, bore) for run in bore]
        return (
            *(_wall(run, seam) for run in self.profile.outside),
            *(_wall(run, seam, True) for run in bores),
        )

    def brep(self) -> Brep:
        """The blank, with a tool for each keyseat and for each bore that is closed at both ends."""
        brep = stack_brep(self.walls)
        for seat in self.seats:
            radius = self.profile.radius_at(seat)
            # The tilt takes the tool's -X to the shaft's +Z.
            swept = Wall(seat.outline.moved(-1), (radius - seat.depth, radius + seat.width))
            brep.tools.append((stack_brep([swept]), Pose(turn=seat.angle, tilt=math.pi / 2)))
        sealed = (bore for bore in _bores(self.profile) if _sealed(self.profile, bore))
        brep.tools += [(stack_brep([_wall(run, 0) for run in bore]), Pose()) for bore in sealed]
        brep.cut_failure = "The keyseats cannot be cut. Move them further from each other and the shoulders."
        return brep

    def mesh(self, tolerance: float) -> Mesh:
        return shaft_mesh(self.profile, tolerance)

    def triangle_count(self, tolerance: float) -> int:
        return shaft_triangle_count(self.profile, tolerance)

    def surface_deviation(self, points: Reals) -> float:
        return float(shaft_distances(self.profile, points).max())

    def mesh_deviation(self, mesh: Mesh) -> float:
        return self.surface_deviation(mesh.edge_middles)

    def not_in_flat_files(self, units: Units) -> list[str]:
        return ["the keyseats"] if self.seats else []

    def views(self) -> BodyViews:
        return BodyViews(lambda: plan_of_walls(self.walls), turned=self.profile)

    def milling(self) -> NoMilling:
        return NoMilling(
            "is turned, and camcog plans only for mills",
            "Take its DXF, which is the turning profile, or its STEP file to a lathe's CAM.",
        )


def _bores(shaft: TurningProfile) -> list[list[Run]]:
    return [list(runs) for hollow, runs in groupby(shaft.inside, lambda run: run.radius > 0) if hollow]


def _sealed(shaft: TurningProfile, bore: list[Run]) -> bool:
    return bore[0].bottom > 0 and bore[-1].top < shaft.length


def _wall(run: Run, seam: float, hole: bool = False) -> Wall:
    rim = Outline((Arc(0, run.radius, seam, math.tau),))
    return Wall(rim, (run.bottom, run.top), "hole" if hole else "edge", hole)


def _seam(shaft: TurningProfile) -> float:
    """The angle furthest from the keyseats' sides, and outside the seats if there is room."""
    spans = [(seat.angle, math.asin(seat.width / 2 / shaft.radius_at(seat))) for seat in shaft.seats]
    sides = sorted((angle + way * half) % math.tau for angle, half in spans for way in (-1, 1))
    if not sides:
        return 0.0

    def room(gap: tuple[float, float]) -> tuple[bool, float]:
        clear = all(abs(math.remainder(sum(gap) / 2 - angle, math.tau)) > half for angle, half in spans)
        return clear and gap[1] - gap[0] > 0.02, gap[1] - gap[0]

    return sum(max(zip(sides, [*sides[1:], sides[0] + math.tau], strict=True), key=room)) / 2
