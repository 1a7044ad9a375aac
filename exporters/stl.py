"""Binary STL. The format has no unit and slicers assume millimetres, so it is always in millimetres."""

import struct
from collections.abc import Iterator

import numpy as np

from ..model.design import Design
from .files import File
from .meshes import measured_meshes


def stl_files(design: Design) -> Iterator[File]:
    for name, _, made, deviation in measured_meshes(design):
        corners = made.vertices[made.faces]
        normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
        records = np.zeros(len(corners), [("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")])
        records["normal"] = normals / np.linalg.norm(normals, axis=1, keepdims=True).clip(1e-300)
        records["corners"] = corners
        header = struct.pack("<80sI", f"camcog {name}, millimetres".encode(), len(records))
        yield File(f"{name}.stl", header + records.tobytes(), "A mesh, in millimetres", deviation)
