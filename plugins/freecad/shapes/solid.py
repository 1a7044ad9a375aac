"""A body as a FreeCAD solid. Its faces are made on shared edges, with booleans only for keyseats."""

import FreeCAD
import Part

from ....geometry.bodies import Barrel, Body
from ....geometry.shaft_cuts import cuts, turned_blank
from ....geometry.shafts import ShaftBody
from ....geometry.walls import Cap, Rim, caps
from ....inputs.errors import DesignError
from . import records
from .barrel import grooved_sides
from .brep import Brep
from .walls import wall_sides


def part_solid(body: Body) -> Part.Solid:
    """Face1 is the bottom and Face2 the main top face. The other flat faces follow, and then the walls.

    So the number of teeth changes the name of no flat face, and sketches on them stay attached.
    """
    if isinstance(body, ShaftBody):
        return _spindle(body)
    brep = Brep()
    stack = body.blank if isinstance(body, Barrel) else body
    faces: list[int] = []
    rims: dict[Rim, int] = {}
    for wall in stack.walls:
        if isinstance(body, Barrel) and wall is body.outside:
            sides = grooved_sides(brep, body)
        else:
            sides = wall_sides(brep, wall)
        faces += [-face for face in sides.faces] if wall.hole else sides.faces
        rims[Rim(wall, False)], rims[Rim(wall, True)] = brep.wire(sides.bottom), brep.wire(sides.top)
    flats = []
    for cap in _ends_first(caps(stack.walls)):
        outer, *inner = (rims[rim] for rim in cap.rims)
        face = brep.face(brep.surface(records.level_plane(cap.height)), [outer, *(-hole for hole in inner)])
        flats.append(face if cap.up else -face)
    return brep.solid([*flats, *faces])


def _spindle(body: ShaftBody) -> Part.Solid:
    blank, tools = part_solid(turned_blank(body)), []
    for stack, pose in cuts(body):
        tools.append(part_solid(stack))
        tools[-1].Placement = FreeCAD.Placement(FreeCAD.Matrix(*pose.matrix.ravel().tolist()))
    if not tools:
        return blank
    solids = blank.cut(tools).Solids
    if len(solids) != 1 or not solids[0].isValid():
        raise DesignError("The keyseats cannot be cut. Move them further from each other and the shoulders.")

    # The cut renumbers the faces, but leaves the flat ones across the axis as they are.
    def rank(face: Part.Face) -> int:
        return next((index for index, own in enumerate(ends) if face.isSame(own)), len(ends))

    ends = blank.Faces[:2]
    outer = solids[0].OuterShell
    hollows = [shell for shell in solids[0].Shells if not shell.isSame(outer)]
    return Part.Solid(Part.Compound([Part.Shell(sorted(outer.Faces, key=rank)), *hollows]))


def _ends_first(caps: list[Cap]) -> list[Cap]:
    """The ends are the lowest and the highest flat face that is not on a step such as a hub or a pin."""

    def on_step(cap: Cap) -> bool:
        return cap.rims[0].wall.role == "step"

    bottom = min((cap for cap in caps if not cap.up), key=lambda cap: (on_step(cap), cap.height))
    top = min((cap for cap in caps if cap.up), key=lambda cap: (on_step(cap), -cap.height))
    return [bottom, top, *(cap for cap in caps if cap is not bottom and cap is not top)]
