"""The passes that mill a flat part, in an order that sets nothing free while there is cutting to do."""

import math

import numpy as np

from ..geometry.curves import Arc
from ..geometry.machining.offset import offset
from ..geometry.machining.passes import Tabs, helix, over_tabs, stepped, tab_centers, uncut_runs, with_leads
from ..geometry.machining.segments import Segments
from ..geometry.machining.toolpath import Drill, Pass
from ..geometry.outlines import Outline, area, backwards
from ..inputs.errors import DesignError, InputError
from ..model.machining_keys import Machining, cutting, depths, finishing_keys
from .contours import Contour
from .limits import MOST_ACROSS, STEP_OVER

LARGE_CORE = 5
"""A core is held, and not cut to chips, if it has room for a circle of this many cutters in radius."""

SKIN = 0.3
"""Millimetres that a roughing cutter leaves at the bottom, to hold the part for the finishing one."""

FILLED = 0.05
"""A round hole is drilled if the cutter can move aside by less than this share of its diameter."""


class Planner:
    """Collects the passes of a part whose highest face lies at `top`.

    `keys` hold for the cutter that roughs and `fine` for the one that finishes, which may be the same.
    """

    def __init__(self, keys: Machining, top: float) -> None:
        self.keys, self.fine, self.top = keys, finishing_keys(keys), top
        self.air = 1 if keys.direction == "climb" else -1
        self.slope = math.tan(math.radians(keys.ramp_angle))
        self.finished: list[Outline] = []
        self.free_cores = 0
        self._passes: list[Pass | Drill] = []

    def passes(self) -> tuple[Pass | Drill, ...]:
        """All of the larger cutter's work, and then the smaller one's."""
        return tuple(sorted(self._passes, key=lambda one: -one.cutting.tool_diameter))

    def clear_groove(
        self, tool: Machining, groove: list[Contour], width: float, reaches: list[float]
    ) -> None:
        """Take out the middle of a groove, up to the allowance or to where the finishing passes reach."""
        inner = min(groove, key=lambda contour: contour.wall.hole)
        near = min(tool.tool_diameter / 2 + tool.allowance, width / 2)
        for reach in reaches:
            for loop in self._loops(inner, reach):
                self._add(
                    tool, "groove, roughing", loop, groove, min(reach, near), self.top - inner.wall.bottom
                )

    def cut(self, contour: Contour, walls: list[Contour]) -> None:
        """Cut one wall. `walls` are those that the cutter passes near: both, in a groove."""
        keys, fine, wall = self.keys, self.fine, contour.wall
        label = "groove" if wall.bottom else "inside" if wall.hole else "outside"
        depth = self.top - wall.bottom + (0 if wall.bottom else keys.breakthrough)
        loops = self._loops(contour, fine.tool_diameter / 2)
        self.finished += loops
        if self._drilled(contour, depth):
            return
        tabs = core = None
        if not wall.bottom:
            tool = (
                keys
                if fine is keys or self._loops(contour, keys.tool_diameter / 2 + keys.allowance)
                else fine
            )
            core = self._large_core(contour, tool) if wall.hole else None
            self.free_cores += bool(core and not keys.tabs)
            if keys.tabs and loops and (core or not wall.hole):
                tabs = self._tabs(contour, loops[-1], core)
            self._rough(tool, label, contour, depth, tabs, keeps_piece=bool(core) or not wall.hole)
        for loop in loops:
            if wall.hole and not (wall.bottom or core) and contour.arcs.circle:
                self._helix(fine, f"{label}, finishing", loop, depth, lead=True)
            else:
                held = tabs if loop is loops[-1] else None
                self._add(fine, f"{label}, finishing", loop, walls, fine.tool_diameter / 2, depth, held)

    def _drilled(self, contour: Contour, depth: float) -> bool:
        """Drill a round hole that a cutter fills, and open it to size if it is a little larger."""
        circle, fine = contour.arcs.circle, self.fine
        if not circle or not contour.wall.hole or contour.wall.bottom:
            return False
        tool = self.keys if abs(2 * circle.radius - self.keys.tool_diameter) < 1e-4 else fine
        room = circle.radius - tool.tool_diameter / 2
        if not -1e-4 < room < FILLED * tool.tool_diameter:
            return False
        self._passes.append(Drill("drilling", cutting(tool), circle.center, tuple(depths(tool, depth))))
        if room > 1e-4:
            turn = Arc(circle.center, room, 0, self.air * math.tau)
            self._passes.append(
                helix("inside, finishing", cutting(tool), turn, depth, -depths(tool, depth)[0], 0)
            )
        return True

    def _large_core(self, contour: Contour, tool: Machining) -> Outline | None:
        """The outline of the solid middle of a hole's core, if that is one piece and too large to clear."""
        diameter = tool.tool_diameter
        if self.keys.clear_cores or not self._loops(contour, (1 + LARGE_CORE) * diameter):
            return None
        if any(len(self._loops(contour, share * diameter)) != 1 for share in (0.5, 1.05)):
            return None
        return self._loops(contour, 2 * diameter)[-1]

    def _rough(
        self,
        tool: Machining,
        label: str,
        contour: Contour,
        depth: float,
        tabs: Tabs | None,
        keeps_piece: bool,
    ) -> None:
        """Clear each pocket from its middle out. Beside a piece that is kept, leave a skin that holds it."""
        reach, roughs = tool.tool_diameter / 2 + tool.allowance, tool.allowance or tool is not self.fine
        skin = max(min(tool.allowance or SKIN, contour.wall.top / 2), tabs.height + self.top if tabs else 0)
        floor = self.top - skin if keeps_piece else depth
        nearest = self._loops(contour, reach)
        has_pockets = (
            not keeps_piece if contour.wall.hole else len(self._loops(contour, tool.tool_diameter / 2)) > 1
        )
        pockets = self._pocket_rings(contour, reach, tool.tool_diameter) if has_pockets else []
        for away, loop in [*pockets, *((reach, loop) for loop in nearest if roughs)]:
            if contour.arcs.circle and not keeps_piece:
                self._helix(tool, f"{label}, roughing", loop, floor, lead=False)
            else:
                self._add(tool, f"{label}, roughing", loop, [contour], away, floor)
        if tool is not self.fine:
            self._rest(f"{label}, roots", contour, nearest, reach, floor)

    def _pocket_rings(self, contour: Contour, reach: float, diameter: float) -> list[tuple[float, Outline]]:
        """The loops beyond `reach` from a wall, each with its own reach, from a pocket's middle out."""
        if circle := contour.arcs.circle:
            # The first circle is so small that it leaves no core.
            first, last = 0.4 * diameter, circle.radius - reach
            count = math.ceil((last - first) / (STEP_OVER * diameter)) if last > 0.49 * diameter else 0
            reaches = (circle.radius - np.linspace(first, last, count + 1)[:-1])[::-1].tolist()
        else:
            # Loops that lie a radius apart leave no island, whatever the shape.
            reaches = (reach + diameter / 2 * np.arange(1, MOST_ACROSS + 2)).tolist()
        rings: list[tuple[float, Outline]] = []
        for number, away in enumerate(reaches):
            found = self._loops(contour, away)[: None if contour.wall.hole else -1]
            if not found:
                break
            if number == MOST_ACROSS:
                raise InputError(
                    "machining.tool_diameter",
                    f"would take over {MOST_ACROSS} passes to clear a hole. Use a larger one.",
                )
            rings[:0] = [(away, loop) for loop in found]
        return rings

    def _rest(self, label: str, contour: Contour, roughed: list[Outline], reach: float, depth: float) -> None:
        """With the small cutter, take what the large one left in roots and corners, from the outside in."""
        fine, radius = self.fine, self.fine.tool_diameter / 2
        cut = Segments.of(curve for loop in roughed for curve in loop.curves)
        covered = self.keys.tool_diameter / 2 - radius + 1e-3
        for away in np.arange(2 * radius, reach, radius)[::-1].tolist():
            for loop in self._loops(contour, away):
                runs = uncut_runs(loop, cut, covered)
                if runs is None:
                    self._add(fine, label, loop, [contour], away, depth)
                for run in runs or ():
                    self._passes += stepped(label, cutting(fine), run, depths(fine, depth), None)

    def _loops(self, contour: Contour, reach: float) -> list[Outline]:
        """In the sense of cutting, smallest first."""
        loops = offset(contour.arcs, contour.side * reach, 1)
        if len(loops) > 1:
            loops.sort(key=lambda loop: round(abs(area(loop.polygon(0.01))), 6))
        return [Outline(backwards(loop.curves)) if contour.side * self.air > 0 else loop for loop in loops]

    def _tabs(self, contour: Contour, loop: Outline, core: Outline | None) -> Tabs:
        keys = self.keys
        width, height = keys.tab_width or keys.tool_diameter, keys.tab_height or contour.wall.top / 5
        if height >= contour.wall.top:
            raise InputError("machining.tab_height", "must be less than the part's thickness.")
        tabs = Tabs(
            tab_centers(loop, keys.tabs, core), (self.fine.tool_diameter + width) / 2, height - self.top
        )
        if sum(curve.length * (1 if over else -1) for curve, over in over_tabs(loop.curves, tabs)) > 0:
            raise InputError(
                "machining.tabs", "would cover most of the outline. Use fewer, or a smaller tab_width."
            )
        return tabs

    def _helix(self, tool: Machining, label: str, loop: Outline, depth: float, lead: bool) -> None:
        turn = loop.pattern[0]
        assert isinstance(turn, Arc)
        if turn.radius < FILLED * tool.tool_diameter:
            self._passes.append(Drill("drilling", cutting(tool), turn.center, tuple(depths(tool, depth))))
        step = -depths(tool, depth)[0]
        pitch = step if turn.radius < FILLED * tool.tool_diameter else min(step, turn.length * self.slope)
        off = min(turn.radius, tool.tool_diameter) / 4 if lead else 0
        self._passes.append(helix(label, cutting(tool), turn, depth, pitch, off))

    def _add(
        self,
        tool: Machining,
        label: str,
        loop: Outline,
        walls: list[Contour],
        reach: float,
        depth: float,
        tabs: Tabs | None = None,
    ) -> None:
        radius = tool.tool_diameter / 2
        near = walls[0].segments if len(walls) == 1 else Segments.joined(wall.segments for wall in walls)
        chain = with_leads(loop, self.air, near, reach, radius)
        # In a groove that the cutter fills, the errors of both walls' arcs add up.
        slack = 1e-4 + sum(2 * wall.deviation + 1e-4 for wall in walls[1:])
        if near.distance(Segments.of(chain).samples(4)).min() < radius - slack:
            raise DesignError("The cutter would enter the part. Use a smaller machining.tool_diameter.")
        self._passes += stepped(label, cutting(tool), chain, depths(tool, depth), self.slope, tabs)
