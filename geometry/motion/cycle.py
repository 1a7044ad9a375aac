"""A follower's motion through one turn of the cam, as smooth pieces."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..arrays import Reals

Measure = Callable[[Reals, Reals], Reals]
"""A value at each cam angle, from the angles (n) and the motion there (4, n)."""


@dataclass(frozen=True, eq=False)
class Piece:
    """A stretch over which the motion is smooth.

    `function` takes n values from `start` to `end`, and gives lift, velocity, acceleration and jerk with
    shape (4, n). `detail` is the number of spans where it is a spline, and sets how finely it is sampled.
    """

    start: float
    end: float
    function: Callable[[Reals], Reals]
    dwell: bool = False
    detail: int = 1

    def placed(self, start: float, span: float, level: float = 0, rise: float = 1) -> "Piece":
        """Scale a unit law's piece: t from 0 to 1 maps to `start` + `span` t, and lift s to `level` + `rise`
        s.
        """
        scale = (rise / span ** np.arange(4.0))[:, None]
        base = np.array([[level], [0], [0], [0]])
        return replace(
            self,
            start=start + self.start * span,
            end=start + self.end * span,
            function=lambda angle: base + scale * self.function((angle - start) / span),
            dwell=self.dwell or rise == 0,
        )

    def at(self, angle: float) -> Reals:
        return self.function(np.array([angle]))[:, 0]


class Peak(NamedTuple):
    """An extreme `value`, and the cam `angle` in radians at which it occurs."""

    value: float
    angle: float


@dataclass(frozen=True, eq=False)
class Motion:
    """Pieces in order. Derivatives are per radian of cam angle.

    A `closed` motion covers 0 to 2 pi and repeats. An open one, as of a sector cam, stops at its two ends.
    """

    pieces: tuple[Piece, ...]
    closed: bool = True

    @property
    def start(self) -> float:
        return self.pieces[0].start

    @property
    def end(self) -> float:
        return self.pieces[-1].end

    def __call__(self, angle: Reals) -> Reals:
        """Lift, velocity, acceleration and jerk, of shape (4, n). At a join, those of the later piece."""
        angle = np.asarray(angle, float)
        angle = angle % math.tau if self.closed else angle.clip(self.start, self.end)
        owner = np.searchsorted(self._starts, angle, "right")
        result = np.empty((4, len(angle)))
        order = np.argsort(owner, kind="stable")
        for own in np.split(order, np.flatnonzero(np.diff(owner[order])) + 1) if len(angle) else ():
            result[:, own] = self.pieces[owner[own[0]]].function(angle[own])
        return result

    @cached_property
    def _starts(self) -> Reals:
        return np.array([piece.start - 1e-12 for piece in self.pieces[1:]])

    @cached_property
    def _grids(self) -> list[Reals]:
        return [np.linspace(p.start, p.end, 2 if p.dwell else 121 + 8 * p.detail) for p in self.pieces]

    @cached_property
    def samples(self) -> tuple[Reals, Reals]:
        """Close angles (n) and the motion at them (4, n), with both sides of every join."""
        values = [piece.function(grid) for piece, grid in zip(self.pieces, self._grids, strict=True)]
        return np.concatenate(self._grids), np.concatenate(values, axis=1)

    def greatest(self, measure: Measure) -> Peak:
        """The greatest value of a measure over the cycle, refined between the samples."""
        sampled = measure(*self.samples)
        best = Peak(float(sampled.max()), float(self.samples[0][sampled.argmax()]))
        threshold = best.value - 0.01 * max(abs(best.value), best.value - float(np.median(sampled)))
        ends = np.cumsum([len(grid) for grid in self._grids])
        for piece, grid, values in zip(self.pieces, self._grids, np.split(sampled, ends[:-1]), strict=True):
            if piece.dwell or not values.max() >= threshold:
                continue
            padded = np.r_[-np.inf, values, -np.inf]
            (tops,) = np.nonzero((values >= padded[:-2]) & (values >= padded[2:]) & (values >= threshold))
            centers, step = grid[tops[np.argsort(-values[tops])[:8]]], grid[1] - grid[0]
            for _ in range(2):
                angles = (centers[:, None] + step * _ZOOM).clip(piece.start, piece.end).ravel()
                close = measure(angles, piece.function(angles))
                centers, step = angles[[close.argmax()]], step * (_ZOOM[1] - _ZOOM[0])
            best = max(best, Peak(float(close.max()), float(centers[0])))
        return best

    def least(self, measure: Measure) -> Peak:
        value, angle = self.greatest(lambda angles, motion: -measure(angles, motion))
        return Peak(-value, angle)

    def peak(self, order: int) -> float:
        """The greatest magnitude of the lift's derivative of this order."""
        return self.greatest(lambda _, motion: abs(motion[order])).value

    @cached_property
    def lift_range(self) -> tuple[float, float]:
        return self.least(lambda _, motion: motion[0]).value, self.greatest(lambda _, motion: motion[0]).value

    @cached_property
    def joins(self) -> list[tuple[float, Reals, Reals]]:
        """The angle at which each piece starts, with the motion just before it and just after."""
        ends = [piece.at(piece.end) for piece in self.pieces]
        before = [ends[-1] if self.closed else self.pieces[0].at(self.start), *ends[:-1]]
        return [(p.start, end, p.at(p.start)) for end, p in zip(before, self.pieces, strict=True)]


_ZOOM = np.linspace(-1, 1, 81)
