"""Array type aliases, and the dot and cross products of plane vectors stored as complex numbers."""

from collections.abc import Callable
from typing import Any

from numpy.typing import NDArray

Reals = NDArray[Any]
Points = NDArray[Any]
"""Plane points or vectors, as complex numbers."""
Indices = NDArray[Any]

Path = Callable[[Reals], Points]
"""A plane curve, as a function of an array of parameters."""


def cross(a: Any, b: Any) -> Any:
    return a.real * b.imag - a.imag * b.real


def dot(a: Any, b: Any) -> Any:
    return a.real * b.real + a.imag * b.imag
