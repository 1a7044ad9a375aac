"""One gear of a design, before and after its tooth root has been generated."""

from dataclasses import dataclass, replace

from ...geometry.gears.roots import Root
from ...geometry.gears.shaper import Shaper
from ...geometry.gears.teeth import Toothing
from .keys import GearKeys


@dataclass(frozen=True)
class GearMember:
    """One gear of a design: the user's keys, and the tooth geometry worked out from them.

    `name` names its part and its group of figures, as in "pinion". `prefix` goes before its keys and checks
    in messages, as in "pinion.", and is empty for a single gear.
    """

    name: str
    prefix: str
    keys: GearKeys
    gear: Toothing

    def having(self, **changes: float | None) -> "GearMember":
        """A copy with these fields of `gear` changed."""
        return replace(self, gear=replace(self.gear, **changes))  # type: ignore[arg-type]


@dataclass(frozen=True)
class CutGear(GearMember):
    """A gear with the root fillet that its hob or shaper cutter leaves, so that its teeth can be drawn.

    `shaper` is a ring's cutter. It is None for an external gear, and for a ring with a plain round root.
    """

    root: Root
    shaper: Shaper | None = None
