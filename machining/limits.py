"""Limits on a cutter's reach, and on a program's passes and moves."""

import math
from collections.abc import Callable

from ..inputs.errors import InputError
from ..inputs.units import ANGLE
from ..model.builder import DesignBuilder
from ..model.limits import MOST_MOVES, over, within_limit
from ..model.machining_keys import STEEPEST_RAMP, USUAL_FLUTES, Machining, step_count

MOST_STEPS = 500
"""Passes, one below another."""
MOST_ACROSS = 100
"""Passes side by side in a groove."""

STEP_OVER = 0.8
"""Neighbouring passes in a groove lie at most this share of the cutter apart."""


def check_reach(builder: DesignBuilder, name: str, keys: Machining, depth: float) -> None:
    """Warn where a wall is deeper than the cutter's flutes."""
    flutes, show = keys.flute_length or USUAL_FLUTES * keys.tool_diameter, builder.units.show
    if depth > flutes + 1e-6:
        usually = "" if keys.flute_length else "usually "
        builder.warns(
            "machining.reach",
            f"The {name} is cut {show(depth)} deep, but this {show(keys.tool_diameter)} cutter's flutes are "
            f"{usually}{show(flutes)} long, so its shank would rub. Use a longer or necked cutter, and set "
            f"{builder.units.at_least('machining.flute_length', depth)}.",
        )


def passes_across(builder: DesignBuilder, keys: Machining, span: float) -> int:
    """How many passes clear a groove, where the first and the last lie `span` apart."""
    count = math.ceil(span / (STEP_OVER * keys.tool_diameter)) + 1
    if count > MOST_ACROSS:
        least = span / (STEP_OVER * (MOST_ACROSS - 1))
        advice = builder.units.at_least("machining.tool_diameter", least)
        problem = over(count, MOST_ACROSS, "passes across the groove")
        raise InputError("machining.tool_diameter", f"{problem} Set {advice}.")
    return count


def check_program(
    builder: DesignBuilder,
    name: str,
    keys: Machining,
    depth: float,
    moves: Callable[[float], float],
    ramps: float = 0,
) -> None:
    """`moves` gives those of all the passes at one depth, for a path tolerance.

    `ramps` counts the moves on the way down, which depend on the depth and not on the steps.
    """
    what, tolerance = f"moves for the {name}", builder.tolerances.path
    level = moves(tolerance)
    if level > MOST_MOVES:
        within_limit(builder.units, "path", tolerance, moves, MOST_MOVES, f"{what} at each depth")
    if ramps > MOST_MOVES - level:
        slope = math.tan(math.radians(keys.ramp_angle)) * ramps / (0.5 * (MOST_MOVES - level) + 1)
        advice = "Use a larger cutter, or a coarser tolerance.path."
        if (angle := math.degrees(math.atan(slope))) < STEEPEST_RAMP - 0.1:
            advice = f"Set {builder.units.at_least('machining.ramp_angle', angle, ANGLE)}."
        raise InputError("machining.ramp_angle", f"{over(level + ramps, MOST_MOVES, what)} {advice}")
    steps, allowed = step_count(keys, depth), min(MOST_STEPS, int((MOST_MOVES - ramps) // level))
    if steps > allowed:
        problem = over(steps * level + ramps, MOST_MOVES, what)
        if steps > MOST_STEPS:
            problem = over(steps, MOST_STEPS, f"passes down the {name}")
        advice = builder.units.at_least("machining.step_down", depth / allowed)
        raise InputError("machining.step_down", f"{problem} Set {advice}.")
