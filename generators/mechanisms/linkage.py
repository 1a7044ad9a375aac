"""A planar mechanism, driven by a crank and written as named points."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar

from ...geometry.linkages.chain import Chain, links_of
from ...inputs.errors import InputError
from ...inputs.parameters import number
from ...inputs.specs import tables
from ...inputs.units import ANGLE, SPEED
from ...model.builder import DesignBuilder
from ...model.keys import Glossary
from ..spec import DesignSpec
from .closing import Keys, check_closure, check_transmission
from .plates import PLATE_FIGURES, PlateKeys, add_plates, plate_sizes
from .points import MOST_POINTS, Point, cycle_turns, joints_of
from .rates import CHAIN_FIGURES, record_chain, show_chain


@dataclass(frozen=True, kw_only=True)
class ChainSpec(PlateKeys, DesignSpec):
    """What every linkage shares."""

    position: float = number(
        ANGLE, -36000, 36000, "Angle of the driving shaft, in the assembly and for the figures.", default=0
    )
    speed: float | None = number(SPEED, 0.001, 1e5, "Speed of the shaft, for rates in m/s.", default=None)


@dataclass(frozen=True, kw_only=True)
class Linkage(ChainSpec):
    """Cranks and dyads in the XY plane, solved in the order in which they are written."""

    kind: ClassVar[str] = "linkage"
    glossary: ClassVar[Glossary] = {**CHAIN_FIGURES, **PLATE_FIGURES}

    point: tuple[Point, ...] = tables(Point, MOST_POINTS, "The points, each placed from earlier ones.")

    def _validate(self) -> None:
        joints_of(self.point)
        cycle_turns(self.point)
        if not any(point.type == "crank" for point in self.point):
            raise InputError("point", 'has no driver. Add a point whose type is "crank".')

    def _fill(self, builder: DesignBuilder) -> None:
        joints, keys = joints_of(self.point), length_keys(self.point)
        chain = Chain(tuple(joints), tuple(links_of(joints)), cycle_turns(self.point))
        if check_closure(builder, chain, keys):
            builder.record(cycle=360 * chain.turns)
            record_chain(builder, chain, math.radians(self.position), self.speed)
            check_transmission(builder, chain, keys)
            show_chain(builder, chain, [point.name for point in self.point if point.trace])
            if add_plates(builder, chain, plate_sizes(builder, self, chain)):
                builder.position = self.position


def length_keys(points: Sequence[Point]) -> Keys:
    """For each point, the dotted keys of its two links' lengths, for use in advice."""
    return {
        point.name: (f"point[{index}].length", f"point[{index}].other_length" if point.other_length else "")
        for index, point in enumerate(points, 1)
    }
