"""A single gear."""

import math
from dataclasses import dataclass, replace
from typing import ClassVar

from ...geometry.gears.outline import has_flank
from ...geometry.gears.shaper import choose_shaper
from ...geometry.gears.teeth import Toothing
from ...inputs.parameters import AUTO
from ...inputs.specs import table
from ...model.builder import DesignBuilder
from ...model.keys import Glossary
from ..spec import DesignSpec
from .auto_shifts import single_shift
from .blanks import add_gear
from .compound import TIER_FIGURES, Tier, add_compound, validate_tier
from .cutting import GEAR_FIGURES, Member, cut
from .grades import GradeKeys
from .keys import AnyGear, TeethKeys, toothing, validate_gear, validate_teeth
from .measuring import INSPECTION_FIGURES


@dataclass(frozen=True, kw_only=True)
class Gear(AnyGear, GradeKeys, TeethKeys, DesignSpec):
    """An involute gear: spur, helical or herringbone, external or a ring."""

    kind: ClassVar[str] = "gear"
    glossary: ClassVar[Glossary] = {**GEAR_FIGURES, **INSPECTION_FIGURES, **TIER_FIGURES}

    tier: Tier | None = table(
        Tier,
        "A second gear on the top face, of one body with this.",
        default=None,
        only=("internal", (False,)),
    )

    def _validate(self) -> None:
        validate_teeth(self)
        validate_gear(self)
        if self.tier:
            validate_tier(self, self.tier)

    def _fill(self, builder: DesignBuilder) -> None:
        if self.tier:
            add_compound(builder, self, self.tier)
        elif member := cut(builder, Member("gear", "", self, self._toothing())):
            add_gear(builder, self, member)

    def _toothing(self) -> Toothing:
        gear = toothing(self, self)
        gear = replace(gear, thinning=self.backlash / 2 * math.cos(gear.helix))
        if self.shift == AUTO and not self.internal:
            gear = replace(gear, shift=single_shift(gear))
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
