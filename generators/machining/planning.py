"""Toolpaths for each part of a design that has a `machining` table."""

from ...geometry.bodies import Barrel, Stack
from ...geometry.machining.toolpath import Toolpath
from ...geometry.shafts import Spindle
from ...inputs.errors import DesignError
from ...inputs.units import LENGTH, MINUTES
from ..omissions import left_out_of_program
from ..sheet import Glossary, Sheet
from .keys import Machining

MACHINING_FIGURES: Glossary = {
    "material_left": (LENGTH, "The thickest material that the cutter cannot reach."),
    "cutting_time": (MINUTES, "Time at feed for all the parts, without rapids and tool changes."),
    "wall_left": (LENGTH, "Thickest material that the cutter leaves on a wall of a barrel's groove."),
    "floor_left": (LENGTH, "Thickest material that the cutter's flat end leaves on the groove's floor."),
}


def plan(sheet: Sheet, keys: Machining) -> None:
    """Add the toolpaths and their checks. `keys` are in millimetres."""
    from .flat import flat_toolpath
    from .rotary import rotary_toolpath
    from .wire import wire_toolpath

    left = []
    for name, part in sheet.parts.items():
        body = part.body
        toolpath: Toolpath | None = None
        if keys.process == "wire":
            if toolpath := wire_toolpath(sheet, name, body, keys):
                left.append(toolpath.material_left)
        elif isinstance(body, Barrel):
            toolpath = rotary_toolpath(sheet, name, body, keys)
        elif isinstance(body, Spindle):
            sheet.warns(
                "machining",
                f"The {name} is turned, and camcog plans only for mills, so it gets no G-code. "
                "Take its DXF, which is the turning profile, or its STEP file to a lathe's CAM.",
            )
        elif _is_prismatic(sheet, name, body):
            try:
                toolpath, thickest = flat_toolpath(sheet, name, body.without_pins(), keys)
                left.append(thickest)
            except DesignError as error:
                sheet.fails("machining", f"The {name} cannot be milled. {error}")
        if toolpath:
            sheet.toolpaths[name] = toolpath
    if sheet.toolpaths:
        sheet.record(
            "machining", cutting_time=round(sum(path.minutes for path in sheet.toolpaths.values()), 2)
        )
    if left:
        sheet.record("machining", material_left=round(max(left), 6))


def _is_prismatic(sheet: Sheet, name: str, body: Stack) -> bool:
    """Whether flat paths can cut a body's outline. Say what they cannot make."""
    if any(wall.twisted or any(wall.shifts) for wall in body.walls):
        sheet.warns(
            "machining",
            f"The {name} has helical teeth, which a flat path cannot make, so it gets no G-code. "
            "Hob or print it, or take its STEP file to multi-axis CAM.",
        )
        return False
    if not any(not wall.hole and not wall.bottom for wall in body.contours()):
        sheet.warns("machining", f"The {name} is not a flat part, so it gets no G-code.")
        return False
    if missing := left_out_of_program(body):
        steps = any(wall.role == "step" for wall in body.without_pins().walls)
        zero = (
            "Cut any hub or step first: Z = 0 is the highest face"
            if steps
            else "Z = 0 is the top of the plate"
        )
        sheet.warns("machining", f"The G-code for the {name} leaves out {missing}. {zero}.")
    return True
