"""Searches in one unknown."""

import math
from collections.abc import Callable


def zero(function: Callable[[float], float], low: float, high: float, precision: float) -> float:
    """Where a function changes sign between `low` and `high`, by Chandrupatla's method.

    It takes an inverse parabola through the last three points where that is monotonic, and else bisects.
    It stands in for scipy's `brentq`, whose import would more than double the time of `camcog check`.
    """
    a, b, share = float(low), float(high), 0.5
    at_a, at_b = float(function(a)), float(function(b))
    if not (at_a <= 0 <= at_b or at_b <= 0 <= at_a):
        raise ValueError("The function has the same sign at both ends.")
    while at_a and at_b and (least := precision / 2 + 2 * math.ulp(max(abs(a), abs(b)))) < abs(b - a) / 2:
        edge = least / abs(b - a)
        new = a + (b - a) * min(max(edge, share), 1 - edge)
        at_new = float(function(new))
        if (at_new > 0) != (at_a > 0):
            a, at_a, b, at_b = b, at_b, a, at_a
        old, at_old, a, at_a = a, at_a, new, at_new
        along, up, share = (a - b) / (old - b), (at_a - at_b) / (at_old - at_b), 0.5
        if up * up < along and (1 - up) * (1 - up) < 1 - along:
            share = at_a / (at_b - at_a) * at_old / (at_b - at_old)
            share += (old - a) / (b - a) * at_a / (at_old - at_a) * at_b / (at_old - at_b)
    return a if abs(at_a) <= abs(at_b) else b


def boundary(holds: Callable[[float], bool], good: float, bad: float, precision: float = 1e-7) -> float:
    """The value nearest to `bad` at which `holds`, by bisection from `good`."""
    while abs(good - bad) > precision * max(1, abs(good)):
        middle = (good + bad) / 2
        good, bad = (middle, bad) if holds(middle) else (good, middle)
    return good


def first_that_holds(holds: Callable[[float], bool], start: float, limit: float) -> float | None:
    """The value nearest to `start`, on the way to `limit`, at which `holds`; None if none is found."""
    if holds(start):
        return start
    bad = start
    for power in range(-40, 1):
        good = start + (limit - start) * 1.4**power
        if holds(good):
            return boundary(holds, good, bad)
        bad = good
    return None
