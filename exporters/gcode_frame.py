"""How a program starts, changes its tool and ends, on each controller."""

import math
import zlib
from collections.abc import Sequence

from ..geometry.machining.toolpath import Cutting
from ..model.machining_keys import BLEND, Machining
from .gcode_blocks import Blocks, decimal

_TO_THE_TOP = {"linuxcnc": ["G53 G0 Z0."], "fanuc": ["G91 G28 Z0.", "G90"], "grbl": []}
"""A retract that is safe wherever the tool is. GRBL has one only if it was homed, so it gets none."""

_COOLANT = {"flood": ["M8"], "mist": ["M7"], "off": []}


def changes_tools(keys: Machining) -> bool:
    return bool(keys.tool_number) and keys.dialect != "grbl"


def blending(keys: Machining, tolerance: float) -> float:
    """How far the controller may round corners, in millimetres. GRBL never leaves the path."""
    return 0.0 if keys.dialect == "grbl" else BLEND * tolerance


def modes(blocks: Blocks, keys: Machining) -> None:
    """Set every mode that the program relies on."""
    blocks.lines += ["G21" if blocks.scale == 1 else "G20", "G17 G40 G80 G90 G94", keys.work_offset]
    if keys.dialect == "linuxcnc":
        # Q0 stops LinuxCNC from also merging short moves, which would add an error of its own.
        rounding = decimal(blending(keys, blocks.tolerance) / blocks.scale, blocks.digits + 3)
        blocks.lines += ["G91.1", f"G64 P{rounding} Q0"]
    elif keys.dialect == "fanuc":
        blocks.lines.append("G64")


def start_tool(blocks: Blocks, keys: Machining, cutting: Cutting, number: int) -> None:
    """Retract, load a tool and bring it up to speed. Its length offset goes with its first move in Z."""
    if keys.dialect == "grbl":
        blocks.vertical(cutting.safe_height)
    else:
        blocks.lines += _TO_THE_TOP[keys.dialect]
        blocks.height = math.inf
    if changes_tools(keys):
        blocks.lines.append(f"T{number} M6")
        blocks.length_offset, blocks.feed = f"G43 H{number} ", ""
    blocks.lines += [f"S{round(cutting.spindle_speed)} M3", *_COOLANT[keys.coolant]]
    if wait := keys.spindle_wait:
        blocks.lines.append(f"G4 P{round(1000 * wait) if keys.dialect == 'fanuc' else decimal(wait, 2)}")


def stop_tool(blocks: Blocks, keys: Machining, cutting: Cutting) -> None:
    blocks.vertical(cutting.safe_height)
    blocks.lines += ["M5"] if keys.coolant == "off" else ["M9", "M5"]


def park(blocks: Blocks, keys: Machining) -> None:
    blocks.lines += _TO_THE_TOP[keys.dialect]


def program_text(keys: Machining, lines: Sequence[str], numbers: list[int]) -> str:
    """The whole file. `numbers` are those of the design's earlier Fanuc programs, and this one's is added."""
    if keys.dialect != "fanuc":
        return "\n".join([*lines, "M2\n"])
    # By default the number follows from the contents, so that programs of other designs seldom share it.
    number = keys.program_number or 1000 + zlib.crc32("".join(lines).encode()) % 7000
    while number in numbers:
        number = number % 7999 + 1
    numbers.append(number)
    return "\n".join(["%", f"O{number:04d}", *lines, "M30", "%\n"]).upper()
