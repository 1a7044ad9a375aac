"""The program of a wire eroder, and its list of start holes."""

import textwrap
from collections.abc import Callable, Iterator

from ..geometry.machining.wire_toolpath import WireCut, WireToolpath
from ..inputs.units import Units
from ..model.design import Design
from ..model.machining_keys import Machining
from .files import File
from .gcode_blocks import LONGEST_COMMENT, Blocks, comment
from .gcode_frame import program_text
from .gcode_title import title


def wire_files(
    design: Design, keys: Machining, name: str, toolpath: WireToolpath, numbers: list[int]
) -> Iterator[File]:
    """A part's program and its start holes. `numbers` are those of earlier Fanuc programs."""
    units, tolerance = Units(keys.units or design.spec.units), design.tolerances.path
    # Coarse chords in place of flat arcs would be corners to the compensation.
    blocks = Blocks(units.scale(), min(tolerance, 0.001) if toolpath.compensation else tolerance, keys.arcs)

    def show(length: float) -> str:
        return f"{blocks.number(length).rstrip('.')} {units.system}"

    header = [
        *title(design, keys, name),
        *_header(toolpath, keys.dialect, show),
        f"Tolerance {show(tolerance)}",
    ]
    if toolpath.material_left > tolerance:
        header.append(f"The wire leaves up to {show(toolpath.material_left)} in inside corners")
    header.append(f"Cutting time {toolpath.minutes:.1f} min, without stops")
    blocks.lines += [
        *map(comment, header),
        "G21" if blocks.scale == 1 else "G20",
        "G17 G40 G90 G94",
        keys.work_offset,
    ]
    if keys.dialect == "linuxcnc":
        blocks.lines += ["G91.1", "G61"]
    _moves(blocks, toolpath)
    text, about = program_text(keys, blocks.lines, numbers), f"Wire G-code for {keys.dialect}"
    yield File(
        f"{name}.ngc", text.encode("ascii"), about, toolpath.deviation + blocks.strayed, toolpath.left_out
    )
    yield _start_holes(name, toolpath, units)


def _header(toolpath: WireToolpath, dialect: str, show: Callable[[float], str]) -> Iterator[str]:
    """What the operator needs before starting. `show` writes a length with its unit."""
    yield f"Wire erosion, wire diameter {show(toolpath.wire_diameter)}"
    yield "Origin - X0 Y0 as in the drawing of the part. There are no Z moves"
    if not toolpath.compensation:
        yield "The path is the centre of the wire. Set no offset on the machine"
    elif dialect == "linuxcnc":
        yield "The path is the outline. Enter these diameters in the tool table"
    else:
        yield "The path is the outline. Enter these offsets in the registers"
    for setting in toolpath.settings:
        line = f"{setting.name}, offset {show(setting.offset)}"
        if toolpath.compensation:
            table = f", diameter {show(2 * setting.offset)}" if dialect == "linuxcnc" else ""
            line = f"D{setting.register} - {line}{table}"
        yield line
    yield "Check offsets and feeds against the tables of the machine"
    yield "Add its power settings and spark codes at each line marked POWER"
    for number, wall in enumerate(toolpath.walls, 1):
        place = f"X {show(wall.start.real)} Y {show(wall.start.imag)}"
        yield f"Start hole {number} - {place}, drill {show(wall.start_diameter)}"
    if toolpath.left_out:
        yield from textwrap.wrap(f"Leaves out {toolpath.left_out}".replace("(", "- "), LONGEST_COMMENT)


def _moves(blocks: Blocks, toolpath: WireToolpath) -> None:
    """Each wall from threading the wire to cutting it. Rapids are made with no wire."""
    _stop(blocks, "The wire must be out before the first move")
    for number, wall in enumerate(toolpath.walls, 1):
        blocks.lines.append(comment(f"Contour {number} - {wall.label}"))
        blocks.rapid_to(wall.start)
        _stop(blocks, f"Thread the wire through start hole {number}")
        for cut in wall.cuts:
            _cut(blocks, cut, toolpath.compensation)
        blocks.lines.append(comment("POWER - off"))
        _stop(blocks, "Cut the wire and take it out")


def _cut(blocks: Blocks, cut: WireCut, compensation: bool) -> None:
    """Compensation starts on the lead-in's line, and ends on the lead-out's."""
    setting = cut.setting
    blocks.lines.append(comment(f"POWER - {setting.name}"))
    for run in cut.runs:
        curves = run.outline if compensation else run.center
        for index, curve in enumerate(curves):
            blocks.follow(curve, setting.feed)
            if compensation and run is cut.runs[0] and index == 0:
                blocks.lines[-1] = f"{'G41' if cut.air > 0 else 'G42'} D{setting.register} {blocks.lines[-1]}"
            if compensation and run is cut.runs[-1] and index == len(curves) - 1:
                blocks.lines[-1] = f"G40 {blocks.lines[-1]}"
        if run.stop:
            _stop(blocks, run.stop)


def _stop(blocks: Blocks, task: str) -> None:
    blocks.lines.append(f"M0 {comment(task)}")


def _start_holes(name: str, toolpath: WireToolpath, units: Units) -> File:
    """The holes to drill, in the order of cutting and in the program's unit."""
    unit, scale = units.label(), units.scale()
    lines = [f"hole,x_{unit},y_{unit},diameter_{unit}"]
    for number, wall in enumerate(toolpath.walls, 1):
        sizes = (wall.start.real, wall.start.imag, wall.start_diameter)
        lines.append(",".join([str(number), *(f"{round(size / scale, 5) + 0.0:.5f}" for size in sizes)]))
    return File(f"{name}.start-holes.csv", "\n".join([*lines, ""]).encode(), "Start holes for the wire")
