"""The toolpath of a helical or herringbone gear on a fourth axis, and the checks that its cutter fits."""

import math
from bisect import bisect_left
from dataclasses import dataclass, replace

import numpy as np

from ..geometry.arrays import Reals
from ..geometry.bodies.milling import HelicalJob
from ..geometry.machining.helical_cutter import HelicalCutter
from ..geometry.machining.toolpath import APPROACH, RotaryPass, RotaryToolpath
from ..geometry.machining.tooth_space import ToothSpace, finishing, mirrored, roughing, stock_left
from ..geometry.walls import Wall
from ..inputs.errors import InputError
from ..model.builder import DesignBuilder
from ..model.machining_keys import Machining, cutting, finishing_keys
from .limits import check_reach

USUAL_SCALLOP = 0.01
"""In millimetres."""

# The default scallop and the least, as shares of the teeth's depth. Planning slows as they fall.
COARSE_ENOUGH, FINEST = 1 / 1000, 1 / 4000

# Shares of the path tolerance: for each approximation in placing the cutter, and for all of them.
CONTACT, PLACING = 0.1, 0.4

MOST_PASSES, MOST_IN_A_SPACE = 200_000, 5000
"""Roughing passes: in a whole gear, and in one tooth space."""

HUB_CLEARANCE = 0.01
"""In millimetres, between the cutter at the root and anything beside the teeth."""

STOCK_SIZES = {
    "mm": [
        0.05,
        0.1,
        0.15,
        0.2,
        0.25,
        0.3,
        0.4,
        0.5,
        0.6,
        0.8,
        1,
        1.2,
        1.5,
        2,
        2.5,
        3,
        4,
        5,
        6,
        8,
        10,
        12,
        16,
    ],
    "inch": [
        0.005,
        0.01,
        1 / 64,
        0.02,
        0.025,
        1 / 32,
        0.04,
        3 / 64,
        1 / 16,
        3 / 32,
        1 / 8,
        3 / 16,
        1 / 4,
        1 / 2,
    ],
}
"""The cutter diameters that advice proposes."""


class _NoProgram(Exception):
    """Why the gear cannot be cut with these keys, and what to change."""


@dataclass(frozen=True, eq=False)
class HelicalCut:
    """A toolpath, with the most that it leaves beyond its scallop and at a herringbone's apex."""

    toolpath: RotaryToolpath
    material_left: float
    apex_left: float


def helical_cut(builder: DesignBuilder, name: str, job: HelicalJob, keys: Machining) -> HelicalCut | None:
    """Plan a body that has twisted walls, or say why it gets no program. `keys` are in millimetres."""
    teeth = [wall for wall in job.walls if wall.role == "profile" and wall.twisted]
    if not teeth or teeth[0].hole:
        builder.warns(
            "machining",
            f"The {name} has helical teeth inside a ring, which an end mill on a fourth axis cannot reach, "
            "so it gets no G-code. Shape, skive or print it, or use straight teeth."
            if teeth
            else f"The {name} has a helical tier on straight teeth, so it gets no G-code. "
            "Make the two gears as separate designs.",
        )
        return None
    try:
        return _Planner(builder, name, teeth, keys).plan(job)
    except _NoProgram as refusal:
        # A `machining` table that says nothing of helical teeth may be meant for the design's other parts.
        say = builder.fails if keys.tool_shape or keys.scallop else builder.warns
        say("machining", f"The {name} has helical teeth and gets no G-code. {refusal}")
        return None


class _Planner:
    """`teeth` is one wall, or the two halves of a herringbone with a groove between them."""

    def __init__(self, builder: DesignBuilder, name: str, teeth: list[Wall], keys: Machining) -> None:
        self.builder, self.name, self.teeth, self.keys = builder, name, teeth, finishing_keys(keys)
        self.tool_key = f"machining.{'finish_' if keys.finish_tool_diameter else ''}tool_diameter"
        first, path = teeth[0], builder.tolerances.path
        self.twist = first.turns[1] / first.heights[1]
        self.width, self.count = teeth[-1].top, first.outline.repeats
        self.herringbone = len(teeth) > 1 or len(first.heights) > 2
        self.space = ToothSpace.of(first.outline, CONTACT * path)
        self.depth = self.space.tip - self.space.root
        self.scallop = keys.scallop or max(USUAL_SCALLOP, COARSE_ENOUGH * self.depth, 2 * path)
        if self.scallop < (least := max(FINEST * self.depth, 2 * path)) * (1 - 1e-9):
            raise InputError(
                "machining.scallop",
                "must be at least twice the path tolerance, and a 4000th of the teeth's depth. "
                f"Set {builder.units.at_least('machining.scallop', least)}.",
            )

    def plan(self, job: HelicalJob) -> HelicalCut:
        builder, keys, show = self.builder, self.keys, self.builder.units.show
        if keys.dialect == "grbl":
            raise _NoProgram('They need an A axis, which GRBL lacks. Set machining.dialect = "linuxcnc".')
        self._check_beside(job)
        self._check_size()
        cutter = self._cutter(keys.tool_diameter)
        rough, finish, whole = self._settings(cutter, partial=True)
        if not len(finish):
            raise _NoProgram(f"The cutter does not enter the tooth spaces. {self._smaller_cutter()}.")
        settings = np.r_[rough, finish, mirrored(finish)]
        left, where = stock_left(self.space, cutter, settings)
        if whole and left <= self.scallop:
            left = 0.0
            builder.passes(
                "machining",
                f"A {keys.tool_shape or 'flat'} end mill on a fourth axis cuts the {self.name}'s helical "
                f"teeth to a scallop of {show(self.scallop)}.",
            )
        else:
            left = max(left, self.scallop)
            fault = f"The cutter does not fit the {self.name}"
            fault += f", and leaves {show(left)} at diameter {show(2 * where)}"
            if not keys.partial:
                raise _NoProgram(
                    f"{fault}. {self._smaller_cutter()}, or machining.partial = true to cut what it reaches."
                )
            builder.warns("machining", f"{fault}. {self._smaller_cutter()}.")
        # A leaning cutter meets the blank's outside below its highest point.
        outside = np.sqrt(self.space.tip**2 - np.maximum(abs(settings[:, 0]) - cutter.radius, 0) ** 2)
        check_reach(builder, self.name, keys, float((outside - settings[:, 1]).max()))
        self._say_what_is_left_out(job)
        toolpath = RotaryToolpath(
            replace(cutting(keys), ball=cutter.ball),
            self.space.tip,
            tuple(self._passes(rough, finish)),
            PLACING * builder.tolerances.path,
            self.count,
            self.scallop,
            left,
            job.left_out,
        )
        return HelicalCut(toolpath, left, self._apex_left(cutter, settings))

    def _cutter(self, diameter: float) -> HelicalCutter:
        return HelicalCutter(diameter / 2, self.keys.tool_shape == "ball", abs(self.twist))

    def _step_down(self, diameter: float) -> float:
        return min(self.keys.step_down or diameter / 2, 0.75 * diameter)

    def _settings(self, cutter: HelicalCutter, partial: bool) -> tuple[Reals, Reals, bool]:
        """For roughing and for finishing one wall, and whether the latter reach all of it."""
        # The path tolerance is part of the scallop.
        finish, whole = finishing(self.space, cutter, self.scallop - self.builder.tolerances.path, partial)
        diameter = 2 * cutter.radius
        rough = roughing(self.space, cutter, self._step_down(diameter), min(self.keys.allowance, diameter))
        return rough, finish, whole

    def _too_many(self, diameter: float) -> bool:
        """Whether roughing would take too many passes, by the area of a space."""
        across = math.pi * self.space.tip / self.count / (0.7 * diameter) + 1
        passes = across * self.depth / self._step_down(diameter)
        return passes > min(MOST_IN_A_SPACE, MOST_PASSES / self.count)

    def _check_size(self) -> None:
        if self._too_many(self.keys.tool_diameter):
            raise _NoProgram(
                f"Roughing would take over {MOST_IN_A_SPACE} passes in a space or {MOST_PASSES} in all. "
                f"Use a larger {self.tool_key} or machining.step_down."
            )

    def _check_beside(self, job: HelicalJob) -> None:
        """The cutter runs out past both faces at the depth of the roots."""
        most = self.space.root - HUB_CLEARANCE
        for wall in job.walls:
            if wall.hole or wall in self.teeth or abs(wall.outline.pattern_points(0.001)).max() <= most:
                continue
            advice = "Make it as a separate part"
            if wall.name == "hub":
                key = f"{self.name}.hub.diameter" if hasattr(self.builder.spec, self.name) else "hub.diameter"
                advice = f"Set {self.builder.units.at_most(key, 2 * (most - 2 * HUB_CLEARANCE))}"
            raise _NoProgram(f"The cutter would hit the {wall.name} as it runs out of the roots. {advice}.")

    def _fits(self, diameter: float) -> bool:
        cutter = self._cutter(diameter)
        rough, finish, whole = self._settings(cutter, partial=False)
        return (
            whole
            and stock_left(self.space, cutter, np.r_[rough, finish, mirrored(finish)])[0] <= self.scallop
        )

    def _smaller_cutter(self) -> str:
        """Advice that names a stock size which has been planned and found to fit."""
        units, keys = self.builder.units, self.keys
        sizes = [size * units.scale() for size in STOCK_SIZES[units.system]]
        sizes = [s for s in sizes if self.depth / 30 < s < keys.tool_diameter and not self._too_many(s)]
        finest = self.scallop - self.builder.tolerances.path
        # The root is the tightest place, so a quick trial of it rules out most sizes.
        fitting = bisect_left(
            sizes,
            True,
            key=lambda size: not finishing(self.space, self._cutter(size), finest, False, 0.15)[1],
        )
        best = next((size for size in reversed(sizes[:fitting]) if self._fits(size)), 0)
        if not best:
            return "No usual cutter reaches all of it. Allow a larger machining.scallop"
        advice = f"Set {self.tool_key} = {best / units.scale():.6g}"
        if keys.allowance > best:
            advice += f" and {units.at_most('machining.allowance', best / 2)}"
        return f"{advice} to cut it all"

    def _say_what_is_left_out(self, job: HelicalJob) -> None:
        diameter = self.builder.units.show(2 * self.space.tip)
        self.builder.passes(
            "machining",
            f"The G-code cuts the {self.name}'s tooth spaces alone, from a blank turned to {diameter}. "
            f"It leaves out {job.left_out}.",
        )
        if "finish" in self.tool_key:
            self.builder.warns(
                "machining", f"The finishing cutter also roughs the {self.name}'s helical teeth."
            )

    def _apex_left(self, cutter: HelicalCutter, settings: Reals) -> float:
        """Where a herringbone's passes turn, each cuts only the cutter's own section out of the gear's."""
        groove = self.teeth[-1].bottom - self.teeth[0].top
        if not self.herringbone or groove >= 2 * cutter.radius - 1e-9:
            return 0.0
        left, units = stock_left(self.space, replace(cutter, twist=0), settings)[0], self.builder.units
        if left > self.scallop:
            self.builder.warns(
                "machining.apex",
                f"The cutter rounds the inside of each of the {self.name}'s apexes, and leaves up to "
                f"{units.show(left)} there, on which a mate's apex would bear. "
                f"Set {units.at_least('gap', 2 * cutter.radius)}, for a groove that it can turn in.",
            )
        return left

    def _passes(self, rough: Reals, finish: Reals) -> list[RotaryPass]:
        """Those of the first space. They start and end in the air beside the blank."""
        beyond = self.keys.tool_diameter / 2 + APPROACH
        # Turning with its centre at the apex, the cutter cannot gouge: each half is the other's mirror image.
        places = np.array([-beyond, *[self.width / 2] * self.herringbone, self.width + beyond])
        runs = np.minimum(places, self.width - places) if self.herringbone else places
        turns = math.pi / self.count + self.twist * runs

        def along(setting: Reals, forwards: bool) -> Reals:
            aside, height, angle = setting
            rows = np.broadcast_arrays(places, -aside, height - self.space.tip, angle + turns)
            return np.stack(rows, axis=1)[:: 1 if forwards else -1]

        def entered(label: str, stations: Reals) -> RotaryPass:
            return RotaryPass(label, np.r_[stations[:1] + np.array([0, 0, APPROACH, 0]), stations], 1)

        passes = []
        if len(rough):
            to_and_fro = [along(setting, index % 2 == 0) for index, setting in enumerate(rough)]
            passes.append(entered("teeth, roughing", np.concatenate(to_and_fro)))
        # A climbing cutter has its wall on the right: that at the greater angles, as X rises.
        climb = self.keys.direction == "climb"
        for pair in zip(finish, mirrored(finish), strict=True):
            passes += [
                entered("teeth, finishing", along(*one)) for one in zip(pair, (climb, not climb), strict=True)
            ]
        return passes
