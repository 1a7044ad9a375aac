"""What exporters, the report, machining and FreeCAD may ask of a body, and the default answers."""

from abc import ABC, abstractmethod
from typing import Protocol

from ...inputs.units import Units
from ..arrays import Reals
from ..brep.topology import Brep
from ..meshes.mesh import Mesh
from ..walls import Wall
from .milling import MillingJob, NoMilling
from .views import BodyViews, mesh_views

COARSE = 0.05
"""The tolerance in millimetres of a mesh that is only counted or drawn."""


class Body(Protocol):
    """A solid in millimetres, with its axis on Z and its bottom at Z = 0. Callers never test its class."""

    @property
    def height(self) -> float:
        """The Z of its top."""

    @property
    def walls(self) -> tuple[Wall, ...]:
        """The outlines that it extrudes along Z, before any groove or keyseat is cut. There may be none."""

    def brep(self) -> Brep:
        """Its exact faces, edges and vertices, for the CAD kernels to load."""

    def mesh(self, tolerance: float) -> Mesh:
        """A closed mesh that is nowhere further than `tolerance` from its surface."""

    def triangle_count(self, tolerance: float) -> int:
        """About how many triangles `mesh` would give, so that a huge mesh is refused before it is made."""

    def surface_deviation(self, points: Reals) -> float | None:
        """How far the furthest of `points`, of shape (n, 3), lies from its sides. None if not measured."""

    def mesh_deviation(self, mesh: Mesh) -> float | None:
        """How far one of its meshes lies from its surface. None if not measured."""

    def contours(self) -> list[Wall]:
        """The walls to cut out of plate, for DXF, SVG and point files. Empty if it is not a flat part."""

    def not_in_flat_files(self, units: Units) -> list[str]:
        """The features that its flat files leave out, in words such as "the hub"."""

    def views(self) -> BodyViews:
        """How it is drawn in two dimensions."""

    def milling(self) -> MillingJob:
        """What a mill is to cut, or why a mill cannot make it."""


class BaseBody(ABC):
    """The base of every body. A subclass needs only `height`, `brep` and `mesh`; see `Body` for the rest.

    It then has STEP and mesh files and a picture in the report, but no flat file and no G-code. Give it
    `surface_deviation` as well, and its files state how far they lie from the exact surface.
    """

    @abstractmethod
    def brep(self) -> Brep: ...

    @abstractmethod
    def mesh(self, tolerance: float) -> Mesh: ...

    @property
    def walls(self) -> tuple[Wall, ...]:
        return ()

    def triangle_count(self, tolerance: float) -> int:
        # On a doubly curved surface the count grows as 1 / tolerance, and on any other more slowly.
        return round(len(self.mesh(max(tolerance, COARSE)).faces) * max(COARSE / tolerance, 1))

    def surface_deviation(self, points: Reals) -> float | None:
        return None

    def mesh_deviation(self, mesh: Mesh) -> float | None:
        return self.surface_deviation(mesh.side_sample().edge_middles)

    def contours(self) -> list[Wall]:
        return []

    def not_in_flat_files(self, units: Units) -> list[str]:
        return []

    def views(self) -> BodyViews:
        return mesh_views(lambda: self.mesh(COARSE))

    def milling(self) -> MillingJob:
        return NoMilling("is not a flat part", "Print it, or take its STEP file to 3-D CAM.")
