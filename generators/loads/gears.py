"""Pairs and planetary sets under load: the duty of each mesh, and its forces."""

import math
from dataclasses import replace
from typing import TYPE_CHECKING

from ...analysis.gears.duty import Duty, Pin, RatedGear
from ...geometry.gears.epicyclic import Epicyclic
from ...inputs.parameters import SHORTEST
from ...inputs.units import FORCE, POWER, TORQUE, Quantity
from ...model.builder import DesignBuilder
from ...model.keys import Glossary
from ..gears.cutting import Cut
from ..gears.keys import face_width
from ..gears.mesh_checks import Pairing
from .gear_keys import GearLoad
from .gear_rating import RATING_FIGURES, rate_meshes
from .gear_sizing import SIZING_FIGURES
from .loaded_mesh import LoadedMesh
from .materials import substance
from .root_field import FIELD_FIGURES, root_field
from .sharing import SHARING_FIGURES, share_load

if TYPE_CHECKING:
    from ..gears.pair import Gearing
    from ..gears.planetary import Planetary

LOAD_FIGURES: Glossary = {
    "power": (POWER, "Nominal power."),
    "output_torque": (TORQUE, "Torque on the driven shaft, with no losses."),
    "tangential_force": (FORCE, "Nominal force on the reference circle. In a set, that of one planet."),
    "radial_force": (FORCE, "Nominal force along the line of centres."),
    "axial_force": (FORCE, "Nominal thrust. The halves of a herringbone cancel."),
    "normal_force": (FORCE, "Nominal force at right angles to the flanks."),
    "pitch_line_speed": (Quantity("m/s"), "Speed of the reference circle. In a set, seen from the carrier."),
    **SIZING_FIGURES,
    **RATING_FIGURES,
    **SHARING_FIGURES,
    **FIELD_FIGURES,
}


def load_pair(builder: DesignBuilder, keys: "Gearing", pairing: Pairing) -> None:
    if load := keys.load:
        duty = _duty(builder, keys, load, pairing, 1000 * load.torque, load.speed)
        _study(builder, keys, load, pairing.wheel.gear.teeth / pairing.pinion.gear.teeth, [(pairing, duty)])


def load_set(
    builder: DesignBuilder, keys: "Planetary", train: Epicyclic, inner: Pairing, outer: Pairing
) -> None:
    """The torques on sun, ring and carrier keep their proportions, whichever of them drives."""
    if not (load := keys.load):
        return
    shares = {"sun": train.sun, "ring": train.ring, "carrier": train.sun + train.ring}
    torque = 1000 * load.torque * train.sun / shares[train.driver] / train.planets
    speed, step = load.speed * abs(train.speeds["sun"] - train.speeds["carrier"]), train.planet / train.sun
    first = _duty(builder, keys, load, inner, torque, speed)
    second = _duty(builder, keys, load, outer, torque * step, speed / step)
    sun, ring = (replace(gear, cycles=gear.cycles * train.planets) for gear in (first.pinion, second.wheel))
    planet = replace(first.wheel, reversed_bending=True)
    meshes = [
        (inner, replace(first, pinion=sun, wheel=planet, planets=train.planets, pin=_pin(keys, first))),
        (outer, replace(second, pinion=planet, wheel=ring, planets=train.planets, pin=_pin(keys, second))),
    ]
    _study(builder, keys, load, shares[train.driven] / shares[train.driver], meshes)


def _pin(keys: "Planetary", duty: Duty) -> Pin | None:
    """The planet's pin as the carrier has it, or None if it is held at both ends."""
    if keys.load and keys.load.pin_support == "both-ends":
        return None
    planet = duty.pinion if duty.wheel.teeth.internal else duty.wheel
    diameter = max(2 * planet.back - keys.carrier.pin_clearance, SHORTEST)
    widest = max(face_width(keys, gear) for gear in (keys.sun, keys.planet, keys.ring))
    return Pin(diameter, (keys.carrier.end_play or planet.teeth.module / 4) + (widest - duty.width) / 2)


def _duty(
    builder: DesignBuilder, keys: "Gearing", load: GearLoad, pairing: Pairing, torque: float, speed: float
) -> Duty:
    gap = keys.gap or 0

    def rated(member: Cut) -> RatedGear:
        gear, made = member.gear, substance(getattr(member.keys, "material", None), keys.material)
        cycles = 60 * load.life * speed * pairing.pinion.gear.teeth / gear.teeth
        width = face_width(keys, member.keys) - gap
        if not gear.internal:
            bore = getattr(member.keys, "bore", None) or 0
            return RatedGear(gear, made, bore / 2, gear.rack.root_radius, cycles, width=width)
        rim, corner, teeth, shift = (
            figure.value if (figure := builder.figures.get(f"{member.name}.{name}")) else 0
            for name in ("rim_diameter", "cutter_tip_radius", "cutter_teeth", "cutter_shift")
        )
        scale, cutter = builder.units.scale(), (int(teeth), shift) if teeth else None
        return RatedGear(
            gear, made, scale * rim / 2, scale * corner / gear.module, cycles, cutter, width=width
        )

    width, runs = (
        face_width(keys, pairing.pinion.keys, pairing.wheel.keys) - gap,
        2 if keys.herringbone else 1,
    )
    return Duty(
        rated(pairing.pinion),
        rated(pairing.wheel),
        pairing.distance,
        pairing.path,
        width,
        torque,
        speed,
        runs,
    )


def _study(
    builder: DesignBuilder, keys: "Gearing", load: GearLoad, gain: float, meshes: list[tuple[Pairing, Duty]]
) -> None:
    builder.record(power=load.torque * load.speed * math.tau / 60_000, output_torque=gain * load.torque)
    for pairing, duty in meshes:
        gear = pairing.pinion.gear
        along = duty.torque / gear.base_radius
        builder.record(
            pairing.name,
            tangential_force=duty.force,
            radial_force=along * math.sin(pairing.mesh.pressure_angle),
            axial_force=along * abs(math.tan(gear.base_helix)) if duty.runs == 1 else 0,
            normal_force=along / math.cos(gear.base_helix),
            pitch_line_speed=duty.velocity,
        )
    rate_meshes(builder, keys, load, meshes)
    for pairing, duty in meshes:
        loaded = LoadedMesh(pairing, duty.force, duty.width, (duty.pinion.substance, duty.wheel.substance))
        share_load(builder, loaded, duty.overlap)
        if load.finite_elements:
            root_field(builder, loaded)
