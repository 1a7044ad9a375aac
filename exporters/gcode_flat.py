"""The moves of a flat part's program."""

import math
from collections.abc import Iterable

from ..geometry.machining.toolpath import APPROACH, Drill, Pass
from .gcode_blocks import Blocks, comment


def flat_moves(blocks: Blocks, passes: Iterable[Pass | Drill], canned_cycles: bool) -> None:
    label = ""
    for one in passes:
        if one.label != label:
            blocks.lines.append(comment(label := one.label))
        if isinstance(one, Drill):
            _drill(blocks, one, canned_cycles)
        else:
            _cut(blocks, one)


def _cut(blocks: Blocks, one: Pass) -> None:
    cutting, start = one.cutting, one.moves[0].curve.start
    if blocks.rounded(start) != blocks.place or blocks.height != blocks.printed(one.cleared):
        blocks.go_over(start, cutting.safe_height)
        blocks.vertical(min(one.cleared + APPROACH, cutting.safe_height))
    level = math.nan
    for move in one.moves:
        # A curve too short to print leaves its drop to the next, so that no ramp turns into a plunge.
        if move.start != level:
            blocks.vertical(move.start, cutting.plunge_feed)
        blocks.follow(move.curve, cutting.feed, level := move.end)


def _drill(blocks: Blocks, drill: Drill, canned_cycles: bool) -> None:
    cutting, clear = drill.cutting, min(APPROACH, drill.cutting.safe_height)
    blocks.go_over(drill.center, cutting.safe_height)
    if canned_cycles:
        place = f"X{blocks.number(drill.center.real)} Y{blocks.number(drill.center.imag)}"
        pecks = f" Q{blocks.number(-drill.depths[0])}" if len(drill.depths) > 1 else ""
        levels = f"Z{blocks.number(drill.depths[-1])} R{blocks.number(clear)}{pecks}"
        cycle = "G83" if pecks else "G81"
        blocks.lines += [f"G98 {cycle} {place} {levels}{blocks.feed_word(cutting.plunge_feed)}", "G80"]
        return
    for earlier, depth in zip((0, *drill.depths), drill.depths, strict=False):
        blocks.vertical(earlier + clear)
        blocks.vertical(depth, cutting.plunge_feed)
        blocks.vertical(clear)
