"""A mesh under load."""

import math
from dataclasses import dataclass

from ...analysis.elasticity import MaterialProperties
from ..gears.mesh_checks import MeshedPair


@dataclass(frozen=True)
class LoadedMesh:
    """`force` is the nominal tangential force on the reference circle in N, and `width` the face in contact.

    `materials` and `back_radii` are the pinion's and the wheel's. A back radius is that of the bore, or of a
    ring's outside. Lengths are in mm.
    """

    pairing: MeshedPair
    force: float
    width: float
    materials: tuple[MaterialProperties, MaterialProperties]
    back_radii: tuple[float, float]

    @property
    def normal_force(self) -> float:
        """Along the line of action, in the transverse section."""
        return self.force / math.cos(self.pairing.pinion.gear.pressure_angle)
