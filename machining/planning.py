"""Toolpaths for each part of a design that has a `machining` table."""

from ..geometry.bodies import Barrel, Stack
from ..geometry.machining.toolpath import Toolpath
from ..geometry.shafts import ShaftBody
from ..inputs.errors import DesignError, InputError
from ..inputs.units import LENGTH, MINUTES
from ..model.builder import DesignBuilder
from ..model.keys import Glossary
from ..model.machining_keys import Machining
from ..model.omissions import left_out_of_program

MACHINING_FIGURES: Glossary = {
    "material_left": (LENGTH, "The thickest material that the cutter cannot reach."),
    "cutting_time": (MINUTES, "Time at feed for all the parts, without rapids and tool changes."),
    "scallop": (LENGTH, "No ridge between passes on helical teeth is higher than this."),
    "apex_left": (LENGTH, "Thickest material that the cutter leaves inside a herringbone's apex."),
    "wall_left": (LENGTH, "Thickest material that the cutter leaves on a wall of a barrel's groove."),
    "floor_left": (LENGTH, "Thickest material that the cutter's flat end leaves on the groove's floor."),
}


def plan(builder: DesignBuilder, keys: Machining) -> None:
    """Add the toolpaths and their checks. `keys` are in millimetres."""
    from .flat import flat_toolpath
    from .helical import helical_cut
    from .rotary import rotary_toolpath
    from .wire import wire_toolpath

    _refuse_helical_keys(builder, keys)
    left, gears = [], []
    for name, part in builder.parts.items():
        body = part.body
        toolpath: Toolpath | None = None
        if keys.process == "wire":
            if toolpath := wire_toolpath(builder, name, body, keys):
                left.append(toolpath.material_left)
        elif isinstance(body, Barrel):
            toolpath = rotary_toolpath(builder, name, body, keys)
        elif isinstance(body, ShaftBody):
            builder.warns(
                "machining",
                f"The {name} is turned, and camcog plans only for mills, so it gets no G-code. "
                "Take its DXF, which is the turning profile, or its STEP file to a lathe's CAM.",
            )
        elif any(wall.twisted for wall in body.walls):
            if gear := helical_cut(builder, name, body, keys):
                toolpath = gear.toolpath
                gears.append(gear)
                left.append(gear.material_left)
        elif _is_prismatic(builder, name, body):
            try:
                toolpath, thickest = flat_toolpath(builder, name, body.without_pins(), keys)
                left.append(thickest)
            except DesignError as error:
                builder.fails("machining", f"The {name} cannot be milled. {error}")
        if toolpath:
            builder.toolpaths[name] = toolpath
    if builder.toolpaths:
        builder.record(
            "machining", cutting_time=round(sum(path.minutes for path in builder.toolpaths.values()), 2)
        )
    if gears:
        apex = round(max(gear.apex_left for gear in gears), 6)
        builder.record(
            "machining", scallop=max(gear.toolpath.scallop for gear in gears), apex_left=apex or None
        )
    if left:
        builder.record("machining", material_left=round(max(left), 6))


def _refuse_helical_keys(builder: DesignBuilder, keys: Machining) -> None:
    """Where no part has helical teeth, a ball or a scallop would be ignored."""
    bodies = [part.body for part in builder.parts.values()]
    walls = [wall for body in bodies if isinstance(body, Stack) for wall in body.walls]
    if bodies and not any(wall.twisted or any(wall.shifts) for wall in walls):
        for key, given in (("tool_shape", keys.tool_shape == "ball"), ("scallop", keys.scallop)):
            if given:
                raise InputError(
                    f"machining.{key}",
                    "is for helical teeth. Other parts take a flat end mill. Leave it out.",
                )


def _is_prismatic(builder: DesignBuilder, name: str, body: Stack) -> bool:
    """Whether flat paths can cut a body's outline. Say what they cannot make."""
    if any(any(wall.shifts) for wall in body.walls):
        builder.warns(
            "machining",
            f"The {name} has helical teeth, which a flat path cannot make, so it gets no G-code. "
            "Print it, or take its STEP file to 3-D CAM.",
        )
        return False
    if not any(not wall.hole and not wall.bottom for wall in body.contours()):
        builder.warns("machining", f"The {name} is not a flat part, so it gets no G-code.")
        return False
    if missing := left_out_of_program(body):
        steps = any(wall.role == "step" for wall in body.without_pins().walls)
        zero = (
            "Cut any hub or step first: Z = 0 is the highest face"
            if steps
            else "Z = 0 is the top of the plate"
        )
        builder.warns("machining", f"The G-code for the {name} leaves out {missing}. {zero}.")
    return True
