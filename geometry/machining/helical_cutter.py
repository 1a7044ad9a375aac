"""What a cutter takes out of a helical gear's transverse section as it follows the helix.

A pass moves along the gear's axis and turns the work in step, so it cuts the same shape out of every section.
That shape is the cutter projected along the helices. At each radius it covers one range of polar angles,
which has a closed form. Planning is then a problem in the plane.

The cutter's axis lies in the section, parallel to the ray at polar angle 0. It is `aside` from that ray
towards positive angles, and its tip is at `height` along the ray. Arrays broadcast against each other.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..arrays import Points, Reals


@dataclass(frozen=True)
class HelicalCutter:
    """A ball or flat end mill. `twist` is the helix's turn in radians per millimetre, without its sign."""

    radius: float
    ball: bool
    twist: float

    def height(self, aside: Any, lowest: Any) -> Reals:
        """The tip's height at which the cutter comes within `lowest` of the gear's axis, or else nan."""
        with np.errstate(invalid="ignore"):
            if self.ball:
                return np.sqrt((lowest + self.radius) ** 2 - aside**2) - self.radius
            return np.sqrt(lowest**2 - np.maximum(abs(aside) - self.radius, 0) ** 2)

    def span(self, aside: Any, height: Any, radii: Any) -> tuple[Reals, Reals]:
        """The least and the greatest polar angle that is cut at each radius: nan where nothing is."""
        return -self.edge(-aside, height, radii), self.edge(aside, height, radii)

    def edge(self, aside: Any, height: Any, radii: Any) -> Reals:
        """The greatest polar angle that is cut at each radius: nan where nothing is."""
        with np.errstate(invalid="ignore"):
            if not self.ball:
                return self._cylinder(aside, height, radii)
            center = height + self.radius
            return np.fmax(self._cylinder(aside, center, radii), self._sphere(aside, center, radii))

    def rim(self, aside: Any, height: Any, count: int) -> tuple[Reals, Reals]:
        """The radii and the polar angles of a flat end's corner, on the half that cuts the greater angles."""
        around = np.linspace(0, np.pi, count)
        points: Points = height + 1j * (aside + self.radius * np.cos(around))
        return abs(points), np.angle(points) + self.twist * self.radius * np.sin(around)

    def _cylinder(self, aside: Any, bottom: Any, radii: Any) -> Reals:
        """A point at w along the gear's axis cuts twist * w beyond its own angle. Find the greatest sum."""
        across = aside
        for _ in range(3):
            across = aside + self.radius / np.sqrt(1 + self.twist**2 * np.maximum(radii**2 - across**2, 0))
        limit = np.sqrt(radii**2 - bottom**2)
        across = np.clip(across, -limit, limit)
        along = np.sqrt(self.radius**2 + 1e-12 - (across - aside) ** 2)
        return np.arcsin(across / radii) + self.twist * along

    def _sphere(self, aside: Any, center: Any, radii: Any) -> Reals:
        """On the sphere w^2 = a + b cos(angle), and the best cosine is a root of a quadratic."""
        arm = np.hypot(aside, center)
        a, b = self.radius**2 - radii**2 - arm**2, 2 * radii * arm
        q = (self.twist * b / 2) ** 2
        cosine = 2 * (q - a) / (b + np.sqrt(b**2 + 4 * q * (q - a)))
        along = np.sqrt(np.maximum(a + b * cosine, 0))
        return np.arctan2(aside, center) + np.arccos(cosine) + self.twist * along
