"""What a design offers beside its parts, as plain data: plots, tables and reference curves.

Each is worked out only when it is asked for. Values are in camcog's units, but for angles, in degrees.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from ..geometry.arrays import Indices, Points, Reals
from ..geometry.cams.followers import Tip
from ..geometry.gears.teeth import Toothing
from ..geometry.motion.cycle import Motion
from ..geometry.outlines import Outline
from ..inputs.units import Quantity


@dataclass(frozen=True, eq=False)
class Series:
    """Values of one quantity. `name` is written like a figure's."""

    name: str
    quantity: Quantity
    values: Reals


@dataclass(frozen=True, eq=False)
class Dots:
    """Single readings on a plot, in the quantities of its axes. `flagged` ones are drawn to stand out."""

    name: str
    x: Reals
    y: Reals
    flagged: bool = False

    def thinned(self, most: int = 600) -> "Dots":
        """At most about `most` of the dots: the lowest and the highest of each run of neighbours."""
        if len(self.x) <= most:
            return self
        runs = np.array_split(np.argsort(self.x), most // 2)
        kept = np.unique([run[pick(self.y[run])] for run in runs for pick in (np.argmin, np.argmax)])
        return replace(self, x=self.x[kept], y=self.y[kept])


@dataclass(frozen=True, eq=False)
class Plot:
    """Lines of one quantity over `x`, with level lines at `limits`, and any `dots`."""

    title: str
    x: Series
    lines: tuple[Series, ...]
    limits: tuple[float, ...] = ()
    dots: tuple[Dots, ...] = ()


@dataclass(frozen=True, eq=False)
class Reference:
    """A curve that is drawn with a part but not cut, such as its pitch curve. `name` is its layer."""

    name: str
    outline: Outline


@dataclass(frozen=True, eq=False)
class Detail:
    """A close-up of the assembly at input angle 0, out to `reach` from `center`, with a `line` over it."""

    title: str
    line: Points
    center: complex
    reach: float


@dataclass(frozen=True, eq=False)
class Field:
    """Signed `values` at the corners of triangles, seen out to `reach` from `center`.

    The colours end at plus and minus `limit`. `mark` is a point of note, and `arrow` a tail and a head.
    """

    title: str
    points: Points
    triangles: Indices
    values: Series
    limit: float
    center: complex
    reach: float
    mark: complex
    arrow: tuple[complex, complex]


@dataclass(frozen=True)
class GearTeeth:
    """A gear's teeth, and the `width` of one run of them: half of a herringbone."""

    gear: Toothing
    width: float


@dataclass(eq=False)
class Views:
    plots: list[Callable[[], list[Plot]]] = field(default_factory=list)
    tables: dict[str, Callable[[float], list[Series]]] = field(default_factory=dict)
    """By name, such as "motion": the columns, at a step in degrees of the input shaft."""
    references: dict[str, Callable[[], list[Reference]]] = field(default_factory=dict)
    """By the name of the part."""
    paths: dict[str, Callable[[float], tuple[Points, float]]] = field(default_factory=dict)
    """By the name of a traced point: its path within a tolerance, and how far the chords do stray."""
    marks: list[Points] = field(default_factory=list)
    """Points that a traced path should pass, drawn as dots on the assembly."""
    details: list[Callable[[], Detail]] = field(default_factory=list)
    fields: dict[str, Callable[[], Field]] = field(default_factory=dict)
    """By the name of the part."""
    teeth: dict[str, GearTeeth] = field(default_factory=dict)
    """By the group of the gear's figures, such as "pinion"."""
    rides: dict[str, tuple[Sequence[Tip], Motion]] = field(default_factory=dict)
    """By the name of a flat cam: the follower at each of its working surfaces, and the motion."""
    swing: float | None = None
    """The degrees through which the input swings to and fro, where it does not turn all the way round."""
