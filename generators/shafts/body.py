"""The part `shaft`: its sections and keyseats, and whether they can be made."""

import cmath
import math
from collections.abc import Sequence
from itertools import accumulate, combinations, pairwise

from ...geometry.bodies import ShaftBody
from ...geometry.bores import KeyStandard
from ...geometry.shafts import Keyseat, Section
from ...inputs.errors import InputError
from ...inputs.units import Units
from ...model.builder import DesignBuilder
from ..bolts import THINNEST
from ..bores import beyond_standard, key_standard
from .keys import Keyway, ShaftSection

SLACK = 1e-9

ROUNDED = 1.002
"""A range must be this wide, as a ratio, to hold a value that is rounded to four digits."""


def check_sections(rows: Sequence[ShaftSection], units: Units) -> None:
    """Raise InputError unless the sections make one piece."""
    for index, row in enumerate(rows, 1):
        if row.bore and row.bore > row.diameter - 2 * THINNEST + SLACK:
            raise InputError(f"section[{index}].bore", "must be less than the diameter, and leave a wall.")
    for pair in pairwise(enumerate(rows, 1)):
        for (index, row), (other, beside) in (pair, pair[::-1]):
            if row.bore and row.bore > (most := beside.diameter - 2 * THINNEST) + SLACK:
                key = f"section[{index}].bore"
                most = min(
                    most, *(each.diameter - 2 * THINNEST for each in rows[max(index - 2, 0) : index + 1])
                )
                advice = f" Use {units.at_most(key, most)}." if most > THINNEST else ""
                raise InputError(key, f"leaves nothing to join section[{other}] to.{advice}")


def add_shaft(
    builder: DesignBuilder, rows: Sequence[ShaftSection], keyways: Sequence[Keyway], chosen: str | None = None
) -> None:
    """Add the part, with those keyseats that can be cut. `chosen` is the design's `key_standard`."""
    standard = key_standard(chosen, builder.units)
    sections = tuple(Section(row.length, row.diameter, row.bore or 0) for row in rows)
    steps = [0.0, *accumulate(section.length for section in sections)]
    cut: dict[int, tuple[Keyseat, Section]] = {}
    for number, keyway in enumerate(keyways, 1):
        index = sum(step < keyway.at for step in steps[1:-1])
        section, key = sections[index], f"keyway[{number}]"
        seat = _seat(keyway, section.diameter, standard, key, builder.units)
        builder.record(
            f"keyway_{number}",
            keyway_width=seat.width,
            seat_depth=seat.depth,
            under_seat=section.diameter - seat.depth,
        )
        if fault := _fault(seat, section, steps[index], key, builder.units):
            builder.fails("keyway", fault)
            continue
        cut[number] = seat, section
        if section.bore and (wall := (section.diameter - section.bore) / 2 - seat.depth) < seat.depth / 2:
            builder.warns(
                "keyway",
                f"{key} leaves only {builder.units.show(wall)} over the bore, less than half of its depth. "
                f"Reduce section[{index + 1}].bore.",
            )
    for (first, (one, section)), (second, (other, _)) in combinations(list(cut.items()), 2):
        if _meet(one, other, section.diameter / 2):
            builder.fails(
                "keyway", f"keyway[{second}] runs into keyway[{first}]. Change its at or its angle."
            )
            cut.pop(second, None)
    if keyways and not any(check.name == "keyway" for check in builder.checks):
        said = "Each keyway lies within its section, clear of the others and of any bore."
        if not all(keyway.width and keyway.depth for keyway in keyways):
            said += f" Sizes that are not given follow {standard.name}."
        builder.passes("keyway", said)
    builder.add_part("shaft", ShaftBody(sections, tuple(seat for seat, _ in cut.values())))


def _seat(keyway: Keyway, diameter: float, standard: KeyStandard, key: str, units: Units) -> Keyseat:
    usual = standard.key(diameter)
    width = keyway.width or (usual and usual.width)
    depth = keyway.depth or (usual and usual.shaft_depth)
    if not (width and depth):
        raise InputError(
            key, f"{beyond_standard(standard, diameter, 'key_standard', units)} width and depth."
        )
    return Keyseat(keyway.at - keyway.length / 2, keyway.length, width, depth, math.radians(keyway.angle))


def _fault(seat: Keyseat, section: Section, start: float, key: str, units: Units) -> str:
    """Why the seat cannot be cut in the section that begins at `start`, if it cannot.

    Width, depth and length limit each other, so the advice names all that must change together.
    """
    radius, middle = section.diameter / 2, seat.start + seat.length / 2
    widest, deepest = 0.7 * section.diameter, radius - section.bore / 2 - THINNEST
    longest = 2 * (min(middle - start, start + section.length - middle) - THINNEST)
    width = min(seat.width, widest)
    shallowest, shortest = radius - math.sqrt(radius**2 - width**2 / 4) + THINNEST, width + THINNEST
    ends = f"from {units.show(start)} to {units.show(start + section.length)}"
    inside = "bore" if section.bore else "axis"
    limits = [
        (seat.width > widest + SLACK, "is too wide for its section", units.at_most(f"{key}.width", widest)),
        (
            seat.depth < shallowest - SLACK,
            "is too shallow to have walls",
            units.at_least(f"{key}.depth", shallowest),
        ),
        (seat.depth > deepest + SLACK, f"reaches the {inside}", units.at_most(f"{key}.depth", deepest)),
        (
            seat.length < shortest - SLACK,
            "must be longer than it is wide",
            units.at_least(f"{key}.length", shortest),
        ),
        (
            seat.length > longest + SLACK,
            f"must end within its section, which runs {ends}",
            units.at_most(f"{key}.length", longest),
        ),
    ]
    broken = [(problem, remedy) for beyond, problem, remedy in limits if beyond]
    if not broken:
        return ""
    said = f"{key} {', and '.join(problem for problem, _ in broken)}."
    if deepest < ROUNDED * shallowest:
        return f"{said} No depth suits its width. Thicken the section, or reduce {key}.width."
    if longest < ROUNDED * shortest:
        return f"{said} No length suits its width here. Change {key}.at, or reduce {key}.width."
    move = f", or change {key}.at" if len(broken) == 1 and seat.length > longest else ""
    return f"{said} Use {' and '.join(remedy for _, remedy in broken)}{move}."


def _meet(one: Keyseat, other: Keyseat, radius: float) -> bool:
    """Whether two seats share some length, and the angles that their floors span overlap."""
    if (
        max(one.start, other.start)
        >= min(one.start + one.length, other.start + other.length) + THINNEST - SLACK
    ):
        return False
    spread = sum(math.atan2(seat.width / 2 + THINNEST, radius - seat.depth) for seat in (one, other))
    return abs(cmath.phase(cmath.rect(1, one.angle - other.angle))) < spread
