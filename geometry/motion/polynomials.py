"""Polynomial motions from the values at their ends."""

import math
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Reals
from .cycle import Piece
from .laws import analytic


@dataclass(frozen=True)
class Shared:
    """An unknown boundary value, which is equal in all the spans that use the same `name`."""

    name: Hashable


@dataclass(frozen=True)
class Span:
    """`span` radians from `start`, over which the lift goes from `level` to `target`.

    `conditions` holds derivatives by (end, order), where the end is 0 or 1. Each adds one to the degree.
    """

    start: float
    span: float
    level: float
    target: float
    conditions: Mapping[tuple[int, int], float | Shared]

    def basis(self) -> Reals:
        """The powers of t (rows) that a unit of rise, and then of each condition, adds (columns)."""
        places = [(0, 0), (1, 0), *self.conditions]
        rows = [[math.perm(p, n) * end ** max(p - n, 0) for p in range(len(places))] for end, n in places]
        return (np.linalg.inv(rows) * [self.span**n for _, n in places])[:, 1:]

    def values(self) -> list[float | Shared]:
        return [self.target - self.level, *self.conditions.values()]

    def roughness(self) -> Reals:
        """The integral of squared jerk, as a quadratic form in the `values`."""
        jerk = np.polynomial.polynomial.polyder(self.basis(), 3)
        powers = np.arange(len(jerk))
        return jerk.T @ (1 / (powers[:, None] + powers + 1)) @ jerk / self.span**5


def polynomials(spans: Sequence[Span]) -> list[Piece]:
    """The polynomial of each span. Shared values are those that give the least mean square jerk."""
    solved = _smoothest(spans)
    pieces = []
    for span in spans:
        values = [solved[value] if isinstance(value, Shared) else value for value in span.values()]
        pieces.append(
            analytic(0, 1, (span.basis() @ values).tolist()).placed(span.start, span.span, span.level)
        )
    return pieces


def _smoothest(spans: Sequence[Span]) -> dict[Shared, float]:
    unknowns = dict.fromkeys(value for span in spans for value in span.values() if isinstance(value, Shared))
    if not unknowns:
        return {}
    from scipy.sparse import coo_matrix
    from scipy.sparse.linalg import spsolve

    index = {unknown: position for position, unknown in enumerate(unknowns)}
    entries, load = [], np.zeros(len(index))
    for span in spans:
        values = span.values()
        for (row, column), weight in np.ndenumerate(span.roughness()):
            varied, other = values[row], values[column]
            if isinstance(varied, Shared) and isinstance(other, Shared):
                entries.append((weight, index[varied], index[other]))
            elif isinstance(varied, Shared) and not isinstance(other, Shared):
                load[index[varied]] -= weight * other
    weights, rows, columns = zip(*entries, strict=True)
    solution = spsolve(coo_matrix((weights, (rows, columns))).tocsc(), load)
    return dict(zip(index, np.atleast_1d(solution).tolist(), strict=True))
