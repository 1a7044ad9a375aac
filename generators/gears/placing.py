"""Axial positions of gears in an assembly: gears of different widths share one middle plane."""

from collections.abc import Sequence
from dataclasses import replace

from ...geometry.poses import Pose
from ...model.builder import DesignBuilder
from ...model.design import Placement
from .keys import TeethKeys, face_width
from .members import CutGear
from .split_ring import is_split, place_halves


def place_gear(
    builder: DesignBuilder,
    shared: TeethKeys,
    train: Sequence[CutGear],
    member: CutGear,
    pose: Pose,
    name: str = "",
) -> list[Placement]:
    """The placement of one gear of `train`, or of both halves of a split ring.

    The widest gear starts at Z = 0. `pose` gives the gear's angle in the plane of the first gear's bottom
    face. A helical gear whose own bottom face lies above or below that plane is turned by the twist of its
    teeth over the difference.
    """
    widths = [face_width(shared, gear.keys) for gear in train]
    width = face_width(shared, member.keys)
    turn = member.gear.twist * (widths[0] - width) / 2
    pose = replace(pose, turn=pose.turn + turn, height=(max(widths) - width) / 2)
    if is_split(member):
        return place_halves(builder, shared, member, pose)
    return [Placement(name or member.name, builder.parts[member.name], pose)]
