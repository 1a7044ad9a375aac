"""The toolpath of a prismatic part: its checks, and the limits on its size."""

import math

import numpy as np

from ..geometry.bodies.milling import ContourJob
from ..geometry.machining.segments import Segments
from ..geometry.machining.toolpath import GREATEST_RADIUS, FlatToolpath
from ..model.builder import DesignBuilder
from ..model.machining_keys import Machining, cutting, finishing_keys
from .contours import LEFT, Contour, check_fit, groove_width
from .flat_passes import LARGE_CORE, Planner
from .limits import STEP_OVER, check_program, check_reach, passes_across

# Shares of the path tolerance. What remains is for the outline's own fit, for rounding and for blending.
ARCS, ARCS_BEFORE_CHORDS = 0.42, 0.2


def flat_toolpath(
    builder: DesignBuilder, name: str, job: ContourJob, keys: Machining
) -> tuple[FlatToolpath | None, float]:
    """The toolpath, or None where the cutter is wider than a groove, and the thickest material left."""
    tolerance, fine = (
        builder.tolerances.path * (ARCS if keys.arcs else ARCS_BEFORE_CHORDS),
        finishing_keys(keys),
    )
    contours = [Contour(wall, wall.outline.arcs(tolerance)) for wall in job.contours]
    # Holes, then a groove, then the outside, which sets the part free.
    contours.sort(key=lambda c: 1 if c.wall.bottom else 0 if c.wall.hole else 2)
    groove = [contour for contour in contours if contour.wall.bottom]
    width = groove_width(*groove) if groove else math.inf
    key = "tool_diameter" if fine is keys else "finish_tool_diameter"
    left = check_fit(builder, name, contours, width, fine, key)
    if fine.tool_diameter > width:
        return None, left
    # The larger cutter roughs a groove only if it fits between the allowances.
    groover = keys if keys.tool_diameter + 2 * keys.allowance <= width else fine
    reaches = _reaches(builder, groover, width, walls_too=groover is not fine) if groove else []
    if len(groove) == 1:
        # A loop in a slot runs along both of its sides.
        reaches = sorted({round(min(reach, width - reach), 9) for reach in reaches})

    def moves(path: float) -> float:
        each = {
            contour: _moves(contour, fine, path / builder.tolerances.path * tolerance) for contour in contours
        }
        roughed = [c for c in contours if (keys.allowance or fine is not keys) and c not in groove]
        return sum(each[contour] for contour in [*contours, *roughed, *groove[:1] * len(reaches)])

    floors = {contour: contour.wall.bottom or -keys.breakthrough for contour in contours}
    finer = keys.tool_diameter / fine.tool_diameter
    depth = job.height - min(floors.values())
    ramps = sum(_ramp_moves(contour, fine, depth, tolerance) for contour in contours)
    check_program(builder, name, keys, depth * finer, moves, ramps)
    check_reach(builder, name, fine, max(contour.wall.top - floor for contour, floor in floors.items()))
    planner = Planner(keys, job.height)
    for contour in contours:
        if groove and contour is groove[0]:
            planner.clear_groove(groover, groove, width, reaches)
        planner.cut(contour, groove if contour in groove else [contour])
    _check_holding(builder, name, keys, planner.free_cores)
    deviation = max(contour.deviation for contour in contours) + min(left, LEFT * builder.tolerances.path)
    finished, passes = tuple(planner.finished), planner.passes()
    return FlatToolpath(cutting(fine), finished, passes, deviation, left, job.left_out, job.has_pins), left


def _check_holding(builder: DesignBuilder, name: str, keys: Machining, free_cores: int) -> None:
    if keys.tabs:
        return builder.passes("machining.holding", f"Tabs hold the {name}, and no core comes loose.")
    cores = ""
    if free_cores:
        cores = f" {'A large core comes' if free_cores == 1 else 'Large cores come'} loose before that."
    builder.warns(
        "machining.holding",
        f"Nothing holds the {name} when the last pass frees it.{cores} Set machining.tabs = 3, or hold "
        "each piece down by screws, tape or vacuum.",
    )


def _reaches(builder: DesignBuilder, keys: Machining, width: float, walls_too: bool) -> list[float]:
    """How far from a groove's inner wall its roughing passes lie.

    With no allowance the finishing passes take the two walls, unless `walls_too` is set.
    """
    near = min(keys.tool_diameter / 2 + keys.allowance, width / 2)
    reaches = np.linspace(near, width - near, passes_across(builder, keys, width - 2 * near)).tolist()
    return reaches if keys.allowance or walls_too else reaches[1:-1]


def _moves(contour: Contour, keys: Machining, tolerance: float) -> float:
    """About how many moves one pass takes, with arcs or chords of this tolerance. Corners add a few."""
    arcs = contour.wall.outline.arcs(tolerance)
    pieces = Segments.of(arcs.pattern)
    # The cutter's path is longer by its radius times the turn. Huge arcs are written as chords.
    turns = abs(pieces.curvature) * pieces.length
    chords = np.sqrt((pieces.length + turns * keys.tool_diameter / 2) * turns / (8 * tolerance))
    huge = abs(pieces.curvature) < 1 / GREATEST_RADIUS
    counts = np.where(huge, 3.7 * chords, 1) if keys.arcs else chords
    return arcs.repeats * float(np.ceil(counts).clip(1).sum() + len(contour.wall.outline.pattern))


def _ramp_moves(contour: Contour, keys: Machining, depth: float, tolerance: float) -> float:
    """About how many the ramps down one wall take, with the spirals that clear a round hole."""
    length, passes = depth / math.tan(math.radians(keys.ramp_angle)), 2 if keys.allowance else 1
    circle, diameter = contour.arcs.circle, keys.tool_diameter
    if not (circle and contour.wall.hole and diameter < circle.radius < (1 + LARGE_CORE) * diameter):
        return passes * length * _moves(contour, keys, tolerance) / float(contour.segments.length.sum())
    last = circle.radius - diameter / 2
    radii = np.r_[np.arange(0.4 * diameter, last, STEP_OVER * diameter), [last] * passes]
    move_lengths = radii * math.pi / 2 if keys.arcs else np.sqrt(8 * tolerance * radii)
    return float((length / move_lengths).sum())
