"""Sector cams, which swing to and fro: their keys, their run-outs, and the check on their ends."""

import math
from dataclasses import dataclass

from ...geometry.cams.envelope import surface_curves
from ...geometry.cams.followers import DiscTip, Roller
from ...geometry.cams.layout import Layout
from ...geometry.cams.measures import least_radius, sharpest
from ...geometry.cams.sector import plate_clears, plate_outline, slot_clears, slot_outline
from ...geometry.curves import Line
from ...geometry.motion.cycle import Motion
from ...geometry.motion.laws import analytic
from ...geometry.outlines import Outline, circle
from ...inputs.errors import InputError
from ...inputs.parameters import SHORTEST, number
from ...inputs.specs import Spec
from ...inputs.units import ANGLE
from ...model.builder import DesignBuilder
from ...model.keys import Glossary
from ...model.views import Reference
from .limits import trim_undercut

SECTOR_FIGURES: Glossary = {"run_out": (ANGLE, "How far a sector cam's track goes on beyond each end.")}

USUAL_RUN_OUT, SHORTEST_RUN_OUT = 5.0, 0.1
"""In degrees."""

END_WALL = 0.1
"""The least wall between the two ends of a slot, as a share of the roller's radius."""

_NOT_WITH_SECTOR = {
    "profile": "a measured cam goes all the way round. Give its lifts as a table in motion",
    "load": "the forces are worked out for a cam that turns steadily one way",
    "valve": "a cam card is timed in crank degrees, for a cam that goes all the way round",
    "max_return_pressure_angle": "the follower climbs every flank on one swing or the other, "
    "so max_pressure_angle holds for all of them",
}


@dataclass(frozen=True, kw_only=True)
class SectorKeys(Spec):
    sector_angle: float | None = number(
        ANGLE, 1, 359, "The cam swings to and fro through this angle, in place of turning.", default=None
    )
    run_out: float | None = number(
        ANGLE, 0, 90, "How far a sector cam's track goes on beyond each end. Default 5.", default=None
    )


def validate_sector(keys: SectorKeys) -> None:
    if keys.run_out is not None and not keys.sector_angle:
        raise InputError("run_out", "has a meaning only with sector_angle. Remove it.")
    if keys.run_out and keys.run_out < SHORTEST_RUN_OUT:
        raise InputError("run_out", f"must be 0, or from {SHORTEST_RUN_OUT} to 90, not {keys.run_out:g}.")
    for key, reason in _NOT_WITH_SECTOR.items():
        if keys.sector_angle and getattr(keys, key) is not None:
            raise InputError(key, f"cannot be used with sector_angle: {reason}. Remove one or the other.")


def run_out_of(keys: SectorKeys) -> float:
    """The run-out at each end of a sector cam's track, in degrees: as given, or else the default."""
    return USUAL_RUN_OUT if keys.run_out is None else keys.run_out


def with_run_outs(motion: Motion, degrees: float) -> Motion:
    """Extend a sector cam's motion by `degrees` beyond each end, at the velocity that it has there."""
    if not degrees:
        return motion
    span, still = math.radians(degrees), 1e-7 * motion.peak(1)
    (low, early), (high, late) = motion.pieces[0].at(motion.start)[:2], motion.pieces[-1].at(motion.end)[:2]
    early, late = (velocity if abs(velocity) > still else 0.0 for velocity in (early, late))
    before = analytic(motion.start - span, motion.start, [low - early * span, early])
    after = analytic(motion.end, motion.end + span, [high, late])
    return Motion((before, *motion.pieces, after), closed=False)


def sector_position(angle: float, sector: float) -> float:
    """The angle of a cam that swings between 0 and `sector`, after it has travelled `angle`, in radians."""
    return sector - abs(angle % (2 * sector) - sector)


def sector_outlines(
    builder: DesignBuilder, layout: Layout, motion: Motion, track: Motion, sound: bool
) -> list[Outline]:
    """One outline for each plate, or one for a slot. Empty where the track's ends cannot be made.

    `sound` says that the working surfaces are free of undercut.
    """
    tips, fit, slotted = layout.tips, builder.tolerances.fit, layout.closure == "groove"

    def fault(track: Motion) -> str | None:
        if any(least_radius(tip, track) < SHORTEST or sharpest(tip, track).value <= 0 for tip in tips):
            return "A run-out reaches the cam's axis or the follower's dead centre, or is undercut."
        if slotted and not slot_clears(tips[0], track, END_WALL * layout.roller):
            return "The two ends of the groove run into each other."
        if not slotted and not all(plate_clears(tip, motion, track, 10 * fit) for tip in tips):
            return "The two ends of the plate leave no room between them for the follower."
        return None

    run_out = math.degrees(track.end - motion.end)
    builder.record(run_out=run_out)
    if found := fault(track):
        if sound:
            shorter = (math.floor(run_out * share) / 10 for share in (7.5, 5, 2.5, 0))
            works = next((each for each in shorter if not fault(with_run_outs(motion, each))), None)
            remedy = "Reduce sector_angle and the angles in motion, or use a smaller roller on a larger cam."
            builder.fails("sector", f"{found} " + (remedy if works is None else f"Set run_out = {works:g}."))
        return []
    if sound:
        builder.passes("sector", f"The track runs on for {run_out:g} deg at each end, clear of the follower.")
    exact = [slot_outline(tips, track, fit)] if slotted else [plate_outline(tip, track, fit) for tip in tips]
    outlines = list(
        filter(None, (trim_undercut(builder, outline, sound, "base_radius") for outline in exact))
    )
    return outlines if len(outlines) == len(exact) else []


def sector_references(tip: DiscTip, motion: Motion, base: float | None, tolerance: float) -> list[Reference]:
    """The base circle, and the path of a roller's centre over the swing, closed by two lines to the axis."""
    curves = [Reference("base_circle", circle(2 * (base or least_radius(tip, motion))))]
    if isinstance(tip, Roller):
        path = surface_curves(Roller(tip.guide, 0, tip.sense), motion, tolerance)
        wedge = Outline((Line(0, path[0].start), *path, Line(path[-1].end, 0)))
        curves.insert(0, Reference("pitch_curve", wedge))
    return curves
