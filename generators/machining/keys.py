"""The `machining` key."""

import math
from dataclasses import dataclass, replace

from ...geometry.machining.toolpath import Cutting
from ...inputs.errors import InputError
from ...inputs.parameters import choice, count, flag, number, size
from ...inputs.specs import Spec
from ...inputs.units import ANGLE, FEED, LENGTH, SECONDS, SPEED

CUTTING_SPEED = 60_000
"""In millimetres a minute at the cutter's edge: gentle for carbide in mild steel."""
FASTEST_SPINDLE = 10_000

USUAL_FLUTES = 3
"""A standard end mill cuts this many diameters deep."""

BLEND = 0.15
"""The share of the path tolerance by which the controller may round corners."""


@dataclass(frozen=True, kw_only=True)
class Machining(Spec):
    """How the parts are milled, with a flat end mill that turns clockwise."""

    tool_diameter: float = number(LENGTH, 0.05, 500, "Diameter of the cutter.")
    finish_tool_diameter: float | None = number(
        LENGTH, 0.05, 500, "A smaller cutter, which takes the roots and finishes a flat part.", default=None
    )
    flute_length: float | None = size("How deep the cutter can cut. Default three diameters.", default=None)
    tool_number: int = count(
        0, 998, "The cutter's place in the tool table. 0 leaves out the tool change and offset.", default=1
    )
    step_down: float | None = size(
        "Greatest depth of one pass. Default half the cutter's diameter.", default=None
    )
    allowance: float = number(
        LENGTH, 0, 50, "Stock that roughing passes leave for a finishing pass.", default=0
    )
    direction: str = choice(("climb", "conventional"), "Which way the cutter goes round.", default="climb")
    ramp_angle: float = number(ANGLE, 0.5, 30, "The slope at which the cutter enters the stock.", default=3)
    tabs: int = count(
        0, 100, "Holding tabs round the outside of the part, and round a large core.", default=0
    )
    clear_cores: bool = flag("Cut even a large hole's core to chips, in place of holding it.", default=False)
    tab_width: float | None = size("Width of a tab. Default the cutter's diameter.", default=None)
    tab_height: float | None = size("Height of a tab. Default a fifth of the part's thickness.", default=None)
    breakthrough: float = number(LENGTH, 0, 50, "How far a through cut goes below the part.", default=0)
    partial: bool = flag(
        "Where the cutter does not fit, cut what it reaches and report the rest.", default=False
    )
    feed: float | None = number(
        FEED, 0.1, 50_000, "Cutting feed. Default a hundredth of the cutter a turn.", default=None
    )
    plunge_feed: float | None = number(FEED, 0.1, 50_000, "Default a third of the feed.", default=None)
    spindle_speed: float | None = number(
        SPEED, 1, 99_999, "Default 60 m/min at the cutter's edge, up to 10000 rpm.", default=None
    )
    safe_height: float | None = size("Height of rapid moves above the top face. Default 5 mm.", default=None)
    dialect: str = choice(("linuxcnc", "grbl", "fanuc"), "The controller.", default="linuxcnc")
    work_offset: str = choice(
        tuple(f"G{code}" for code in range(54, 60)), "The work offset that holds the origin.", default="G54"
    )
    coolant: str = choice(("flood", "mist", "off"), "M8, M7 or neither.", default="flood")
    spindle_wait: float = number(
        SECONDS, 0, 120, "How long to wait for the spindle to reach speed.", default=3
    )
    program_number: int | None = count(
        1,
        7999,
        "The first program's O number. By default each takes one from its contents.",
        default=None,
        only=("dialect", ("fanuc",)),
    )
    units: str | None = choice(("mm", "inch"), "The unit of the G-code. Default the design's.", default=None)
    arcs: bool = flag("Use G2 and G3. With false, the G-code has straight moves only.", default=True)

    def _validate(self) -> None:
        for key in ("tab_width", "tab_height"):
            if getattr(self, key) and not self.tabs:
                raise InputError(key, "has no meaning without tabs. Give their number.")
        if self.finish_tool_diameter and self.finish_tool_diameter >= self.tool_diameter:
            raise InputError("finish_tool_diameter", "must be less than the tool_diameter, which roughs.")
        if self.allowance > self.tool_diameter:
            raise InputError(
                "allowance", "must be at most the tool_diameter, which takes it off in one pass."
            )


def cutting(keys: Machining) -> Cutting:
    """From keys in millimetres."""
    spindle = keys.spindle_speed or round(
        min(CUTTING_SPEED / (math.pi * keys.tool_diameter), FASTEST_SPINDLE), -1
    )
    feed = keys.feed or round(spindle * keys.tool_diameter / 100)
    return Cutting(keys.tool_diameter, feed, keys.plunge_feed or feed / 3, spindle, keys.safe_height or 5)


def finishing_keys(keys: Machining) -> Machining:
    """The keys as they hold for the cutter that finishes: a smaller one takes less in proportion."""
    if not keys.finish_tool_diameter:
        return keys
    share = keys.finish_tool_diameter / keys.tool_diameter
    return replace(
        keys,
        tool_diameter=keys.finish_tool_diameter,
        finish_tool_diameter=None,
        step_down=keys.step_down and keys.step_down * share,
        feed=keys.feed and keys.feed * share,
        plunge_feed=keys.plunge_feed and keys.plunge_feed * share,
    )


def step_count(keys: Machining, depth: float) -> int:
    return max(math.ceil(depth / (keys.step_down or keys.tool_diameter / 2) - 1e-9), 1)


def depths(keys: Machining, depth: float) -> list[float]:
    """The Z of each of the even steps down to a depth."""
    steps = step_count(keys, depth)
    return [-depth * (step / steps) for step in range(1, steps + 1)]
