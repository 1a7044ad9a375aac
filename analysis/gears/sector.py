"""The 2D region for finite element root stress: a few teeth and their rim, loaded on the middle tooth.

A helical gear is modelled as its virtual spur gear: tooth heights are kept, and arc lengths shrink to the
normal section.
"""

import cmath
import math
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from ...geometry.arrays import Points, Reals
from ...geometry.gears.outline import gear_outline
from ...geometry.gears.roots import Root
from ...geometry.gears.teeth import Toothing
from ...geometry.meshes.graded import lengths_along

DEEPEST = 30
"""Material more than this many modules behind the roots carries nothing, and is left out."""
CORNER = math.radians(15)


@dataclass(frozen=True)
class Sector:
    """`back` is the radius of the bore, or of a ring's outside.

    The load is on the +Y flank of the tooth on +X, at `load_radius` of the real gear.
    """

    gear: Toothing
    root: Root
    back: float
    load_radius: float

    @property
    def teeth(self) -> int:
        return 5 if self.gear.teeth >= 10 else 3

    @property
    def pitch(self) -> float:
        """The angle from tooth to tooth."""
        return math.tau / self.gear.teeth * math.cos(self.gear.base_helix) ** 2 * math.cos(self.gear.helix)

    def drawn(self, radius: float) -> float:
        """Convert a radius of the real gear to that of the virtual spur gear, in mm."""
        return radius + _growth(self.gear)

    @cached_property
    def side(self) -> Points:
        """From the middle of the tooth's tip to the middle of the space on +Y, closely sampled."""
        gear, half = self.gear, math.pi / self.gear.teeth
        curves = gear_outline(gear, self.root, 1e-6 * gear.module).pattern
        tooth = np.concatenate([curve.point(np.linspace(0, 1, 600)[1:]) for curve in curves])
        tip = abs(tooth[np.argmax(np.angle(tooth) > -1e-12)])
        tooth = tooth[(np.angle(tooth) > 1e-9) & (np.angle(tooth) < half - 1e-9)]
        tooth = np.r_[tip, tooth, cmath.rect(gear.root_radius, half)]
        return (abs(tooth) + _growth(gear)) * np.exp(0.5j * np.angle(tooth) * self.pitch / half)

    @cached_property
    def _load_index(self) -> int:
        """The sample of `side` that is loaded. It lies on the flank, below the tip's corner."""
        depth = self.gear.sign * (abs(self.side[0]) - abs(self.side))
        wanted = self.gear.sign * (abs(self.side[0]) - self.drawn(self.load_radius))
        return int(np.argmin(abs(depth - max(wanted, self.gear.tip_loss + 0.01 * self.gear.module))))

    @property
    def load_point(self) -> complex:
        return complex(self.side[self._load_index])

    @property
    def load_direction(self) -> complex:
        """The flank's inward normal."""
        tangent = complex(self.side[self._load_index + 1]) - self.load_point
        return 1j * self.gear.sign * tangent / abs(tangent)

    @cached_property
    def fillet(self) -> Points:
        """The end of `side`, from the form circle on."""
        return self.side[self.gear.sign * (abs(self.side) - self.drawn(self.root.form_radius)) <= 0]

    def in_root(self, points: Points) -> np.ndarray:
        """Which points of the border lie in the roots on either side of the loaded tooth."""
        height = self.gear.sign * (abs(points) - self.drawn(self.gear.root_radius))
        form = abs(self.root.form_radius - self.gear.root_radius)
        # A smooth fillet's stress may peak just above the form circle.
        top = form + min(0.1 * self.gear.module, abs(self.load_radius - self.root.form_radius) / 4)
        return (height > -1e-4 * self.gear.module) & (height <= top) & (abs(np.angle(points)) < self.pitch)

    def held(self, points: Points) -> np.ndarray:
        """Return a mask of the points on the two radial cuts, which are fixed."""
        return abs(np.angle(points)) > self.teeth * self.pitch / 2 * (1 - 1e-7)

    @cached_property
    def border(self) -> list[Points]:
        """The boundary as smooth polylines, in order: teeth from -Y to +Y, a cut, the back, the other cut."""
        tooth = np.r_[self.side[:0:-1].conj(), self.side[:-1]]
        turns = np.exp(1j * self.pitch * (np.arange(self.teeth) - self.teeth // 2))
        front = np.r_[(turns[:, None] * tooth).ravel(), turns[-1] * self.side[-1]]
        steps = np.diff(front)
        corners = np.nonzero(abs(np.angle(steps[1:] / steps[:-1])) > CORNER)[0] + 1
        load = int(np.argmin(abs(front - self.load_point)))
        corners = corners[abs(front[corners] - self.load_point) > 0.002 * self.gear.module]
        ends = sorted({0, load, len(front) - 1, *corners.tolist()})
        gear = self.gear
        depth = min(abs(self.back - gear.root_radius), DEEPEST * gear.module)
        depth = depth if gear.internal else min(depth, 0.98 * gear.root_radius)
        angles = np.linspace(0.5, -0.5, 2000) * self.teeth * self.pitch
        back = self.drawn(gear.root_radius - gear.sign * depth) * np.exp(1j * angles)
        runs = [front[first : last + 1] for first, last in pairwise(ends)]
        return [*runs, np.array([front[-1], back[0]]), back, np.array([back[-1], front[0]])]

    @cached_property
    def _seeds(self) -> tuple[Points, Reals]:
        """Points near which the mesh is fine, and the length of an edge at each."""
        module, along = self.gear.module, lengths_along(self.fillet)
        turned = np.r_[0, 0, np.cumsum(abs(np.diff(np.unwrap(np.angle(np.diff(self.fillet))))))]
        # One seed for each edge that spans a tenth of a module, or turns by a fifth of a radian.
        edges = along / (0.1 * module) + turned[: len(along)] / 0.2
        marks = np.interp(np.linspace(0, edges[-1], math.ceil(edges[-1]) + 2), edges, along)
        points = np.interp((marks[1:] + marks[:-1]) / 2, along, self.fillet)
        sizes = np.maximum(np.diff(marks), 0.002 * module)
        across = points.conj() * cmath.rect(1, self.pitch)
        seeds = np.r_[points, across, points.conj(), across.conj(), self.load_point]
        return seeds, np.r_[sizes, 1.5 * sizes, 1.5 * sizes, 2 * sizes, 0.08 * module]

    def edge_length(self, points: Points) -> Reals:
        """Return the coarse mesh's target edge length at each point, in mm."""
        seeds, sizes = self._seeds
        graded = (sizes + 0.35 * abs(points[:, None] - seeds)).min(axis=1)
        behind = np.maximum(self.gear.sign * (self.drawn(self.gear.root_radius) - abs(points)), 0)
        rim = max(abs(self.back - self.gear.root_radius), 0.3 * self.gear.module)
        return np.minimum(graded, min(0.7 * self.gear.module, rim / 2) + 0.5 * behind)


def _growth(gear: Toothing) -> float:
    """By how much the virtual spur gear's radii exceed the real ones."""
    return gear.radius * math.tan(gear.base_helix) ** 2


def outer_point(gear: Toothing, last_radius: float, contact_ratio: float) -> tuple[float, int]:
    """Return the radius of the highest point of single tooth contact, and the number of pairs in contact.

    The number is 1 unless the virtual contact ratio is 2 or more. Contact ends at `last_radius`, near the
    tip. Both results are computed on the virtual spur gear.
    """
    alpha, growth = gear.rack.pressure_angle, _growth(gear)
    ratio = contact_ratio / math.cos(gear.base_helix) ** 2
    pairs, base = max(math.floor(ratio), 1), (gear.radius + growth) * math.cos(alpha)
    roll = math.sqrt(max((last_radius + growth) ** 2 - base**2, 0))
    roll -= gear.sign * max(ratio - pairs, 0) * math.pi * gear.module * math.cos(alpha)
    return math.hypot(base, roll) - growth, pairs
