"""Loads a B-rep into the CAD kernel that CadQuery uses."""

import io

from OCP.BRep import BRep_Builder
from OCP.BRepTools import BRepTools
from OCP.gp import gp_Trsf
from OCP.TopLoc import TopLoc_Location
from OCP.TopoDS import TopoDS_Shape

from ...geometry.brep.text import brep_text
from ...geometry.brep.topology import Brep
from ...geometry.poses import Pose
from ...inputs.errors import DesignError


def kernel_solid(brep: Brep) -> TopoDS_Shape:
    """The kernel's own solid. CadQuery, which is slow to import, is needed only to cut the B-rep's tools."""
    shape = TopoDS_Shape()
    BRepTools.Read_s(shape, io.BytesIO(brep_text(brep).encode()), BRep_Builder())
    if not brep.tools:
        return shape
    import cadquery

    tools = [cadquery.Solid(kernel_solid(tool).Moved(kernel_location(pose))) for tool, pose in brep.tools]
    solids = cadquery.Solid(shape).cut(*tools).Solids()
    if len(solids) != 1 or not solids[0].isValid():
        raise DesignError(brep.cut_failure)
    return solids[0].wrapped


def kernel_location(pose: Pose) -> TopLoc_Location:
    move = gp_Trsf()
    move.SetValues(*pose.matrix[:3].ravel().tolist())
    return TopLoc_Location(move)
