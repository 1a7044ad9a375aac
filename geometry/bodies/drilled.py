"""A body with radial holes through its hub, for set screws. It wraps any body that has a hub and a bore."""

import math
from dataclasses import dataclass, replace

import numpy as np

from ...inputs.units import Units
from ..arrays import Reals
from ..brep.stacks import stack_brep
from ..brep.topology import Brep
from ..distances import wall_distances
from ..meshes.mesh import Mesh
from ..meshes.radial_holes import RadialHole, with_radial_holes
from ..outlines import circle
from ..poses import Pose
from ..walls import Wall
from .body import BaseBody, Body
from .milling import MillingJob, NoMilling
from .views import BodyViews

HOLES = "the set-screw holes"

NEAR = 0.004
"""A point within this many millimetres of a hole is measured against it. No other face comes so close."""


@dataclass(frozen=True, eq=False, kw_only=True)
class DrilledHub(Wall):
    """A hub's wall with `holes` into the `bore`. They are `clearance` from meeting or missing it."""

    bore: Wall
    holes: tuple[RadialHole, ...]
    clearance: float

    @property
    def radius(self) -> float:
        return abs(self.outline.pattern[0].start)


def drilled(body: Body) -> Body:
    """The body with the holes of its DrilledHub, or unchanged if it has none."""
    hub = next((wall for wall in body.walls if isinstance(wall, DrilledHub)), None)
    return DrilledBody(body, hub) if hub and not isinstance(body, DrilledBody) else body


@dataclass(frozen=True, eq=False)
class DrilledBody(BaseBody):
    """`blank` less the holes of `hub`, which is one of its walls."""

    blank: Body
    hub: DrilledHub

    @property
    def height(self) -> float:
        return self.blank.height

    @property
    def walls(self) -> tuple[Wall, ...]:
        return self.blank.walls

    def brep(self) -> Brep:
        brep = self.blank.brep()
        for hole in self.hub.holes:
            # The drill ends inside the bore. Its seam is turned away from those of the hub and the bore.
            drill = Wall(circle(2 * hole.radius), (self.hub.clearance / 4, 1.1 * self.hub.radius))
            pose = Pose(turn=hole.angle, height=hole.height, tilt=math.pi / 2, spin=1)
            brep.tools.append((stack_brep([drill]), pose))
        brep.cut_failure = "The set-screw holes cannot be cut. Change their size or their angle a little."
        return brep

    def mesh(self, tolerance: float) -> Mesh:
        # At a hole's rim the two errors add up. Coarser facets than the clearance could make holes meet.
        tolerance = min(tolerance, self.hub.clearance / 2)
        blank = self.blank.mesh(0.75 * tolerance)
        return with_radial_holes(blank, (self.hub, self.hub.bore), self.hub.holes, 0.25 * tolerance)

    def triangle_count(self, tolerance: float) -> int:
        tolerance = min(tolerance, self.hub.clearance / 2)
        in_holes = sum(50 * math.sqrt(hole.radius / tolerance) for hole in self.hub.holes)
        return self.blank.triangle_count(0.75 * tolerance) + round(in_holes)

    def surface_deviation(self, points: Reals) -> float | None:
        beyond = self._beyond_holes(points)
        near, rest = beyond < NEAR, self.blank.surface_deviation(points[beyond >= NEAR])
        own = np.minimum(abs(beyond[near]), wall_distances((self.hub, self.hub.bore), points[near]))
        return None if rest is None else float(own.max(initial=rest))

    def mesh_deviation(self, mesh: Mesh) -> float | None:
        lining = (self._beyond_holes(mesh.vertices) < NEAR)[mesh.faces].all(axis=1)
        rest = self.blank.mesh_deviation(Mesh(mesh.vertices, mesh.faces[~lining]))
        own = abs(self._beyond_holes(Mesh(mesh.vertices, mesh.faces[lining]).edge_middles))
        return None if rest is None else float(own.max(initial=rest))

    def contours(self) -> list[Wall]:
        return self.blank.contours()

    def not_in_flat_files(self, units: Units) -> list[str]:
        return [*self.blank.not_in_flat_files(units), HOLES]

    def views(self) -> BodyViews:
        return self.blank.views()

    def milling(self) -> MillingJob:
        job = self.blank.milling()
        if isinstance(job, NoMilling):
            return job
        return replace(job, left_out=f"{HOLES}{',' if ' and ' in job.left_out else ' and'} {job.left_out}")

    def _beyond_holes(self, points: Reals) -> Reals:
        """How far each point, of shape (n, 3), lies outside the nearest hole. Negative inside one."""
        plan, gaps = points[:, 0] + 1j * points[:, 1], np.full(len(points), np.inf)
        for hole in self.hub.holes:
            local = plan * hole.to_local
            gap = np.hypot(local.imag, points[:, 2] - hole.height) - hole.radius
            gaps = np.where(local.real > 0, np.minimum(gaps, gap), gaps)
        return gaps
