"""Rigid motions, which say where a part stands in an assembly."""

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from .arrays import Reals


@dataclass(frozen=True)
class Pose:
    """Any rotation followed by any translation, in radians and millimetres.

    The part first makes a `spin` about its own Z, then a `tilt` of Z toward +X, then a `turn` about Z. Those
    are Z-Y-Z Euler angles, which can count whole turns, as an animation needs. Last it moves by `shift` in
    the XY plane and by `height` along Z.
    """

    turn: float = 0
    shift: complex = 0
    height: float = 0
    tilt: float = 0
    spin: float = 0

    @classmethod
    def from_matrix(cls, matrix: Reals) -> "Pose":
        """From a rigid motion's matrix of shape (4, 4)."""
        (xx, xy, xz, x), (yx, yy, yz, y), (_, _, zz, z) = matrix[:3].tolist()
        tilt = math.atan2(math.hypot(xz, yz), zz)
        if tilt < 1e-14:
            return cls(math.atan2(yx, xx), complex(x, y), z)
        # Turn plus spin stays well defined as the tilt nears 0, and spin less turn as it nears a half turn.
        turn = math.atan2(yz, xz)
        spin = math.atan2(yx - xy, xx + yy) - turn if zz >= 0 else math.atan2(yx + xy, yy - xx) + turn
        return cls(turn, complex(x, y), z, tilt, spin)

    @classmethod
    def about(cls, axis: Sequence[float], angle: float, through: Sequence[float] = (0, 0, 0)) -> "Pose":
        """A right-handed rotation about the line that runs along `axis` and `through` a point."""
        x, y, z = axis
        onto = cls(
            math.atan2(y, x), complex(through[0], through[1]), through[2], math.atan2(math.hypot(x, y), z)
        )
        return onto @ cls(angle) @ onto.inverse()

    @property
    def matrix(self) -> Reals:
        """The same motion as a matrix of shape (4, 4)."""
        x, lean, own = (cmath.rect(1, angle) for angle in (self.turn, self.tilt, self.spin))
        matrix = np.array(
            [
                [x.real * lean.real, -x.imag, x.real * lean.imag, self.shift.real],
                [x.imag * lean.real, x.real, x.imag * lean.imag, self.shift.imag],
                [-lean.imag, 0, lean.real, self.height],
                [0, 0, 0, 1],
            ]
        )
        if self.spin:
            matrix[:, :2] = matrix[:, :2] @ [[own.real, -own.imag], [own.imag, own.real]]
        return matrix

    def __matmul__(self, first: "Pose") -> "Pose":
        """The motion `first`, and then this one."""
        if self.tilt or self.spin:
            return Pose.from_matrix(self.matrix @ first.matrix)
        shift = first.shift * cmath.rect(1, self.turn) + self.shift
        return Pose(first.turn + self.turn, shift, first.height + self.height, first.tilt, first.spin)

    def inverse(self) -> "Pose":
        return Pose(-self.spin, 0, 0, -self.tilt, -self.turn) @ Pose(0, -self.shift, -self.height)

    def apply(self, points: Reals) -> Reals:
        """Where points of shape (n, 3) go."""
        matrix = self.matrix
        return points @ matrix[:3, :3].T + matrix[:3, 3]
