"""The `output` key: options for DXF, SVG and point files."""

import math
from dataclasses import dataclass

import numpy as np

from ..geometry.arrays import Reals
from ..inputs.errors import InputError
from ..inputs.parameters import choice, flag, number
from ..inputs.specs import Spec
from ..inputs.units import ANGLE, LENGTH


@dataclass(frozen=True, kw_only=True)
class Output(Spec):
    """The form of the flat files and point files."""

    coordinates: str = choice(("cartesian", "polar"), "The columns of CSV points.", default="cartesian")
    angle_step: float | None = number(
        ANGLE, 0.001, 90, "Outline points at this step of polar angle, not by tolerance.", default=None
    )
    table_step: float = number(ANGLE, 0.001, 90, "The input shaft's step in motion tables.", default=1.0)
    kerf: float = number(
        LENGTH, 0, 20, "The width of a beam's or wire's cut. DXF and SVG move out by half of it.", default=0.0
    )
    dxf_version: str = choice(("R2000", "R12"), "R12 suits older programs.", default="R2000")
    dxf_curves: str = choice(
        ("arcs", "splines"), "Polylines of arcs, or the solid's own splines.", default="arcs"
    )
    reference_layers: bool = flag("Add pitch curves and centre marks to DXF and SVG.", default=False)

    def _validate(self) -> None:
        if self.dxf_curves == "splines" and self.dxf_version == "R12":
            raise InputError("dxf_curves", 'R12 has no splines. Use "arcs", or dxf_version = "R2000".')
        if self.dxf_curves == "splines" and self.kerf:
            raise InputError("dxf_curves", 'a kerf offset is made of arcs. Use "arcs", or remove kerf.')


def stepped(step: float, end: float = 360) -> Reals:
    """Return angles in degrees from 0 to `end` inclusive, `step` apart. The last step may be shorter."""
    return np.r_[step * np.arange(math.ceil(end / step - 1e-9)), float(end)]
