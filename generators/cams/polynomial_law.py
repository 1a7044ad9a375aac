"""The `polynomial` law: a motion from the values at its ends, given or taken from its neighbours."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ...geometry.motion.cycle import Piece
from ...geometry.motion.polynomials import Shared, Span, polynomials
from ...inputs.parameters import AUTO, Auto, number
from ...inputs.specs import Spec
from ...inputs.units import ACCELERATION, JERK, VELOCITY, Quantity
from .slots import Slot

Boundary = float | Auto | None


def _boundary(quantity: Quantity, what: str, otherwise: str) -> Any:
    help = f'{what}, per radian; "auto" matches the neighbour. By default {otherwise}.'
    return number(quantity, -1e8, 1e8, help, auto=True, default=None, only=("law", ("polynomial",)))


@dataclass(frozen=True, kw_only=True)
class PolynomialKeys(Spec):
    start_velocity: Boundary = _boundary(VELOCITY, "Velocity at the start", "0")
    start_acceleration: Boundary = _boundary(
        ACCELERATION, "Acceleration at the start", "0, or an oscillation's"
    )
    start_jerk: Boundary = _boundary(JERK, "Jerk at the start", "free")
    end_velocity: Boundary = _boundary(VELOCITY, "Velocity at the end", "0")
    end_acceleration: Boundary = _boundary(ACCELERATION, "Acceleration at the end", "0, or an oscillation's")
    end_jerk: Boundary = _boundary(JERK, "Jerk at the end", "free")

    def _given(self, end: int, order: int) -> Boundary:
        return (
            (self.start_velocity, self.start_acceleration, self.start_jerk),
            (self.end_velocity, self.end_acceleration, self.end_jerk),
        )[end][order - 1]


def polynomial_pieces(
    segments: Sequence[PolynomialKeys],
    slots: Sequence[Slot],
    made: Mapping[int, Sequence[Piece]],
    beside: Sequence[tuple[float | None, float | None]],
) -> dict[int, list[Piece]]:
    """Solve all the `polynomial` segments of a cycle together, and return their pieces by segment index.

    They are solved together because neighbours share the end values that are "auto". `made` holds the pieces
    of all other segments. `beside` holds, for each segment, the accelerations of any oscillations before and
    after it.
    """

    def condition(index: int, end: int, order: int) -> float | Shared | None:
        other = (index + (1 if end else -1)) % len(segments)
        own, facing = segments[index]._given(end, order), segments[other]._given(1 - end, order)
        shared = Shared((other if end else index, order))
        if own is None and order == 3:
            return shared if facing == AUTO else None
        if own is None:
            return (beside[index][end] or 0.0) if order == 2 else 0.0
        if not isinstance(own, str):
            return own
        if other in made:
            piece = made[other][0 if end else -1]
            return float(piece.at(piece.start if end else piece.end)[order])
        if facing is None:
            return shared if order == 3 else 0.0
        return shared if isinstance(facing, str) else facing

    spans = {}
    for index, slot in enumerate(slots):
        if index not in made:
            wanted = {(end, order): condition(index, end, order) for end in (0, 1) for order in (1, 2, 3)}
            conditions = {place: value for place, value in wanted.items() if value is not None}
            spans[index] = Span(slot.start, slot.span, slot.level, slot.target, conditions)
    return {index: [piece] for index, piece in zip(spans, polynomials(list(spans.values())), strict=True)}
