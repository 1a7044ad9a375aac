"""Two cut gears in mesh."""

import math
from dataclasses import dataclass
from functools import cached_property

from ...geometry.gears.mesh import Mesh
from .members import CutGear


@dataclass(frozen=True)
class MeshedPair:
    """Two gears in mesh, `distance` mm apart.

    `name` is the group of the mesh's figures, and `prefix` goes before the names of its checks.
    """

    name: str
    prefix: str
    pinion: CutGear
    wheel: CutGear
    distance: float

    @cached_property
    def mesh(self) -> Mesh:
        return Mesh(self.pinion.gear, self.wheel.gear, self.distance)

    @cached_property
    def path(self) -> tuple[float, float]:
        """The start and end of contact, in mm along the line of action from the pinion's base circle."""
        return self.mesh.path(self.pinion.root.form_radius, self.wheel.root.form_radius)

    @property
    def contact_ratio(self) -> float:
        """The transverse contact ratio, over the involute that is really there."""
        return max(self.path[1] - self.path[0], 0) / self.pinion.gear.base_pitch

    @property
    def sliding(self) -> tuple[float, float]:
        """The specific sliding at the root of each flank."""
        first, last = (self.mesh.speed_ratio(place) for place in self.path)
        return 1 - 1 / first if first else -math.inf, 1 - last
