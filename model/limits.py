"""Size limits for exported files, and the error that suggests a tolerance that stays within them."""

from collections.abc import Callable

from ..inputs.errors import InputError
from ..inputs.parameters import Number
from ..inputs.specs import parameters
from ..inputs.units import Units
from .tolerance import Tolerance

MOST_TRIANGLES = 3_000_000
"""In the mesh of one part."""
MOST_POINTS = 500_000
"""In one file of points. That allows the finest `angle_step`."""
MOST_NUMBERS = 5_000_000
"""In one motion table."""
MOST_MOVES = 1_000_000
"""In the G-code of one part."""
MOST_FACES, MOST_POLES = 20_000, 1_000_000
"""In the solid of one part. Poles are the control points of its helical faces."""


def within_limit(
    units: Units, key: str, tolerance: float, count: Callable[[float], float], limit: int, what: str
) -> None:
    """Raise InputError if a file would be too large, and suggest a coarser tolerance that fits.

    Args:
        units: The design's units, for the message.
        key: The key in the `tolerance` table: "solid", "path" or "mesh".
        tolerance: Its value, in mm.
        count: Gives the number of items (triangles, points, moves) at a tolerance in mm.
        limit: The greatest number allowed.
        what: What is counted, such as "triangles for the gear".
    """
    if (found := count(tolerance)) <= limit:
        return
    declared = parameters(Tolerance)[key]
    assert isinstance(declared, Number)
    coarser, advice = (
        tolerance,
        "No tolerance is coarse enough. Make the part smaller, or leave this file out.",
    )
    while coarser < 0.99 * declared.most:
        coarser = min(1.5 * coarser, 0.99 * declared.most)
        if count(coarser) <= 0.9 * limit:
            advice = f"Set {units.at_least(f'tolerance.{key}', coarser)}."
            break
    raise InputError(f"tolerance.{key}", f"{over(found, limit, what)} {advice}")


def over(found: float, limit: int, what: str) -> str:
    return f"gives about {round(found):,} {what}, and the limit is {limit:,}."
