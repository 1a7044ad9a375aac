"""What is left of a plate as a program cuts it, from the moves that rs274 reads.

The stock is followed on a few level slices, as shapely regions. It shares no code with camcog.
"""

import re
from dataclasses import dataclass, field

import numpy as np
import shapely

from . import rs274

PLAY = 0.01
"""Millimetres by which the polygons of a slice may differ from true circles."""


@dataclass
class Outcome:
    """`slices` is what is left at each Z. The rest are faults, or the steepest slope into the stock."""

    slices: dict
    rapids_in_stock: int = 0
    plunges: list = field(default_factory=list)
    steepest_ramp: float = 0
    loose: list = field(default_factory=list)


def tools_of(text):
    """The radius of the cutter that makes each move, from the program's own comments and tool changes."""
    scale = 25.4 if "\nG20\n" in text else 1
    sizes = re.findall(r"(?i)\(Tool(?: T(\d+))? - .*diameter ([\d.]+)", text)
    radii = {number: scale * float(size) / 2 for number, size in sizes}
    radius, found = next(iter(radii.values())), []
    for name, words in re.findall(
        r"(SELECT_TOOL|STRAIGHT_TRAVERSE|STRAIGHT_FEED|ARC_FEED)\((.*)\)", rs274.calls(text)
    ):
        if name == "SELECT_TOOL":
            radius = radii[words]
        else:
            found.append(radius)
    return found


def _xy(points):
    return np.c_[points.real, points.imag]


def mill(texts, thickness, reach, levels):
    """Run programs in turn on a square plate that reaches `reach` from the origin, with its top at Z = 0.

    Slices lie at `levels`, and just above the bottom. A piece of that last slice that is cut off from the
    plate's edge is loose.
    """
    bottom = 1e-3 - thickness
    outcome = Outcome({level: shapely.box(-reach, -reach, reach, reach) for level in (*levels, bottom)})
    waiting = {level: [] for level in outcome.slices}

    def left(level):
        if waiting[level]:
            swept = [shapely.buffer(path, radius, quad_segs=24) for path, radius in waiting[level]]
            outcome.slices[level] = outcome.slices[level].difference(shapely.union_all(swept))
            waiting[level].clear()
        return outcome.slices[level]

    for text in texts:
        moves = zip(rs274.interpret(text), tools_of(text), strict=True)
        run, run_depth = [], None
        for move, radius in [*moves, (None, 0)][1:]:
            if run and not (move and move.level):
                for level in (level for level in waiting if level >= run_depth[0]):
                    waiting[level].append((shapely.LineString(_xy(np.concatenate(run))), run_depth[1]))
                run = []
            if move is None:
                break
            (high, low), points = move.heights, move.points(sag=2e-3, step=50)
            length = abs(np.diff(points)).sum()
            if move.level:
                run, run_depth = [*run, points], (low, radius)
            elif move.rapid or length < 1e-6:
                cutter = shapely.LineString(_xy(points)) if length else shapely.Point(*_xy(points)[0])
                lowest = min(high, low) if length else low if low < high else 0
                hit = [z for z in waiting if lowest < z and left(z).distance(cutter) < radius - PLAY]
                outcome.rapids_in_stock += bool(hit and move.rapid)
                if hit and not move.rapid:
                    outcome.plunges.append(move.end)
                    for level in hit:
                        waiting[level].append((cutter, radius))
            else:
                outcome.steepest_ramp = max(outcome.steepest_ramp, np.degrees(np.arctan2(high - low, length)))
                for level in (level for level in waiting if level >= high):
                    waiting[level].append((shapely.LineString(_xy(points)), radius))
    for level in waiting:
        left(level)
    pieces = sorted(shapely.get_parts(outcome.slices[bottom]), key=lambda piece: -piece.envelope.area)
    outcome.loose = [piece for piece in pieces[1:] if not piece.buffer(-PLAY).is_empty]
    return outcome
