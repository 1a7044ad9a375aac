"""The general body: a turned blank whose outside is a band of fitted patches, as on a bevel gear."""

import cmath
import math
from dataclasses import dataclass
from functools import partial
from itertools import pairwise

import numpy as np

from ..arrays import Indices, Points, Reals
from ..brep.bands import band_sides
from ..brep.revolved import LEVEL, blank_faces
from ..brep.topology import Brep
from ..curves import Arc
from ..fitting import chord_parameters
from ..meshes.mesh import Mesh, bands
from ..meshes.patches import band_rings, cone_triangles
from ..patches import Band
from .body import BaseBody


@dataclass(frozen=True, eq=False)
class FittedBody(BaseBody):
    """A `band` that looks away from the axis, closed by a blank of revolution.

    `corners` are those of the blank's half section, as radius + i Z, from the band's upper border to its
    lower one. Each border lies on a plane or a cone, which runs on to the nearest corner. The band starts
    where its borders are nearest to those corners: for teeth, in a root. A corner on the axis ends a flat
    face.
    """

    band: Band
    corners: tuple[complex, ...]

    @property
    def height(self) -> float:
        border = (patch.grid(np.linspace(0, 1, 33), np.ones(1))[..., 2].max() for patch in self.band.patches)
        return float(max(*border, *(corner.imag for corner in self.corners)))

    def brep(self) -> Brep:
        brep = Brep()
        sides = band_sides(brep, self.band)
        brep.shell = np.concatenate([*blank_faces(brep, sides.top, self.corners, sides.bottom), *sides.faces])
        return brep

    def mesh(self, tolerance: float) -> Mesh:
        (rings,), _ = band_rings([self.band], tolerance)
        index = np.arange(rings.size // 3).reshape(rings.shape[:2])
        vertices, faces = rings.reshape(-1, 3), [bands(index)]
        widest = Arc(0, max(*(corner.real for corner in self.corners), tolerance), 0, math.tau)
        unit_circle = np.exp(1j * math.tau * chord_parameters(widest, 0.45 * tolerance)[:-1])
        loops: list[Indices | None] = [index[-1]]
        for corner in self.corners:
            loops.append(len(vertices) + np.arange(len(unit_circle)) if corner.real else None)
            if corner.real:
                points = corner.real * unit_circle
                vertices = np.r_[vertices, np.c_[points.real, points.imag, np.full(len(points), corner.imag)]]
        ends = [complex(math.hypot(x, y), z) for x, y, z in rings[[-1, 0], 0]]
        sections = pairwise([ends[0], *self.corners, ends[1]])
        for (a, b), (first, second) in zip(sections, pairwise([*loops, index[0]]), strict=True):
            if first is not None and second is not None and a in self.corners and b in self.corners:
                faces.append(bands(np.array([first, second])))
            elif first is not None or second is not None:
                vertices, triangles = _end_face(vertices, (a, first), (b, second), tolerance)
                faces.append(triangles)
        return Mesh(vertices, np.concatenate(faces))


def _end_face(
    vertices: Reals,
    start: tuple[complex, Indices | None],
    end: tuple[complex, Indices | None],
    tolerance: float,
) -> tuple[Reals, Indices]:
    """Fill the plane or cone between two loops, each given with a point of its half section."""
    inward = start[0].real > end[0].real
    (far, outer), (near, inner) = (start, end) if inward else (end, start)
    assert outer is not None and far.real - near.real > LEVEL, "a band cannot end on a cylinder"
    loops = [outer] if inner is None else [outer, inner[::-1]]
    height = partial(_height_on_cone, near, far)
    more, triangles = cone_triangles([vertices[loop, :2] @ [1, 1j] for loop in loops], height, tolerance)
    numbers = np.concatenate([*loops, len(vertices) + np.arange(len(more))])
    return np.r_[vertices, np.c_[more.real, more.imag, height(more)]], numbers[triangles][
        :, :: 1 if inward else -1
    ]


def _height_on_cone(near: complex, far: complex, points: Points) -> Reals:
    return near.imag + (abs(points) - near.real) * math.tan(cmath.phase(far - near))
