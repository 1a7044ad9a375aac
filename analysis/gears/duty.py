"""A mesh as ISO 6336 sees it. Lengths are in mm, forces in N and stresses in MPa."""

import math
from dataclasses import dataclass, replace

from ...geometry.gears.mesh import Mesh
from ...geometry.gears.teeth import Toothing
from ..elasticity import MaterialProperties


@dataclass(frozen=True)
class RatedGear:
    """`back` is the radius of the bore, or of a ring's rim. `corner` is that of the tool's tips, in modules.

    `cycles` counts the loads on one flank. `cutter` is the teeth and the shift of a ring's shaper.
    `width` is that of its own teeth, which counts where it is more than the mesh's.
    """

    teeth: Toothing
    substance: MaterialProperties
    back: float
    corner: float
    cycles: float
    cutter: tuple[int, float] | None = None
    reversed_bending: bool = False
    width: float = 0

    @property
    def generated(self) -> bool:
        """Whether a hob or a shaper leaves the root. The standard's formulas describe no other."""
        return not self.teeth.internal or self.cutter is not None

    @property
    def height(self) -> float:
        return abs(self.teeth.tip_radius - self.teeth.root_radius)

    @property
    def rim(self) -> float:
        """The thickness behind the roots."""
        return self.teeth.sign * (self.teeth.root_radius - self.back)

    @property
    def virtual_teeth(self) -> float:
        """Those of the spur gear that is like the normal section. A ring's are negative."""
        gear = self.teeth
        return gear.sign * gear.teeth / (math.cos(gear.base_helix) ** 2 * math.cos(gear.helix))

    @property
    def treatment(self) -> str:
        """The material's class. A steel that names none is judged by its limits."""
        made = self.substance
        hard = made.contact_limit >= 1200 if made.contact_limit else (made.bending_limit or 0) >= 400
        return made.treatment or ("Eh" if hard else "V")

    def scaled(self, by: float) -> "RatedGear":
        """With a module `by` times as large. The backlash and a bore stay, and a ring's rim grows."""
        gear = self.teeth
        lengths = {name: by * getattr(gear, name) for name in ("module", "chamfer", "rounding")}
        teeth = replace(gear, tip=by * gear.tip_radius, **lengths)
        return replace(self, teeth=teeth, back=by * self.back if gear.internal else self.back)


@dataclass(frozen=True)
class Pin:
    """A planet's pin that is held at one end. `standoff` is from the carrier's plate to the teeth."""

    diameter: float
    standoff: float


@dataclass(frozen=True)
class Duty:
    """`torque` (N mm) and `speed` (rpm) are the pinion's in this one mesh, as seen from the carrier.

    `width` is that which the teeth share, in two `runs` for a herringbone. `path` is the path of contact.
    `planets` is the number of like meshes on the central gear, or 0 for a pair.
    `pin` is None in a pair, and where the planet's pin is held at both ends and so does not tilt it.
    """

    pinion: RatedGear
    wheel: RatedGear
    distance: float
    path: tuple[float, float]
    width: float
    torque: float
    speed: float
    runs: int = 1
    planets: int = 0
    pin: Pin | None = None

    @property
    def gears(self) -> tuple[RatedGear, RatedGear]:
        return self.pinion, self.wheel

    @property
    def mesh(self) -> Mesh:
        return Mesh(self.pinion.teeth, self.wheel.teeth, self.distance)

    @property
    def force(self) -> float:
        """The nominal tangential force on the reference circle."""
        return self.torque / self.pinion.teeth.radius

    @property
    def velocity(self) -> float:
        """On the reference circle, in m/s."""
        return self.pinion.teeth.radius * self.speed * math.tau / 60_000

    @property
    def contact_ratio(self) -> float:
        return max(self.path[1] - self.path[0], 0) / self.pinion.teeth.base_pitch

    @property
    def virtual_contact_ratio(self) -> float:
        return self.contact_ratio / math.cos(self.pinion.teeth.base_helix) ** 2

    @property
    def overlap(self) -> float:
        gear = self.pinion.teeth
        return self.width / self.runs * abs(math.sin(gear.helix)) / (math.pi * gear.module)

    def root_width(self, gear: RatedGear) -> float:
        """A gear that is wider than its mate counts up to one module more at each end (ISO 6336-3)."""
        return min(max(gear.width, self.width), self.width + 2 * gear.teeth.module)

    def widened(self, least: float) -> "Duty":
        """With no gear's teeth narrower than `least`."""
        return replace(self, width=max(self.width, least))


def strength_at(cycles: float, knees: tuple[float, float], static: float, reference: float) -> float:
    """The S-N curve: `static` up to the first knee, `reference` at the second, and 0.85 of that from 1e10.

    It is straight between them on logarithmic axes.
    """
    first, second = knees
    if cycles <= second:
        return static * (reference / static) ** (math.log(max(cycles / first, 1)) / math.log(second / first))
    return reference * 0.85 ** min(math.log(cycles / second) / math.log(1e10 / second), 1)
