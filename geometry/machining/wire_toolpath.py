"""Wire EDM toolpaths as plain data. Lengths are in mm, and feeds in mm per minute."""

from dataclasses import dataclass

from ..curves import Arc, Line
from ..outlines import Outline


@dataclass(frozen=True)
class WireSetting:
    """One setting of the machine: its power, its offset register and its feed.

    `offset` is from the wire's centre to the finished wall.
    """

    name: str
    register: int
    offset: float
    feed: float


@dataclass(frozen=True, eq=False)
class WireRun:
    """Moves without a stop: along the part's `outline` for compensation, or the same for the wire's `center`.

    `stop` is what the operator must do after them. Empty means that the program goes on.
    """

    outline: tuple[Line | Arc, ...]
    center: tuple[Line | Arc, ...]
    stop: str = ""


@dataclass(frozen=True, eq=False)
class WireCut:
    """One pass from lead-in to lead-out. `air` is +1 where the wire runs left of the outline, and else -1."""

    setting: WireSetting
    air: int
    runs: tuple[WireRun, ...]


@dataclass(frozen=True, eq=False)
class WireContour:
    """The passes along one wall, all with the wire threaded once through a drilled hole at `start`."""

    label: str
    start: complex
    start_diameter: float
    cuts: tuple[WireCut, ...]


@dataclass(frozen=True, eq=False)
class WireToolpath:
    """`walls` are in the order of cutting, and `contours` are the closed paths of their last passes.

    `deviation` is the furthest that the cut lies from the part's outline, where the wire reaches it.
    `material_left` is the thickest that stays in a corner, and `left_out` names what the wire does not cut.
    """

    wire_diameter: float
    compensation: bool
    walls: tuple[WireContour, ...]
    contours: tuple[Outline, ...]
    deviation: float
    material_left: float
    left_out: str

    @property
    def settings(self) -> list[WireSetting]:
        used = {cut.setting for wall in self.walls for cut in wall.cuts}
        return sorted(used, key=lambda setting: setting.register)

    @property
    def minutes(self) -> float:
        """The time spent cutting, without threading and stops."""
        cuts = [cut for wall in self.walls for cut in wall.cuts]
        return sum(
            curve.length / cut.setting.feed for cut in cuts for run in cut.runs for curve in run.center
        )
