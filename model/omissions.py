"""What a flat file or a program does not hold of its part, in words."""

import math
from collections.abc import Iterable

from ..geometry.bodies import Barrel, Body, Stack
from ..geometry.shafts import ShaftBody
from ..geometry.walls import Wall
from ..inputs.units import Units


def left_out_of_drawing(body: Body, units: Units) -> str:
    """For DXF and SVG. Empty where the contours, cut right through, make the whole part."""
    return _listed(_beyond_contours(body, units))


def left_out_of_points(body: Body, units: Units) -> str:
    """For point files, which hold the working outlines alone."""
    plain = [wall for wall in body.contours() if wall.role != "profile"] if isinstance(body, Stack) else []
    return _listed([*_named(plain), *_beyond_contours(body, units)])


def left_out_of_program(body: Body) -> str:
    """For G-code, which cuts every contour to its depth, a barrel's groove, or a helical gear's spaces."""
    if isinstance(body, Barrel):
        return _listed(["the outside", *_named(body.fittings)])
    if isinstance(body, Stack) and any(wall.twisted for wall in body.walls):
        return _listed(
            ["the tips", "the faces", *_named(wall for wall in body.walls if wall.role != "profile")]
        )
    return _listed(_steps(body)) if isinstance(body, Stack) else ""


def _beyond_contours(body: Body, units: Units) -> list[str]:
    if isinstance(body, ShaftBody):
        return ["the keyseats"] if body.seats else []
    if isinstance(body, Barrel):
        return ["the cylinder", "the width and depth of the groove", *_named(body.fittings)]
    missing, contours = _steps(body), body.contours()
    for wall in contours:
        run = units.show(wall.heights[1] - wall.bottom)
        if wall.twisted:
            turn = math.degrees(wall.turns[1] - wall.turns[0])
            missing.append(f"the helix (the bottom section turns {turn:.4g} deg over the first {run})")
        elif any(wall.shifts):
            slant = units.show(abs(wall.shifts[1] - wall.shifts[0]))
            missing.append(f"the slant of the teeth (the bottom section moves {slant} over the first {run})")
    blind = [wall for wall in contours if wall.bottom]
    for wall in blind:
        if any(each.hole for each in blind):
            missing.append(
                f"the depth of the groove ({units.show(wall.top - wall.bottom)}, not right through)"
            )
        else:
            missing.append(
                f"the height of an upper outline ({units.show(wall.bottom)} to {units.show(wall.top)})"
            )
    return missing


def _steps(body: Stack) -> list[str]:
    pins = [wall for wall in body.walls if wall.pressed]
    holes = [
        "the pins (press them into their holes)" if len(pins) > 1 else "the pin (press it into its hole)"
    ]
    steps = [wall for wall in body.walls if wall.role == "step" and not wall.pressed]
    return _named(steps) + (holes if pins else [])


def _named(walls: Iterable[Wall]) -> list[str]:
    plain = {"step": "groove or step round it", "edge": "outer edge", "hole": "holes", "profile": "outline"}
    return [f"the {wall.name or plain[wall.role]}" for wall in walls]


def _listed(items: list[str]) -> str:
    *others, last = dict.fromkeys(items) or [""]
    return f"{', '.join(others)} and {last}" if others else last
