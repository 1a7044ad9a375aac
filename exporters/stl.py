"""Binary STL. The format has no unit and slicers assume millimetres, so it is always in millimetres."""

from collections.abc import Iterator

from trimesh import Trimesh
from trimesh.exchange.stl import export_stl

from ..model.design import Design
from .files import File
from .meshes import measured_meshes

TITLE_BYTES = 80
"""A file starts with this much free text, which trimesh leaves blank."""


def stl_files(design: Design) -> Iterator[File]:
    for name, _, made, deviation in measured_meshes(design):
        title = f"camcog {name}, millimetres".encode()[:TITLE_BYTES].ljust(TITLE_BYTES, b"\0")
        content = export_stl(Trimesh(made.vertices, made.faces, process=False))
        yield File(f"{name}.stl", title + content[TITLE_BYTES:], "A mesh, in millimetres", deviation)
