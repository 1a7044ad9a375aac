"""The steady whirl that unbalance drives, with modal damping and dampers at the bearings."""

import numpy as np

from ...geometry.arrays import Points, Reals
from .bending import Bending


class Whirl:
    """Unbalance response by modal superposition, with dampers coupling the modes. Speeds are in rad/s."""

    def __init__(self, bending: Bending, damping_ratio: float) -> None:
        self.bending, beam, rotor = bending, bending.beam, bending.beam.rotor
        self.periods, self.damping_ratio = np.sqrt(bending.softness), damping_ratio
        offsets = np.r_[np.full(len(beam.mesh.points), rotor.offset + 0j), [x.offset for x in rotor.lumps]]
        self.unbalance = (beam.masses * offsets) @ bending.modes(beam.points)
        dampers = [bearing for bearing in rotor.bearings if bearing.damping]
        roots = np.sqrt([bearing.damping for bearing in dampers])
        self._dampers = roots[:, None] * bending.modes(np.array([bearing.at for bearing in dampers]))
        self.shapes = bending.modes(beam.stations)

    def response(self, omega: Reals, forces: Points) -> Points:
        """How far each mode moves under modal forces that turn with the shaft, with a row for each speed."""
        ratio = np.outer(omega, self.periods)
        gains = 1 / (1 - ratio**2 + 2j * self.damping_ratio * ratio)
        free, dampers = gains * forces, self._dampers
        if not len(dampers):
            return free
        rate = 1j * omega[:, None, None]
        coupled = np.eye(len(dampers)) + rate * ((gains[:, None] * dampers) @ dampers.T)
        held = np.linalg.solve(coupled, rate * (free @ dampers.T)[..., None])[..., 0]
        return free - gains * (held @ dampers)

    def radii(self, omega: Reals) -> Reals:
        """The radius of the orbit, with a row for each speed and a column for each of the beam's stations."""
        return np.abs(self.response(omega, np.outer(omega**2, self.unbalance)) @ self.shapes.T)

    def sweep(self, top: float) -> tuple[Reals, Reals]:
        """Speeds from rest to `top`, which include those of the peaks, and the greatest radius at each."""
        natural = 1 / self.periods[self.periods * top > 1]
        omega = np.unique(np.r_[np.linspace(0, top, 201), natural])
        radii = self.radii(omega).max(axis=1)
        for _ in range(6):
            rising = np.r_[False, radii[1:] > radii[:-1]]
            peaks = np.flatnonzero(rising & ~np.r_[rising[1:], False])
            peaks = peaks[np.argsort(-radii[peaks])[:6]]
            sides = omega[np.clip(np.r_[peaks - 1, peaks + 1], 0, len(omega) - 1)]
            more = np.linspace(np.tile(omega[peaks], 2), sides, 6)[1:-1].ravel()
            omega, order = np.unique(np.r_[omega, more], return_index=True)
            radii = np.r_[radii, self.radii(more).max(axis=1)][order]
        return omega, radii
