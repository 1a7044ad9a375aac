"""The keys of a gear that has no mate, and the teeth that they give."""

import math
from dataclasses import dataclass, replace

from ...geometry.gears.outline import has_flank
from ...geometry.gears.shaper import choose_shaper
from ...geometry.gears.teeth import Toothing
from ...inputs.parameters import AUTO
from .auto_shifts import auto_shift
from .grades import GradeKeys
from .keys import AnyGear, TeethKeys, toothing
from .pitch_diameter import GearDesignSpec


@dataclass(frozen=True, kw_only=True)
class SingleGearKeys(AnyGear, GradeKeys, TeethKeys, GearDesignSpec):
    """The keys of a single gear, apart from the second tier of a compound gear."""

    def _toothing(self) -> Toothing:
        gear = toothing(self, self)
        gear = replace(gear, thinning=self.backlash / 2 * math.cos(gear.helix))
        if self.shift == AUTO and not self.internal:
            gear = replace(gear, shift=auto_shift(gear))
        if self.internal and not self.tip_diameter:
            gear = self._as_cut(gear)
        return gear

    def _as_cut(self, ring: Toothing) -> Toothing:
        """With no mate to clear, a ring's tips are shortened only so that a shaper can cut them."""
        ring = replace(ring, tip=max(ring.tip_radius, ring.base_radius))
        shaper = choose_shaper(ring, self.cutter_teeth, None)
        if not shaper or shaper.least_tip * (1 + 1e-9) <= ring.tip_radius:
            return ring
        shorter = replace(ring, tip=shaper.least_tip * (1 + 1e-9))
        shaper = choose_shaper(shorter, self.cutter_teeth, None)
        return shorter if shaper and shaper.spares_tips and has_flank(shorter, shaper.root()) else ring
