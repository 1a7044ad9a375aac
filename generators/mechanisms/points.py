"""The `point` key: a chain written as named points, each placed from earlier ones."""

import cmath
import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from ...geometry.linkages.chain import Link, links_of
from ...geometry.linkages.joints import Crank, Ground, Joint, Rigid, RRRDyad, Slider, Slotted
from ...inputs.errors import InputError, suggestion, within
from ...inputs.parameters import LONGEST, Number, choice, flag, number, size, text
from ...inputs.specs import Rows, Spec
from ...inputs.units import ANGLE, LENGTH, NUMBER

MOST_POINTS = 40
MOST_TURNS = 12

_BASED = ("type", ("crank", "rrr", "rrp", "rigid", "slot"))


def coordinates(help: str, **more: Any) -> Any:
    """Declare a key that takes [x, y]."""
    row = Number(quantity=LENGTH, least=-LONGEST, most=LONGEST, help=help)
    return Rows(row=row, least=2, most=2, help=help, **more).field()


@dataclass(frozen=True, kw_only=True)
class Point(Spec):
    """A named point of a linkage."""

    name: str = text("Letters and digits, beginning with a letter.")
    type: str = choice(
        ("ground", *_BASED[1]),
        "How the point is placed: fixed, on a crank, by two links, by a link and a guide, on a link that "
        "is there already, or on a slotted link.",
        default="ground",
    )
    at: tuple[float, float] | None = coordinates(
        "A fixed point's [x, y], or a point on a slider's guide.",
        default=None,
        only=("type", ("ground", "rrp")),
        needed=True,
    )
    base: str | None = text(
        "The earlier point that it is placed from.", default=None, only=_BASED, needed=True
    )
    length: float | None = size("Its distance from base.", default=None, only=_BASED, needed=True)
    other: str | None = text(
        "A second earlier point: the far end of a dyad, another on the same link, or the pin in the slot.",
        default=None,
        only=("type", ("rrr", "rigid", "slot")),
        needed=True,
    )
    other_length: float | None = size(
        "Its distance from other.", default=None, only=("type", ("rrr",)), needed=True
    )
    side: str = choice(
        ("left", "right"), "Of the line from base to other.", default="left", only=("type", ("rrr",))
    )
    angle: float = number(
        ANGLE,
        -360,
        360,
        "A crank's angle at shaft angle 0; the direction of a guide, from base toward the slider; or the "
        "angle at base, from other to this point.",
        default=0,
        only=("type", ("crank", "rrp", "rigid", "slot")),
    )
    ratio: float = number(
        NUMBER, -12, 12, "Turns of a crank for one of the shaft.", default=1, only=("type", ("crank",))
    )
    trace: bool = flag("Draw its path, and write it as a point file.", default=False, only=_BASED)

    def _validate(self) -> None:
        if not re.fullmatch("[A-Za-z][A-Za-z0-9]{0,19}", self.name):
            raise InputError("name", "must be up to 20 letters and digits, beginning with a letter.")
        if not self.ratio or abs(_fraction(self.ratio) - self.ratio) > 1e-4:
            raise InputError(
                "ratio", f"must be a fraction whose cycle is at most {MOST_TURNS} turns, and not 0."
            )


def _fraction(ratio: float) -> Fraction:
    return Fraction(ratio).limit_denominator(MOST_TURNS)


def cycle_turns(points: Sequence[Point]) -> int:
    """Turns of the shaft until every crank is back."""
    turns = math.lcm(*(_fraction(point.ratio).denominator for point in points))
    if turns > MOST_TURNS:
        raise InputError(
            "point", f"the cranks' ratios make a cycle of {turns} turns. The limit is {MOST_TURNS}."
        )
    return turns


def joints_of(
    points: Sequence[Point], given: Sequence[Joint] = (), links: Sequence[Link] = ()
) -> list[Joint]:
    """Convert the `point` rows to joints, in order. Raises InputError for a bad name or reference.

    The result starts with the joints `given`. `links` are any that already join those.
    """
    joints = list(given)
    for index, point in enumerate(points, 1):
        with within(f"point[{index}]"):
            earlier = {joint.name.lower(): joint for joint in joints}
            if point.name.lower() in earlier:
                raise InputError("name", f"{point.name} is taken by an earlier point.")
            base, other = (_earlier(earlier, point, key) for key in ("base", "other"))
            if base and base is other:
                raise InputError("other", "must differ from base.")
            if point.type == "crank" and not isinstance(base, Ground):
                raise InputError("base", "must be a fixed point, for a crank.")
            joints.append(_joint(point, base.name if base else "", other.name if other else ""))
            if point.type == "rigid" and not any(
                point.name in link.points for link in links_of(joints, links)
            ):
                raise InputError("other", f"must be on one moving link with {point.base}.")
    return joints


def _earlier(earlier: dict[str, Joint], point: Point, key: str) -> Joint | None:
    name = getattr(point, key)
    if name is not None and name.lower() not in earlier:
        known = suggestion(name, [joint.name for joint in earlier.values()]) if earlier else ""
        raise InputError(key, f'"{name}" is not an earlier point. {known}'.rstrip())
    return None if name is None else earlier[name.lower()]


def _joint(point: Point, base: str, other: str) -> Joint:
    name, length, angle, at = (
        point.name,
        point.length or 0,
        math.radians(point.angle),
        complex(*point.at or ()),
    )
    if point.type == "ground":
        return Ground(name, at)
    if point.type == "crank":
        return Crank(name, base, length, angle, float(_fraction(point.ratio)))
    if point.type == "rrr":
        return RRRDyad(name, base, length, other, point.other_length or 0, 1 if point.side == "left" else -1)
    if point.type == "rrp":
        return Slider(name, base, length, at, cmath.rect(1, angle))
    return (Slotted if point.type == "slot" else Rigid)(name, base, length, other, angle)
