"""A Stack as a solid. Its faces are made from known edges, with no booleans and no sewing."""

from collections.abc import Iterable, Mapping
from itertools import pairwise
from typing import TYPE_CHECKING

from OCP.BRepPrimAPI import BRepPrimAPI_MakePrism
from OCP.Geom import Geom_Plane
from OCP.gp import gp_Dir, gp_Pnt, gp_Vec
from OCP.TopoDS import TopoDS_Face, TopoDS_Iterator, TopoDS_Shape, TopoDS_Shell, TopoDS_Solid

from ...geometry.bodies import Stack
from ...geometry.walls import Rim, Wall, caps
from .edges import BUILDER, EXACT, point, ring, wire
from .twisted import twisted_sides

if TYPE_CHECKING:
    import cadquery


def stack_solid(body: Stack) -> "cadquery.Solid":
    import cadquery

    return cadquery.Solid(stack_shape(body))


def stack_shape(body: Stack) -> TopoDS_Solid:
    """The kernel's own solid. It does without CadQuery, which takes as long again to import as the kernel."""
    return closed_solid(stack_faces(body, {}))


def stack_faces(body: Stack, made: Mapping[Rim, TopoDS_Shape]) -> list[TopoDS_Shape]:
    """The faces of a stack, but for the sides of walls whose rims are `made` already."""
    faces: list[TopoDS_Shape] = []
    rims = dict(made)
    for wall in body.walls:
        if Rim(wall, False) in made:
            continue
        sides, rims[Rim(wall, False)], rims[Rim(wall, True)] = (
            twisted_sides(wall) if wall.twisted else _straight(wall)
        )
        faces += [side.Reversed() for side in sides] if wall.hole else sides
    for cap in caps(body.walls):
        outer, *inner = (rims[rim] for rim in cap.rims)
        face = flat_face(cap.height, outer, inner)
        faces.append(face if cap.up else face.Reversed())
    return faces


def flat_face(height: float, outer: TopoDS_Shape, inner: Iterable[TopoDS_Shape]) -> TopoDS_Face:
    """A face that looks along +Z, from wires that all run counter-clockwise."""
    face = TopoDS_Face()
    BUILDER.MakeFace(face, Geom_Plane(gp_Pnt(0, 0, height), gp_Dir(0, 0, 1)), EXACT)
    BUILDER.Add(face, outer)
    for hole in inner:
        BUILDER.Add(face, hole.Reversed())
    return face


def closed_solid(faces: Iterable[TopoDS_Shape]) -> TopoDS_Solid:
    """The solid within faces that share their edges and look outward."""
    shell, solid = TopoDS_Shell(), TopoDS_Solid()
    BUILDER.MakeShell(shell)
    for face in faces:
        BUILDER.Add(shell, face)
    shell.Closed(True)
    BUILDER.MakeSolid(solid)
    BUILDER.Add(solid, shell)
    return solid


def _straight(wall: Wall) -> tuple[list[TopoDS_Shape], TopoDS_Shape, TopoDS_Shape]:
    """A wall's faces, which look out of its outline, and its bottom and top wires."""
    levels = (
        zip(wall.shifts, wall.heights, strict=True)
        if any(wall.shifts)
        else ((0j, wall.bottom), (0j, wall.top))
    )
    faces, prisms = [], []
    rim: TopoDS_Shape = wire(ring(wall.section(0), wall.bottom)[1])
    for below, above in pairwise(levels):
        prisms.append(BRepPrimAPI_MakePrism(rim, gp_Vec(point(*below), point(*above))))
        rim, members = prisms[-1].LastShape(), TopoDS_Iterator(prisms[-1].Shape())
        while members.More():
            faces.append(members.Value().Reversed())  # the prism of a wire looks inward
            members.Next()
    return faces, prisms[0].FirstShape(), rim
