"""A single gear."""

from dataclasses import dataclass
from typing import ClassVar

from ...inputs.specs import table
from ...model.builder import DesignBuilder
from ...model.keys import Glossary
from .blanks import add_gear
from .compound import TIER_FIGURES, Tier, add_compound, validate_tier
from .cutting import GEAR_FIGURES, cut_gear
from .keys import validate_gear, validate_teeth
from .measuring import INSPECTION_FIGURES
from .members import GearMember
from .single_gear_keys import SingleGearKeys


@dataclass(frozen=True, kw_only=True)
class Gear(SingleGearKeys):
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
        elif member := cut_gear(builder, GearMember("gear", "", self, self._toothing())):
            add_gear(builder, self, member)
