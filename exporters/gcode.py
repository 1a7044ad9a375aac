"""Toolpaths as G-code for LinuxCNC, GRBL and Fanuc."""

import math
import textwrap
from collections.abc import Iterator
from itertools import pairwise

from ..generators.design import Design
from ..generators.machining.keys import Machining
from ..generators.omissions import left_out_of_program
from ..geometry.bodies import Stack
from ..geometry.machining.toolpath import FlatToolpath, RotaryToolpath, Toolpath
from ..inputs.units import INCH
from ..inputs.version import VERSION
from .files import File
from .gcode_blocks import LONGEST_COMMENT, Blocks, comment, decimal

APPROACH = 0.5
"""A rapid stops this many millimetres above material."""

LEFT_ON_WALLS = ("machining.material_left", "machining.wall_left")

FASTEST_INVERSE_FEED = 9999
"""In moves a minute: the most that Fanuc reads."""


def gcode_files(design: Design) -> Iterator[File]:
    """A program for each part that has a toolpath."""
    keys = design.spec.machining
    if keys is None:
        return
    unit = keys.units or design.spec.units
    for name, toolpath in design.toolpaths.items():
        blocks = Blocks(INCH if unit == "inch" else 1.0, design.tolerances.path, keys.arcs)
        blocks.vertical(toolpath.cutting.safe_height)
        blocks.lines.append(f"S{round(toolpath.cutting.spindle_speed)} M3")
        if keys.dialect != "fanuc":
            blocks.lines.append("G4 P3.")  # These may not wait for the spindle.
        if isinstance(toolpath, FlatToolpath):
            _flat(blocks, toolpath)
        else:
            _rotary(blocks, toolpath)
        blocks.vertical(toolpath.cutting.safe_height)
        header = [comment(line) for line in _header(design, keys, name, toolpath, blocks, unit)]
        text = _program(keys.dialect, unit, header, blocks.lines)
        about = f"G-code for {keys.dialect}"
        missing = left_out_of_program(design.parts[name].body)
        yield File(f"{name}.ngc", text.encode("ascii"), about, toolpath.deviation + blocks.strayed, missing)


def _program(dialect: str, unit: str, header: list[str], body: list[str]) -> str:
    modes = ["G20" if unit == "inch" else "G21", "G17 G40 G80 G90 G94", "G61"]
    if dialect == "linuxcnc":
        modes.append("G91.1")
    lines = [*header, *modes, *body, "M5"]
    if dialect == "fanuc":
        return "\n".join(["%", "O0001", *lines, "M30", "%\n"]).upper()
    return "\n".join([*lines, "M2\n"])


def _header(
    design: Design, keys: Machining, name: str, toolpath: Toolpath, blocks: Blocks, unit: str
) -> Iterator[str]:
    """No line starts with the user's words, which LinuxCNC could take for a command such as MSG."""

    def show(length: float) -> str:
        return f"{blocks.number(length).rstrip('.')} {unit}"

    cutting, body = toolpath.cutting, design.parts[name].body
    yield f"camcog {VERSION} for {keys.dialect}, part {name}"
    if design.spec.name:
        yield f"Design {design.spec.name}"
    if design.failures:
        yield "WARNING - this design fails its checks"
    yield f"Tool - flat end mill, diameter {show(cutting.tool_diameter)}"
    yield "Load it and set Z first. No tool change, no cutter compensation"
    if isinstance(toolpath, FlatToolpath):
        yield "Origin - X0 Y0 as in the drawing of the part, Z0 on its highest face"
        if isinstance(body, Stack) and any(wall.pressed for wall in body.walls):
            yield "Pins do not count as the highest face"
    else:
        yield "Origin - X0 at the bottom face of the barrel, Y0 on its axis"
        yield f"Z0 on its outside, {show(toolpath.radius)} above the axis"
        yield "Part +Z lies along +X. At A0, part +X points up"
        yield "A+ turns the work clockwise seen from +X, as in ISO 841"
        yield "Cuts the groove alone, with inverse-time feed"
    if missing := left_out_of_program(body):
        yield from textwrap.wrap(f"Leaves out {missing}".replace("(", "- "), LONGEST_COMMENT)
    yield f"Tolerance {show(design.tolerances.path)}"
    left = max((f.value for f in design.figure_list if f.name in LEFT_ON_WALLS), default=0)
    if (left := left * design.spec.unit_system.scale()) > design.tolerances.path:
        yield f"This cutter leaves up to {show(left)} on walls. See the report"
    for label, given, value in (
        ("Feed", keys.feed, f"{show(cutting.feed)}/min"),
        ("Plunge feed", keys.plunge_feed, f"{show(cutting.plunge_feed)}/min"),
        ("Spindle", keys.spindle_speed, f"{round(cutting.spindle_speed)} rpm"),
    ):
        yield f"{label} {value}" + ("" if given else " - assumed by camcog, check it")


def _flat(blocks: Blocks, toolpath: FlatToolpath) -> None:
    cutting, label = toolpath.cutting, ""
    for one in toolpath.passes:
        start = one.moves[0][0].start
        if one.label != label:
            blocks.lines.append(comment(label := one.label))
        if blocks.rounded(start) != blocks.place or blocks.height != blocks.printed(one.cleared):
            blocks.vertical(cutting.safe_height)
            blocks.rapid_to(start)
            blocks.vertical(min(one.cleared + APPROACH, cutting.safe_height))
        for curve, height in one.moves:
            blocks.vertical(height, cutting.plunge_feed)
            blocks.follow(curve, cutting.feed)


def _rotary(blocks: Blocks, toolpath: RotaryToolpath) -> None:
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
        blocks.vertical(cutting.safe_height)
        blocks.lines.append(f"G0 X{blocks.number(stations[0][0])} Y0. A{decimal(stations[0][1], digits)}")
        blocks.vertical(min(APPROACH, cutting.safe_height))
        blocks.vertical(one.height, cutting.plunge_feed)
        blocks.lines.append("G93")
        for (last_x, last_a), (x, a) in pairwise(stations):
            if length := math.hypot(x - last_x, toolpath.radius * math.radians(a - last_a)):
                rate = min(max(cutting.feed / length, 0.001), FASTEST_INVERSE_FEED)
                blocks.lines.append(f"G1 X{blocks.number(x)} A{decimal(a, digits)} F{decimal(rate, 3)}")
        blocks.lines.append("G94")
        blocks.feed = ""  # A change of feed mode clears the feed.
