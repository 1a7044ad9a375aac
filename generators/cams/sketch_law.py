"""The `sketch` law: a motion from a drawn acceleration curve."""

from bisect import bisect_left
from dataclasses import dataclass
from typing import NamedTuple

from ...geometry.motion.cycle import Piece
from ...geometry.motion.sketches import Ends, OutAndBack, SketchError, Stroke, one_way
from ...inputs.errors import InputError
from ...inputs.parameters import LONGEST, Number, number
from ...inputs.specs import Rows, Spec
from ...inputs.units import LIFT, NUMBER
from ...model.builder import DesignBuilder
from .slots import Slot

_ONLY = ("law", ("sketch",))
_POINT = Rows(row=Number(least=-1e9, most=1e9, help="x or y."), least=2, most=2, help="A point [x, y].")


@dataclass(frozen=True, kw_only=True)
class SketchKeys(Spec):
    acceleration: tuple[tuple[float, float], ...] | None = Rows(
        row=_POINT,
        least=2,
        most=200,
        help="Points [x, y] of the acceleration curve, at any scale.",
        default=None,
        only=_ONLY,
        needed=True,
    ).field()
    apex_lift: float | None = number(
        LIFT,
        -LONGEST,
        LONGEST,
        "The lift at which a sketch of three lobes turns back.",
        default=None,
        only=_ONLY,
    )
    apex: float | None = number(
        NUMBER,
        -1e9,
        1e9,
        "The sketch's x at that turn. By default, halfway along the middle lobe.",
        default=None,
        only=_ONLY,
    )


def validate_sketch(keys: SketchKeys) -> None:
    if keys.apex is not None and keys.apex_lift is None:
        raise InputError("apex_lift", "is missing. Give the lift at the apex, or remove apex.")
    try:
        if keys.apex_lift is None:
            one_way(keys.acceleration or ())
        else:
            OutAndBack.of(keys.acceleration or (), keys.apex)
    except SketchError as error:
        advice = (
            "Draw two lobes for a stroke; or three, with apex_lift and any apex in the middle one, for two."
        )
        raise InputError("acceleration", f"{error}. {advice}") from None


def validate_sketch_lifts(keys: SketchKeys, key: str, level: float, target: float) -> None:
    """Check a sketch against the lifts at which it starts and ends."""
    if keys.apex_lift is None:
        if abs(target - level) < 1e-6:
            raise InputError(
                f"{key}.to", f"must differ from the lift at the start, {level:g}. Or use a dwell."
            )
        return
    out, back = keys.apex_lift - level, keys.apex_lift - target
    if out * back <= 0 or min(abs(out), abs(back)) < max(1e-6, 1e-3 * abs(out + back)):
        ends = f"the lifts at both ends, {level:g} and {target:g}"
        raise InputError(f"{key}.apex_lift", f"must be clearly above or below {ends}.")


class _Move(NamedTuple):
    """A stroke in its place, with the accelerations that its unit law must have at its ends."""

    stroke: Stroke
    slot: Slot
    ends: Ends


def sketch_pieces(builder: DesignBuilder, keys: SketchKeys, slot: Slot, beside: Ends) -> list[Piece]:
    """Integrate one segment's sketched acceleration, and return its pieces.

    `beside` holds the accelerations of any oscillations before and after it, which the sketch is adjusted to
    meet.
    """

    def meets(percent: int) -> bool:
        before, after = (value and value * percent / 100 for value in beside)
        return all(move.stroke.keeps_its_lobes(move.ends) for move in _moves(keys, slot, (before, after)))

    if any(beside) and not meets(100):
        percent = bisect_left(range(1, 100), True, key=lambda percent: not meets(percent))
        depth = f"{percent} % of its depth or less" if percent else "far less depth"
        builder.fails(
            "sketch",
            f"The oscillation beside {slot.key} accelerates too hard for the sketch to meet it. "
            f"Give the oscillation {depth}, or fewer strokes, or more angle.",
        )
        beside = (None, None)
    return [
        piece.placed(place.start, place.span, place.level, place.target - place.level)
        for stroke, place, ends in _moves(keys, slot, beside)
        for piece in stroke.law(ends)
    ]


def _moves(keys: SketchKeys, slot: Slot, beside: Ends) -> list[_Move]:
    def unit(acceleration: float | None, place: Slot) -> float | None:
        return None if acceleration is None else acceleration * place.span**2 / (place.target - place.level)

    points, top = keys.acceleration or (), keys.apex_lift
    if top is None:
        return [_Move(one_way(points), slot, (unit(beside[0], slot), unit(beside[1], slot)))]
    both = OutAndBack.of(points, keys.apex)
    share, arriving, leaving = both.apex((top - slot.level) / (top - slot.target))
    out = Slot(slot.key, slot.start, share * slot.span, slot.level, top)
    back = Slot(slot.key, slot.start + out.span, slot.span - out.span, top, slot.target)
    return [
        _Move(both.out, out, (unit(beside[0], out), arriving)),
        _Move(both.back, back, (leaving, unit(beside[1], back))),
    ]
