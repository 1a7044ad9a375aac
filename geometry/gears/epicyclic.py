"""The motion of a 2K-H planetary set."""

import math
from dataclasses import dataclass


@dataclass(frozen=True)
class Epicyclic:
    """Tooth counts, the number of planets, and the names of the `fixed` and the driving member."""

    sun: int
    planet: int
    ring: int
    planets: int
    fixed: str
    driver: str

    @property
    def driven(self) -> str:
        (name,) = {"sun", "ring", "carrier"} - {self.fixed, self.driver}
        return name

    @property
    def speeds(self) -> dict[str, float]:
        """Each member's speed relative to the driver's, by Willis's equation."""
        weights = {"sun": self.sun, "ring": self.ring, "carrier": -self.sun - self.ring}
        speeds = {self.fixed: 0, self.driver: 1, self.driven: -weights[self.driver] / weights[self.driven]}
        spin = (speeds["carrier"] - speeds["sun"]) * self.sun / self.planet
        return speeds | {"planet": speeds["carrier"] + spin}

    @property
    def evenly_spaced(self) -> bool:
        return (self.sun + self.ring) % self.planets == 0

    @property
    def directions(self) -> list[float]:
        """Each planet's angle in radians: the nearest to equal spacing that can be assembled."""
        places = self.sun + self.ring
        return [math.tau * round(index * places / self.planets) / places for index in range(self.planets)]

    @property
    def closest(self) -> float:
        """The least angle between neighbouring planets."""
        directions = self.directions
        return min(b - a for a, b in zip(directions, [*directions[1:], math.tau], strict=True))

    @property
    def ring_phase(self) -> float:
        """The ring's angle when the sun has a tooth, and the carrier a planet, on +X."""
        return math.pi * (self.planet % 2) / self.ring
