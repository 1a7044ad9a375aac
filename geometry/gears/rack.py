"""The teeth of a rack, and its outline. Levels are measured from the datum line toward the tips."""

import math
from dataclasses import dataclass
from typing import Any

from ..curves import Arc, Curve, Line
from ..fitting import fit_spline
from ..outlines import JOIN, Outline, backwards
from ..solving import zero
from .teeth import RackProfile


@dataclass(frozen=True)
class RackTeeth:
    """Sizes are in the normal section. `thinning` comes off each tooth.

    The corners of the tips have a `chamfer`, as high as it is wide, or a `rounding` of that radius.
    """

    module: float
    profile: RackProfile
    helix_angle: float = 0
    thinning: float = 0
    chamfer: float = 0
    rounding: float = 0

    @property
    def pitch(self) -> float:
        return math.pi * self.module

    @property
    def transverse_pitch(self) -> float:
        return self.pitch / math.cos(self.helix_angle)

    @property
    def addendum(self) -> float:
        return self.profile.addendum * self.module

    @property
    def dedendum(self) -> float:
        return self.profile.dedendum * self.module

    @property
    def flank_levels(self) -> tuple[float, float]:
        """Where the straight flank begins and ends."""
        lost = self.chamfer + self.rounding * (1 - math.sin(self.profile.pressure_angle))
        return -self.profile.form_depth * self.module, self.addendum - lost

    def thickness(self, level: float = 0) -> float:
        """Between a tooth's straight flanks."""
        return self.pitch / 2 - self.thinning - 2 * level * math.tan(self.profile.pressure_angle)

    @property
    def tip_thickness(self) -> float:
        """The land that the chamfers or the roundings leave."""
        inset = self.chamfer + self.rounding * math.tan(math.pi / 4 - self.profile.pressure_angle / 2)
        return self.thickness(self.addendum) - 2 * inset

    def pin_top(self, diameter: float) -> float:
        """The level of the top of a pin that lies on both flanks of a space."""
        alpha, space = self.profile.pressure_angle, self.pitch - self.thickness()
        return diameter / 2 * (1 + 1 / math.sin(alpha)) - space / 2 / math.tan(alpha)

    def pin_touching(self, level: float) -> float:
        """The diameter of the pin that touches the flanks at a level."""
        return (self.pitch - self.thickness(level)) / math.cos(self.profile.pressure_angle)

    @property
    def pin_range(self) -> tuple[float, float]:
        """The diameters of pins that lie on the straight flanks, clear the root and stand above the tips."""
        apex = self.pin_top(0)
        rate = self.pin_top(1) - apex
        least, most = map(self.pin_touching, self.flank_levels)
        return max(least, (self.addendum - apex) / rate, (-self.dedendum - apex) / (rate - 1)), most


def rack_outline(teeth: RackTeeth, length: float, height: float, tolerance: float) -> Outline:
    """The transverse section: its back on the X axis from 0 to `length`, and its tips at Y = `height`.

    The end at X = 0 lies in the middle of a space. The other is sawn off wherever it falls.
    """
    side, pitch = _side(teeth, tolerance), teeth.transverse_pitch
    tooth = [*side, *backwards([curve.mirrored().moved(-1) for curve in side])]
    datum, count = height - teeth.addendum, math.ceil(length / pitch) + 1
    root = 1j * (datum - teeth.dedendum)
    pieces = [
        *(curve.moved(1, complex((n - 0.5) * pitch, datum)) for n in range(count, 0, -1) for curve in tooth),
        Line(root, 0j),
    ]
    chain: list[Curve] = []
    for piece in pieces:
        if chain and abs(piece.start - chain[-1].end) > JOIN:
            chain.append(Line(chain[-1].end, piece.start))  # a tip land or a root land
        chain.append(piece)
    first, *rest = (curve for curve in chain if curve.end.real < length - JOIN / 2)
    if first.start.real > length + JOIN / 2:
        first = first.between(zero(lambda t: first.point(t).real - length, 0, 1, 1e-14), 1)
    corner = complex(first.start.real)
    return Outline((Line(0j, corner), Line(corner, first.start), first, *rest))


def _side(teeth: RackTeeth, tolerance: float) -> list[Curve]:
    """From root land to tip land, on the +X side of a tooth that is centred on the origin."""
    alpha, radius = teeth.profile.pressure_angle, teeth.profile.root_radius * teeth.module
    foot, head = (complex(teeth.thickness(level) / 2, level) for level in teeth.flank_levels)

    def stretched(point: Any) -> Any:
        return point.real / math.cos(teeth.helix_angle) + 1j * point.imag

    def fitted(arc: Arc) -> Curve:
        return fit_spline(lambda t: stretched(arc.point(t)), 0, 1, tolerance) if teeth.helix_angle else arc

    side: list[Curve] = [Line(stretched(foot), stretched(head))]
    normal = complex(math.cos(alpha), math.sin(alpha))
    if radius > JOIN:
        side.insert(0, fitted(Arc(foot + radius * normal, radius, -math.pi / 2, alpha - math.pi / 2)))
    if teeth.chamfer > JOIN:
        side.append(Line(stretched(head), stretched(complex(teeth.tip_thickness / 2, teeth.addendum))))
    elif teeth.rounding:
        side.append(fitted(Arc(head - teeth.rounding * normal, teeth.rounding, alpha, math.pi / 2 - alpha)))
    return side
