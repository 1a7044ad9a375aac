"""The toolpath of a barrel cam's groove, and the check that its cutter fits."""

import math
from itertools import pairwise

import numpy as np

from ..geometry.arrays import Points
from ..geometry.bodies.milling import GrooveJob
from ..geometry.grooves import Groove
from ..geometry.machining.rotary import cutter_path, floor_left, ramped, steepest, wall_gaps
from ..geometry.machining.toolpath import APPROACH, RotaryPass, RotaryToolpath
from ..inputs.errors import InputError
from ..model.builder import DesignBuilder
from ..model.machining_keys import Machining, cutting, depths, step_count
from .limits import check_program, check_reach, passes_across

CHORDS = 0.5
"""The share of the path tolerance for even moves. The rest is for the track's fit, rounding and blending."""

SAME = 1e-6
"""Widths that differ by less than this many millimetres are equal."""


def rotary_toolpath(
    builder: DesignBuilder, name: str, job: GrooveJob, keys: Machining
) -> RotaryToolpath | None:
    """The toolpath, or None where the cutter does not fit. `keys` are in millimetres."""
    _refuse_flat_keys(keys)
    groove, radius = job.groove, keys.tool_diameter / 2
    if not _fits(builder, name, groove, keys):
        return None
    room, tolerance = groove.width / 2 - radius, CHORDS * builder.tolerances.path
    walls = [-room, room] if room > SAME else [0.0]
    roughing = _across(builder, groove, keys, room - keys.allowance)
    stages = {"roughing": roughing, "finishing": walls}
    if not keys.allowance:
        stages["roughing"] = roughing[1:-1]

    depth = groove.outer_radius - groove.floor_radius
    slope = math.tan(math.radians(keys.ramp_angle))

    def moves(path: float) -> float:
        laps = 1 + depth / step_count(keys, depth) / slope / (math.tau * groove.floor_radius)
        return (
            laps * len(cutter_path(groove, radius, walls[0], CHORDS * path)) * sum(map(len, stages.values()))
        )

    check_program(builder, name, keys, depth, moves)
    check_reach(builder, name, keys, depth)
    heights = depths(keys, depth)
    paths = {aside: cutter_path(groove, radius, aside, tolerance) for aside in {*roughing, *walls}}
    passes = []
    for stage, asides in stages.items():
        for above, height in pairwise([0.0, *heights]):
            for aside in sorted(asides, key=abs):
                # A climbing cutter has its wall on the right: the lower one, as the angle rises.
                path = paths[aside][:: 1 if (aside <= 0) == (keys.direction == "climb") else -1]
                passes.append(_pass(f"groove, {stage}", path, groove.outer_radius, above, height, slope))
    gaps = np.r_[
        wall_gaps(groove, radius, paths[walls[0]], -1), wall_gaps(groove, radius, paths[walls[-1]], 1)
    ]
    deviation = float(abs(gaps).max())
    left = deviation if room > SAME else 0.0
    _report(builder, name, job, left, floor_left(groove, radius))
    return RotaryToolpath(
        cutting(keys),
        groove.outer_radius,
        tuple(passes),
        deviation,
        material_left=left,
        left_out=job.left_out,
    )


def _pass(label: str, path: Points, outside: float, above: float, height: float, slope: float) -> RotaryPass:
    """Down through air to where the last pass on this path ran, down a ramp along it, then once round."""
    ramp, falling = ramped(path, outside + height, above, height, slope)
    points = np.r_[ramp[0], ramp, path[1:]]
    heights = np.r_[APPROACH, falling, np.full(len(path) - 1, height)]
    return RotaryPass(label, np.c_[points.imag, np.zeros(len(points)), heights, points.real], len(ramp))


def _refuse_flat_keys(keys: Machining) -> None:
    for key in ("tabs", "breakthrough", "partial", "finish_tool_diameter", "clear_cores"):
        if getattr(keys, key):
            raise InputError(f"machining.{key}", "has no meaning for a barrel cam's groove. Leave it out.")
    if keys.dialect == "grbl":
        raise InputError(
            "machining.dialect", 'cannot be "grbl" for a barrel cam, which needs an A axis. Use "linuxcnc".'
        )


def _fits(builder: DesignBuilder, name: str, groove: Groove, keys: Machining) -> bool:
    largest = groove.width - 2 * keys.allowance
    if keys.tool_diameter <= largest + SAME:
        return True
    advice = f"Set {builder.units.at_most('machining.tool_diameter', largest)}"
    if keys.allowance > largest:
        advice = "Lessen machining.allowance"
    less = ", less the allowance on each wall" if keys.allowance else ""
    builder.fails("machining", f"The cutter is wider than the groove in the {name}{less}. {advice}.")
    return False


def _across(builder: DesignBuilder, groove: Groove, keys: Machining, room: float) -> list[float]:
    """How far aside of the track passes lie that clear `room` each way, even where the track is steepest."""
    if room <= SAME:
        return [0.0]
    along_axis = 2 * room * math.hypot(1, steepest(groove) / groove.outer_radius)
    return np.linspace(-room, room, passes_across(builder, keys, along_axis)).tolist()


def _report(builder: DesignBuilder, name: str, job: GrooveJob, wall: float, floor: float) -> None:
    units = builder.units
    builder.record("machining", wall_left=round(wall, 6), floor_left=round(floor, 6))
    if wall > builder.tolerances.path:
        builder.warns(
            "machining",
            f"A cutter narrower than the groove is true at the lip, and leaves up to {units.show(wall)} on "
            f"the {name}'s walls towards the floor, where the roller may bind. For true walls set "
            f"machining.tool_diameter = {job.groove.width / units.scale():.9g} and no allowance.",
        )
    else:
        builder.passes("machining", f"The cutter reaches all of the walls of the {name}'s groove.")
    if job.has_fittings:
        builder.passes("machining", f"The G-code cuts the groove alone. Turn and bore the {name} first.")
