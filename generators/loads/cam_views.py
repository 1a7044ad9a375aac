"""The table and the plots of a cam's loads."""

from collections.abc import Sequence

import numpy as np

from ...analysis.cams.loading import Loading
from ...geometry.arrays import Reals
from ...geometry.cams.followers import Tip
from ...geometry.motion.cycle import Motion
from ...inputs.units import ANGLE, FORCE, NUMBER, STRESS, TORQUE
from ...model.builder import DesignBuilder
from ...model.output import stepped
from ...model.views import Plot, Series


def show_loads(
    builder: DesignBuilder,
    loading: Loading,
    tips: Sequence[Tip],
    motion: Motion,
    plate: float | None,
    stressed: bool,
) -> None:
    """The table "load", and a plot of each of its quantities. A second surface has columns of its own."""
    prefixes = ("", "return_")[: len(tips)]

    def columns(angles: Reals, values: Reals) -> dict[str, list[Series]]:
        forces = loading.forces(tips, angles, values)
        found = {
            "Contact force": [
                Series(f"{prefix}contact_force", FORCE, row)
                for prefix, row in zip(prefixes, forces.normal, strict=True)
            ],
            "Shaft torque": [Series("torque", TORQUE, forces.torque / 1000)],
            "Efficiency": [Series("efficiency", NUMBER, forces.efficiency)],
        }
        if plate:
            found["Drive force"] = [Series("drive_force", FORCE, forces.torque / plate)]
        if stressed:
            found["Contact stress"] = [
                Series(f"{prefix}hertz_stress", STRESS, row)
                for prefix, row in zip(prefixes, loading.stress(tips, angles, values), strict=True)
            ]
        return found

    def table(step: float) -> list[Series]:
        degrees = stepped(step)
        groups = columns(np.radians(degrees), motion(np.radians(degrees))).values()
        return [Series("angle", ANGLE, degrees), *(column for group in groups for column in group)]

    def plots() -> list[Plot]:
        angle = Series("cam_angle", ANGLE, np.degrees(motion.samples[0]))
        levels = {"Contact stress": (loading.allowable,)} if loading.allowable else {}
        return [
            Plot(title, angle, tuple(lines), levels.get(title, ()))
            for title, lines in columns(*motion.samples).items()
            if not (plate and title == "Shaft torque")
        ]

    builder.views.tables["load"] = table
    builder.views.plots.append(plots)
