"""A mesh under load."""

import math
from dataclasses import dataclass

from ...analysis.elasticity import MaterialProperties
from ..gears.mesh_checks import Pairing


@dataclass(frozen=True)
class LoadedMesh:
    """`force` is the nominal tangential force on the reference circle in N, and `width` is all the teeth's.

    `substances` are the pinion's and the wheel's.
    """

    pairing: Pairing
    force: float
    width: float
    substances: tuple[MaterialProperties, MaterialProperties]

    @property
    def normal_force(self) -> float:
        """Along the line of action, in the transverse section."""
        return self.force / math.cos(self.pairing.pinion.gear.pressure_angle)
