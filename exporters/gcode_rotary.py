"""The moves and the set-up notes of a program with a rotary A axis."""

import math
from collections.abc import Callable, Iterator
from itertools import pairwise

from ..geometry.machining.toolpath import APPROACH, RotaryToolpath
from .gcode_blocks import Blocks, comment, decimal

FASTEST_INVERSE_FEED = 9999
"""In moves a minute: the most that Fanuc reads."""


def rotary_notes(toolpath: RotaryToolpath, show: Callable[[float], str]) -> Iterator[str]:
    yield "Origin - X0 at the bottom face of the barrel, Y0 on its axis"
    yield f"Z0 on its outside, {show(toolpath.radius)} above the axis"
    yield "Part +Z lies along +X. At A0, part +X points up"
    yield "A+ turns the work clockwise seen from +X, as in ISO 841"
    yield "Cuts the groove alone, with inverse-time feed"


def rotary_moves(blocks: Blocks, toolpath: RotaryToolpath) -> None:
    """ISO 841 counts A as the cutter's turn about +X round the work, so A is the polar angle on the part."""
    cutting, label = toolpath.cutting, ""
    digits = max(4, math.ceil(math.log10(math.radians(toolpath.radius) / (0.2 * blocks.tolerance))))
    for one in toolpath.passes:
        if one.label != label:
            blocks.lines.append(comment(label := one.label))
        stations = []
        for place, angle in zip(one.places.tolist(), one.angles.tolist(), strict=True):
            x, a = blocks.printed(place), round(math.degrees(angle), digits)
            stations.append((x, a))
            miss = math.hypot(x - place, toolpath.radius * (math.radians(a) - angle))
            blocks.strayed = max(blocks.strayed, miss)
        blocks.go_over(stations[0][0], cutting.safe_height, f" A{decimal(stations[0][1], digits)}")
        blocks.vertical(min(APPROACH, cutting.safe_height))
        blocks.vertical(one.height, cutting.plunge_feed)
        blocks.lines.append("G93")
        for (last_x, last_a), (x, a) in pairwise(stations):
            if length := math.hypot(x - last_x, toolpath.radius * math.radians(a - last_a)):
                rate = min(max(cutting.feed / length, 0.001), FASTEST_INVERSE_FEED)
                blocks.lines.append(f"G1 X{blocks.number(x)} A{decimal(a, digits)} F{decimal(rate, 3)}")
        blocks.lines.append("G94")
        blocks.feed = ""  # A change of feed mode clears the feed.
