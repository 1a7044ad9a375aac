"""Loads a body's B-rep as a FreeCAD solid."""

import FreeCAD
import Part

from ....geometry.bodies import Body
from ....geometry.brep.text import brep_text
from ....geometry.brep.topology import Brep
from ....geometry.poses import Pose
from ....inputs.errors import DesignError


def part_solid(body: Body) -> Part.Solid:
    """Face1 is the bottom and Face2 the main top face, as in the B-rep."""
    return _loaded(body.brep())


def placement_of(pose: Pose) -> FreeCAD.Placement:
    return FreeCAD.Placement(FreeCAD.Matrix(*pose.matrix.ravel().tolist()))


def _loaded(brep: Brep) -> Part.Solid:
    shape = Part.Shape()
    shape.importBrepFromString(brep_text(brep), False)
    blank, tools = shape.Solids[0], []
    for tool, pose in brep.tools:
        tools.append(_loaded(tool))
        tools[-1].Placement = placement_of(pose)
    if not tools:
        return blank
    solids = blank.cut(tools).Solids
    if len(solids) != 1 or not solids[0].isValid():
        raise DesignError(brep.cut_failure)

    # The cut renumbers the faces, but leaves the flat ones across the axis as they are.
    def rank(face: Part.Face) -> int:
        return next((index for index, own in enumerate(ends) if face.isSame(own)), len(ends))

    ends = blank.Faces[:2]
    outer = solids[0].OuterShell
    hollows = [shell for shell in solids[0].Shells if not shell.isSame(outer)]
    return Part.Solid(Part.Compound([Part.Shell(sorted(outer.Faces, key=rank)), *hollows]))
