"""Chains of lines and arcs that a wire can follow, with or without the controller's compensation."""

import cmath
import math
from collections.abc import Sequence

from ..curves import Arc, Line, tangent

Chain = list[Line | Arc]

NEGLIGIBLE = 2e-4
"""Pieces and gaps shorter than this many millimetres are closed up."""
SHORTEST_MOVE = 0.01
"""Rounding turns a shorter move so far that compensation would see a corner in it."""
CORNER = 0.02
"""A join that turns by more radians than this is kept as a corner."""


def turn_between(earlier: Line | Arc, later: Line | Arc) -> float:
    """The angle by which a chain turns left at a join."""
    return cmath.phase(tangent(later, 0.0) / tangent(earlier, 1.0))


def shifted(loop: Sequence[Line | Arc], left: float) -> Chain:
    """An offset loop moved `left` millimetres to its left, back towards the wall that it stems from.

    Nothing needs trimming on the way back. Where the loop skipped a hollow it has a kink, which opens
    into an arc. Moved the whole way, the loop is the wall with its tight hollows rounded.
    """
    pieces: Chain = []
    for curve in loop:
        if isinstance(curve, Line):
            moved: Line | Arc = curve.moved(1, 1j * left * tangent(curve, 0.0))
        else:
            radius = curve.radius - left * math.copysign(1, curve.sweep)
            moved = Arc(curve.center, radius, curve.angle, curve.sweep)
        if min(curve.length / 10, moved.length) > NEGLIGIBLE:
            pieces.append(moved)
    chain: Chain = []
    for earlier, piece in zip([pieces[-1], *pieces], pieces, strict=False):
        if ((piece.start - earlier.end) / tangent(earlier, 1.0)).real > NEGLIGIBLE or (
            abs(piece.start - earlier.end) > SHORTEST_MOVE
        ):
            turn = turn_between(earlier, piece)
            # A kink may turn by half a circle or more, and always away from the side moved to.
            turn -= math.copysign(math.tau, left) * (turn * left > 0 and abs(turn) > 2)
            chain += [Arc.through(earlier.end, piece.start, turn), piece]
        else:
            chain.append(_through(earlier.end, piece.point(0.5), piece.end))
    return chain


def stretch(loop: Chain, start: complex, end: complex) -> Chain:
    """The part of a closed chain from its point nearest to `start` on to that nearest to `end`."""
    (i, first), (j, last) = _place(loop, start), _place(loop, end)
    if i == j and first < last:
        return [loop[i].between(first, last)]
    middle = loop[i + 1 : j] if i < j else loop[i + 1 :] + loop[:j]
    pieces = [loop[i].between(first, 1), *middle, loop[j].between(0, last)]
    return [piece for piece in pieces if piece.length > 1e-9]


def without_short_moves(chain: Chain) -> Chain:
    """An open chain with each very short piece merged into a neighbour that it joins smoothly."""
    merged = chain[:1]
    for piece in chain[1:]:
        last = merged[-1]
        if min(last.length, piece.length) < SHORTEST_MOVE and abs(turn_between(last, piece)) < CORNER:
            longer = max(last, piece, key=lambda curve: curve.length)
            merged[-1] = _through(last.start, longer.point(0.5), piece.end)
        else:
            merged.append(piece)
    return merged


def lead_in(start: complex, first: Line | Arc, air: int, radius: float) -> Chain:
    """A line and a tangent arc from `start`, which lies on the normal at the start of `first`, on to it.

    `air` is +1 where the free side is on the left. `start` is more than twice `radius` off the wall.
    """
    center = first.start + 1j * air * radius * tangent(first, 0.0)
    sweep = math.pi / 2 + math.asin(radius / abs(start - center))
    arc = Arc.about(center, first.start, -air * sweep).reversed()
    return [Line(start, arc.start), arc]


def _place(loop: Chain, point: complex) -> tuple[int, float]:
    """The index of the nearest curve, and the parameter of the nearest point on it."""

    def share(curve: Line | Arc) -> float:
        if isinstance(curve, Line):
            along = ((point - curve.start) / (curve.end - curve.start)).real
        else:
            middle = cmath.rect(1, curve.angle + curve.sweep / 2)
            along = 0.5 + cmath.phase((point - curve.center) / middle) / curve.sweep
        return min(max(along, 0.0), 1.0)

    # No curve can be nearer than its start less its length.
    nearest = min(abs(curve.start - point) for curve in loop)
    near = [(i, share(c)) for i, c in enumerate(loop) if abs(c.start - point) - c.length <= nearest]
    return min(near, key=lambda place: abs(loop[place[0]].point(place[1]) - point))


def _through(start: complex, middle: complex, end: complex) -> Line | Arc:
    return Arc.through(complex(start), complex(end), 2 * cmath.phase((end - middle) / (middle - start)))
