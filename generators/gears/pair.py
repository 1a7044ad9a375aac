"""A pair of gears in mesh, external or internal."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, ClassVar

from ...geometry.gears.mesh import Mesh
from ...geometry.poses import Pose
from ...inputs.errors import InputError, within
from ...inputs.parameters import flag, number, size
from ...inputs.specs import parameters, table
from ...inputs.units import ANGLE, NUMBER
from ...model.builder import DesignBuilder
from ...model.design import BLUE, BRASS
from ...model.keys import Glossary
from ..loads.gear_keys import GearLoad
from ..loads.gear_sizing import auto_key, stand_in, validate_sizing, with_least_module
from ..loads.gears import LOAD_FIGURES, load_pair
from ..loads.materials import Material, material
from ..spec import DesignSpec
from .auto_shifts import weighed
from .blanks import add_gear
from .cutting import GEAR_FIGURES, Member, cut
from .grades import GradeKeys
from .keys import (
    MeshingGear,
    TeethKeys,
    Wheel,
    ring_keys,
    toothing,
    validate_face,
    validate_gear,
    validate_teeth,
)
from .measuring import INSPECTION_FIGURES
from .mesh_checks import MESH_FIGURES, Pairing, check_mesh, cut_mate
from .placing import place_gear
from .shifts import can_mesh, natural_distance, shortened, solve_shifts, thinned, wanted_play
from .views import show_mesh


def _or_auto(key: str) -> Any:
    """A key for the size of the teeth that also takes "auto". `_fill` turns that into a number first."""
    plain: Any = parameters(TeethKeys)[key]
    said = f'{plain.help} "auto" is the least standard size that carries the load.'
    return replace(plain, auto=True, help=said).field()


@dataclass(frozen=True, kw_only=True)
class Gearing(GradeKeys, TeethKeys, DesignSpec):
    """What pairs and planetary sets share."""

    module: float | None = _or_auto("module")
    diametral_pitch: float | None = _or_auto("diametral_pitch")
    width: float | None = size(  # type: ignore[assignment]
        "Face width of each gear that has none of its own.", default=None
    )
    center_distance: float | None = size("Distance between the axes. By default, a tight mesh.", default=None)
    tip_shortening: bool = flag(
        "Shorten the tips of an external mesh to keep the root clearance.", default=True
    )
    position: float = number(ANGLE, -36000, 36000, "Angle of the driving shaft in the assembly.", default=0)
    load: GearLoad | None = table(GearLoad, "What the gears carry. It brings the stresses.", default=None)
    material: Material | None = material("What the gears are made of. Default steel.")

    def _validate_gears(self, *names: str) -> None:
        if not (self.width or all(getattr(self, name).width for name in names)):
            raise InputError("width", "is missing. Give the face width, here or for each gear.")
        validate_teeth(stand_in(self))
        for name in names:
            with within(name):
                validate_gear(getattr(self, name))
            validate_face(self, getattr(self, name), f"{name}.")
        own = [f"{name}.material" for name in names if getattr(self, name).material]
        if not self.load and (self.material or own):
            key = "material" if self.material else own[0]
            raise InputError(key, "has no meaning without load. Add load = { torque = ..., speed = ... }.")
        if self.material and len(own) == len(names):
            raise InputError("material", "has no meaning when each gear has its own. Remove it.")
        validate_sizing(self)

    def _member(self, name: str, hand: int) -> Member:
        keys = getattr(self, name)
        return Member(name, f"{name}.", keys, toothing(self, keys, hand))

    def _solved(self, members: Sequence[Member], distance: float) -> Sequence[Member]:
        """The gears with their shifts, tips and thinning."""
        pinion, wheel = members
        return self._fitted(*solve_shifts(pinion, wheel, distance, self.tip_shortening), distance)

    def _fitted(self, pinion: Member, wheel: Member, distance: float) -> tuple[Member, Member]:
        """Two gears whose shifts are known, with their tips shortened and their teeth thinned."""
        if self.tip_shortening:
            pinion, wheel = shortened(pinion, wheel, distance)
        mesh = Mesh(pinion.gear, wheel.gear, distance)
        half = wanted_play(mesh, self.backlash) / 2
        return thinned(pinion, mesh, half), thinned(wheel, mesh, half)


@dataclass(frozen=True, kw_only=True)
class GearPair(Gearing):
    """A pinion at the origin that drives a wheel on +X, or a ring whose centre is on -X."""

    kind: ClassVar[str] = "gear-pair"
    glossary: ClassVar[Glossary] = {
        "ratio": (NUMBER, "Turns of the pinion for one of the wheel."),
        **MESH_FIGURES,
        **GEAR_FIGURES,
        **INSPECTION_FIGURES,
        **LOAD_FIGURES,
    }

    pinion: MeshingGear = table(MeshingGear, "The driving gear.")
    wheel: Wheel = table(Wheel, "The driven gear, which may be a ring.")

    def _validate(self) -> None:
        self._validate_gears("pinion", "wheel")
        if self.wheel.internal and self.wheel.teeth <= self.pinion.teeth:
            raise InputError(
                "wheel.teeth", f"must be more than the pinion's {self.pinion.teeth}, for a ring."
            )

    def _fill(self, builder: DesignBuilder) -> None:
        if auto_key(self):
            return with_least_module(builder, self)._fill(builder)
        self._add_pair(builder)

    def _add_pair(self, builder: DesignBuilder) -> Pairing | None:
        """The pairing, where both gears can be made."""
        first, second = self._member("pinion", 1), self._member("wheel", 1 if ring_keys(self.wheel) else -1)
        distance = self.center_distance or natural_distance(first, second)
        builder.record(ratio=self.wheel.teeth / self.pinion.teeth, center_distance=distance)
        if not can_mesh(builder, first, second, distance, self.center_distance is not None):
            return None
        distance, (first, second) = weighed(
            (first, second), distance, bool(self.center_distance), self._solved
        )
        builder.record(center_distance=distance)
        pinion = cut(builder, first)
        wheel = cut_mate(builder, pinion, second, distance)
        if not (pinion and wheel):
            return None
        pairing = Pairing("mesh", "", pinion, wheel, distance)
        for member, sliding in zip((pinion, wheel), pairing.sliding, strict=True):
            builder.record(member.name, specific_sliding=sliding)
        driver, driven = add_gear(builder, self, pinion, BRASS), add_gear(builder, self, wheel, BLUE)
        check_mesh(builder, self, pairing)
        load_pair(builder, self, pairing)
        if driver and driven:
            show_mesh(builder, pairing)
            builder.position, center = self.position, wheel.gear.sign * distance
            builder.placements = lambda angle: [
                *place_gear(builder, self, (pinion, wheel), pinion, Pose(angle)),
                *place_gear(
                    builder, self, (pinion, wheel), wheel, Pose(pairing.mesh.wheel_turn(angle, 0), center)
                ),
            ]
        return pairing if driver and driven else None
