"""Placed parts as a CadQuery assembly."""

from collections.abc import Sequence

import cadquery
from OCP.gp import gp_Trsf

from ...geometry.poses import Pose
from ..design import Part, Placement


def location(pose: Pose) -> cadquery.Location:
    move = gp_Trsf()
    move.SetValues(*pose.matrix[:3].ravel().tolist())
    return cadquery.Location(move)


def assemble(placements: Sequence[Placement]) -> cadquery.Assembly:
    """Each part's solid is made once, however often it is placed."""
    assembly = cadquery.Assembly(name="assembly")
    made: dict[Part, tuple[cadquery.Solid, cadquery.Color]] = {}
    for placement in placements:
        part = placement.part
        if part not in made:
            made[part] = part.solid(), cadquery.Color(*part.rgb)
        assembly.add(made[part][0], name=placement.name, color=made[part][1], loc=location(placement.pose))
    return assembly
