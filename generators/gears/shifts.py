"""Fitting gears to one another: shifts, centre distance, tip circles and thinning."""

import math
from collections.abc import Iterator
from dataclasses import replace

from ...geometry.gears.mesh import Mesh, least_distance
from ...geometry.solving import zero
from ...inputs.parameters import AUTO
from ...model.builder import DesignBuilder
from .keys import MOST_SHIFT
from .members import GearMember
from .remedies import Change, automatic_shifts, verified_advice

ROUNDING = 0.002
"""Teeth that are too thick by less than this many modules come from rounded input, and are thinned to fit."""


def is_auto(member: GearMember) -> bool:
    return member.keys.shift == AUTO


def natural_distance(pinion: GearMember, wheel: GearMember) -> float:
    """The centre distance in mm without backlash, or the reference one if a shift is still "auto"."""
    if is_auto(pinion) or is_auto(wheel):
        return wheel.gear.radius + wheel.gear.sign * pinion.gear.radius
    return Mesh.tight(pinion.gear, wheel.gear).distance


def can_mesh(
    builder: DesignBuilder, pinion: GearMember, wheel: GearMember, distance: float, given: bool
) -> bool:
    """Whether allowed shifts can make the gears mesh `distance` mm apart. If not, a check fails.

    `given` is whether the design file sets the centre distance.
    """
    mesh = Mesh(pinion.gear, wheel.gear, distance)
    if mesh.pressure_angle > 0.01 and abs(mesh.tight_shift_sum) <= 2 * MOST_SHIFT:
        return True

    def changes() -> Iterator[Change]:
        natural, key = natural_distance(pinion, wheel), "center_distance"
        if given and natural > 1.001 * least_distance(pinion.gear, wheel.gear):
            # Rounded the way that opens the mesh.
            scaled = natural / builder.units.scale() * 1e5
            yield [f"{key} = {(math.floor if wheel.gear.internal else math.ceil)(round(scaled, 4)) / 1e5}"]
        yield automatic_shifts(builder)
        if given:
            yield [f"{key} = {natural / builder.units.scale():.5f}", *automatic_shifts(builder)]

    advice = verified_advice(
        builder, "center_distance", changes, "Their numbers of teeth do not suit this distance."
    )
    builder.fails(
        "center_distance",
        f"The {pinion.name} and the {wheel.name} cannot mesh {builder.units.show(distance)} apart. {advice}",
    )
    return False


def mate_shift(known: GearMember, unknown: GearMember, distance: float) -> GearMember:
    """Return `unknown`, with an "auto" shift solved for a tight mesh with `known` at `distance` mm."""
    if not is_auto(unknown):
        return unknown
    pinion, wheel = (unknown, known) if known.gear.internal else (known, unknown)
    return unknown.having(shift=Mesh(pinion.gear, wheel.gear, distance).tight_shift_sum - known.gear.shift)


def solve_shifts(
    pinion: GearMember, wheel: GearMember, distance: float, shorten: bool
) -> tuple[GearMember, GearMember]:
    """Return both gears with their "auto" shifts solved for a centre distance in mm.

    If both are "auto", the specific sliding is made equal at the two roots. `shorten` is whether the tips
    will be shortened, which moves the ends of the contact.
    """
    if not is_auto(pinion):
        return pinion, mate_shift(pinion, wheel, distance)
    if not is_auto(wheel):
        return mate_shift(wheel, pinion, distance), wheel

    def split(shift: float) -> tuple[GearMember, GearMember]:
        first = pinion.having(shift=shift)
        return first, mate_shift(first, wheel, distance)

    def imbalance(shift: float) -> float:
        first, second = shortened(*split(shift), distance) if shorten else split(shift)
        mesh = Mesh(first.gear, second.gear, distance)
        start, end = mesh.between_tips
        # The product of the speed ratios at the two ends, less one, with no poles.
        return (
            start * end * second.gear.teeth**2
            - (mesh.action - start) * (mesh.action - end) * first.gear.teeth**2
        )

    half = Mesh(pinion.gear, wheel.gear, distance).tight_shift_sum / 2
    low, high = min(half, 0) - 1, max(half, 0) + 1.2
    return split(zero(imbalance, low, high, 1e-12) if imbalance(low) < 0 < imbalance(high) else half)


def shortened(pinion: GearMember, wheel: GearMember, distance: float) -> tuple[GearMember, GearMember]:
    """Shorten the tips of an external pair to keep the basic rack's clearance. Given tip diameters stay."""
    cut = 0 if wheel.gear.internal else Mesh(pinion.gear, wheel.gear, distance).tip_shortening
    first, second = (
        m if m.gear.tip or not cut else m.having(tip=m.gear.tip_radius - cut) for m in (pinion, wheel)
    )
    return first, second


def thinned(member: GearMember, mesh: Mesh, play: float) -> GearMember:
    """Return the gear with its teeth thinned by a further `play` mm, on the mesh's working circle."""
    gear = member.gear
    on_reference = play * math.cos(mesh.pressure_angle) / math.cos(gear.pressure_angle)
    return replace(member, gear=replace(gear, thinning=gear.thinning + on_reference * math.cos(gear.helix)))


def wanted_play(mesh: Mesh, backlash: float) -> float:
    """The thinning in mm, of both gears together, that gives `backlash` and absorbs rounded input."""
    return backlash - (mesh.backlash if -ROUNDING * mesh.pinion.module < mesh.backlash < -1e-12 else 0)
