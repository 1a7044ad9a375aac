"""A ShaftBody as a solid. The blank is a Stack, and the keyseats are one boolean cut."""

import cadquery

from ...geometry.shaft_cuts import cuts, turned_blank
from ...geometry.shafts import ShaftBody
from ...inputs.errors import DesignError
from .assembly import location
from .stack import stack_solid


def spindle_solid(body: ShaftBody) -> cadquery.Solid:
    blank = stack_solid(turned_blank(body))
    tools = [stack_solid(stack).moved(location(pose)) for stack, pose in cuts(body)]
    if not tools:
        return blank
    solids = blank.cut(*tools).Solids()
    if len(solids) != 1 or not solids[0].isValid():
        raise DesignError("The keyseats cannot be cut. Move them further from each other and the shoulders.")
    return solids[0]
