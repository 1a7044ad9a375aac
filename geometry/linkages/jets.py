"""Forward automatic differentiation to third order, so that velocities, accelerations and jerks are exact."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..arrays import Reals


@dataclass(frozen=True, eq=False)
class Jet:
    """`rates` has shape (4, n): a real or complex value and its derivatives, at each of n instants."""

    rates: Reals
    __array_ufunc__ = None

    @classmethod
    def variable(cls, values: Reals) -> "Jet":
        """Return the independent variable: these values, with first derivative 1."""
        return cls(np.stack([values, np.ones_like(values), np.zeros_like(values), np.zeros_like(values)]))

    @property
    def value(self) -> Reals:
        return self.rates[0]

    @property
    def real(self) -> "Jet":
        return Jet(self.rates.real)

    @property
    def imag(self) -> "Jet":
        return Jet(self.rates.imag)

    def conj(self) -> "Jet":
        return Jet(self.rates.conj())

    def __add__(self, other: Any) -> "Jet":
        if isinstance(other, Jet):
            return Jet(self.rates + other.rates)
        return Jet(np.concatenate([self.rates[:1] + other, self.rates[1:]]))

    def __sub__(self, other: Any) -> "Jet":
        return self + other * -1

    def __rsub__(self, other: Any) -> "Jet":
        return self * -1 + other

    def __mul__(self, other: Any) -> "Jet":
        if not isinstance(other, Jet):
            return Jet(self.rates * other)
        (a, a1, a2, a3), (b, b1, b2, b3) = self.rates, other.rates
        second, third = a2 * b + 2 * a1 * b1 + a * b2, a3 * b + 3 * (a2 * b1 + a1 * b2) + a * b3
        return Jet(np.stack([a * b, a1 * b + a * b1, second, third]))

    __radd__, __rmul__ = __add__, __mul__

    def through(self, outer: Any) -> "Jet":
        """Apply a function by the chain rule. `outer` is its value and three derivatives at `self.value`."""
        (f, f1, f2, f3), (_, x1, x2, x3) = outer, self.rates
        return Jet(np.stack([f, f1 * x1, f2 * x1**2 + f1 * x2, f3 * x1**3 + 3 * f2 * x1 * x2 + f1 * x3]))

    def __pow__(self, power: float) -> "Jet":
        """Of a real value. One that is not positive counts as tiny, so that nothing is infinite."""
        base, factors = np.maximum(self.value, 1e-18), np.cumprod([1, power, power - 1, power - 2])
        return self.through([factor * base ** (power - order) for order, factor in enumerate(factors)])

    def turned(self) -> "Jet":
        """The unit vector at this angle."""
        unit = np.exp(1j * self.value)
        return self.through([unit, 1j * unit, -unit, -1j * unit])

    def squared_length(self) -> "Jet":
        return (self * self.conj()).real

    def unit(self) -> "Jet":
        return self * self.squared_length() ** -0.5

    def direction(self) -> "Jet":
        """The angle of a vector, from -pi to pi."""
        z = np.where(self.value == 0, 1, self.value)
        return self.through([np.log(z), 1 / z, -1 / z**2, 2 / z**3]).imag
