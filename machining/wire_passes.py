"""The passes of a wire along one wall: its start hole, leads, bridge and skims."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..geometry.curves import Arc, Line
from ..geometry.fitting import segment_distance
from ..geometry.machining.offset import offset
from ..geometry.machining.segments import Segments
from ..geometry.machining.wire_paths import Chain, lead_in, shifted, stretch, without_short_moves
from ..geometry.machining.wire_toolpath import WireContour, WireCut, WireRun, WireSetting
from ..geometry.outlines import Outline
from ..inputs.errors import DesignError

SHORTEST_LEAD = 2.6
"""In turning radii. A lead's line must be longer than the offset for compensation to start on it."""

LAST_CHORD = 0.012
"""So many millimetres before a stop are straight."""


def turning_radius(wire_offset: float) -> float:
    """The tightest hollow that a pass follows. A controller refuses one as tight as the offset itself."""
    return 1.03 * wire_offset + 0.002


class NoRoom(DesignError):
    """The wire cannot get round a wall. A thinner one may."""


class Gate(NamedTuple):
    """A point on the wall where passes begin or end, and the point off the wall that its leads go to."""

    on_wall: complex
    off_wall: complex


@dataclass(frozen=True)
class _Rails:
    """The closed chains of one pass, counter-clockwise: the outline as programmed, and the wire's centre."""

    outline: Chain
    center: Chain


class WallPlanner:
    """Plans one wall, given as a counter-clockwise outline of arcs.

    `settings` are the first cut and the skims. `strayed` is how far merging short moves has changed a path.
    """

    def __init__(self, arcs: Outline, hole: bool, settings: Sequence[WireSetting]) -> None:
        self.arcs, self.hole, self.settings = arcs, hole, settings
        self.air = 1 if hole else -1
        self.wall = Segments.of(arcs.pattern).repeated(arcs.turns)
        self.radius = turning_radius(settings[0].offset)
        self.strayed = 0.0
        self._rails: dict[float, _Rails] = {}

    def plan(self, label: str, start_diameter: float, bridge: float, parting: WireSetting) -> WireContour:
        """A hole's slug comes out before its skims. An outside is skimmed before `parting` frees it."""
        first, *skims = self.settings
        entry, far, diameter = self._gates(start_diameter, bridge)
        if self.hole:
            held = self._cut(first, [entry, far, entry])
            stops = "Secure the slug. The bridge is cut next", "Take the slug out"
            runs = tuple(replace(run, stop=stop) for run, stop in zip(held.runs, stops, strict=True))
            cuts = [replace(held, runs=runs), *(self._cut(skim, [entry, far, entry]) for skim in skims)]
        else:
            # The wire cannot pass the bridge, so the passes go to and fro.
            cuts = [self._cut(each, [entry, far], i % 2 == 1) for i, each in enumerate(self.settings)]
            stop = "Secure the part. The bridge is cut next"
            cuts[-1] = replace(cuts[-1], runs=(replace(cuts[-1].runs[0], stop=stop),))
            cuts.append(self._cut(parting, [far, entry], len(cuts) % 2 == 0))
        return WireContour(label, entry.off_wall, diameter, tuple(cuts))

    def finished(self) -> Outline:
        """The closed path of the wire's centre in the last pass."""
        center = self.rails(self.settings[-1].offset).center
        return Outline(tuple(Segments.of(center).curves(np.roll(Segments.of(center).start, -1))))

    def rails(self, wire_offset: float) -> _Rails:
        if wire_offset not in self._rails:
            radius = turning_radius(wire_offset)
            loops = offset(self.arcs, -self.air * radius, 1)
            if len(loops) != 1:
                raise NoRoom("The wire cannot pass a narrow place in it.")
            loop = Segments.of(loops[0].curves)
            curves = loop.curves(np.roll(loop.start, -1))
            if loop.length.sum() < radius:
                raise NoRoom("It is too small for the wire.")
            rails = _Rails(*(shifted(curves, -self.air * back) for back in (radius, radius - wire_offset)))
            gouge = wire_offset - self.wall.distance(Segments.of(rails.center).samples(4)).min()
            if gouge > 3e-4:
                raise NoRoom("The wire would enter the part.")
            self._rails[wire_offset] = rails
        return self._rails[wire_offset]

    def _gates(self, start_diameter: float, bridge: float) -> tuple[Gate, Gate, float]:
        """The entry from the start hole, the far end of the bridge, and the diameter of a hole that fits."""
        pieces = Segments.of(self.rails(self.settings[0].offset).outline)
        pieces = pieces[pieces.length > 0.04]
        step = max(min(bridge / 8, pieces.length.sum() / 50), pieces.length.sum() / 5000, 0.04)
        counts = np.maximum(pieces.length // step, 1).astype(int)
        owners = np.repeat(np.arange(len(pieces)), counts)
        shares = (np.arange(len(owners)) - (np.cumsum(counts) - counts)[owners] + 0.5) / counts[owners]
        points, normals = pieces[owners].point(shares), 1j * self.air * pieces[owners].tangent(shares)

        def roomy(lead: float) -> np.ndarray:
            """Where a disc of this radius touches the wall and lies in the waste."""
            return self.wall.distance(points + lead * normals) > lead - 1e-3

        shortest, longest = SHORTEST_LEAD * self.radius, start_diameter / 2 + 2 * self.radius + 0.5
        if self.hole and (whole := self.arcs.circle) and whole.radius < 2 * longest:
            longest = whole.radius
        leads = np.geomspace(longest, shortest, 6).tolist() if longest >= shortest else []
        lead = next((each for each in leads if roomy(each).any()), None)
        if lead is None:
            raise NoRoom("It has no room for a start hole and a lead-in.")
        # Enter near the middle of the longest piece, which on a cam is usually its base circle.
        best = int(np.argmax(roomy(lead) * pieces.length[owners].round(6) * (2 - abs(shares - 0.5).round(6))))
        entry = Gate(complex(points[best]), complex(points[best] + lead * normals[best]))
        diameter = min(start_diameter, math.floor(20 * (lead - self.radius)) / 10)

        # The first cut ends where the material between it and its own beginning is still `bridge` wide.
        centers = points + self.radius * normals
        ends = np.array(centers[best]), np.array(entry.off_wall)
        apart = np.minimum(
            segment_distance(centers, *ends), abs(centers - entry.off_wall) - diameter / 2 + self.radius
        )
        # An outside has leads at this end too. A hole only stops here, which a tight hollow does not allow.
        usable = roomy((2 if self.hole else 3) * self.radius)
        if not (apart[usable] > 0).any():
            raise NoRoom("It has no room for a bridge.")
        order = np.roll(np.arange(len(points)), -best)
        clear = apart[order] >= min(bridge + 2 * self.radius, 0.9 * apart[usable].max())
        edges = np.flatnonzero(np.diff(np.r_[False, clear, False])).reshape(-1, 2)
        run = max((order[first:last][usable[order[first:last]]] for first, last in edges), key=len)
        return (
            entry,
            Gate(complex(points[run[-1]]), complex((points + shortest * normals)[run[-1]])),
            diameter,
        )

    def _cut(self, setting: WireSetting, gates: list[Gate], backwards: bool = False) -> WireCut:
        """A pass counter-clockwise through the gates, or `backwards`, with a run between each two."""
        rails, radius = self.rails(setting.offset), turning_radius(setting.offset)
        outlines, centers = [], []
        for start, end in pairwise(gates):
            exact = stretch(rails.outline, start.on_wall, end.on_wall)
            outlines.append(without_short_moves(exact))
            centers.append(stretch(rails.center, start.on_wall, end.on_wall))
            if changed := set(outlines[-1]) - set(exact):
                strays = Segments.of(exact).distance(Segments.of(changed).samples(33))
                self.strayed = max(self.strayed, float(strays.max()))
        first, last = gates[0].off_wall, gates[-1].off_wall
        leaving = _reversed(lead_in(last, outlines[-1][-1].reversed(), -self.air, radius))
        outlines[0] = lead_in(first, outlines[0][0], self.air, radius) + outlines[0]
        outlines[-1] = outlines[-1] + leaving
        centers[0] = [Line(first, centers[0][0].start), *centers[0]]
        centers[-1] = [*centers[-1], Line(centers[-1][-1].end, last)]
        if backwards:
            outlines, centers = ([_reversed(run) for run in runs[::-1]] for runs in (outlines, centers))
        # LinuxCNC refuses a rounded arc just before a stop or G40, so a line comes before each.
        *outlines[-1], way_out = outlines[-1]
        outlines[-1] += [way_out.between(0, 0.25), way_out.between(0.25, 1)]
        for held in outlines[:-1]:
            if isinstance(arc := held[-1], Arc):
                share = max(1 - LAST_CHORD / arc.length, 0.3)
                self.strayed = max(self.strayed, LAST_CHORD**2 / (8 * arc.radius))
                held[-1:] = [arc.between(0, share), Line(complex(arc.point(share)), arc.end)]
        runs = tuple(WireRun(tuple(a), tuple(b)) for a, b in zip(outlines, centers, strict=True))
        return WireCut(setting, -self.air if backwards else self.air, runs)


def _reversed(chain: Chain) -> Chain:
    return [curve.reversed() for curve in reversed(chain)]
