"""The linear cam: a plate whose edge slides under the follower."""

import math
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from ...geometry.bodies import Stack
from ...geometry.cams.envelope import strip_envelope
from ...geometry.cams.followers import Strip
from ...geometry.cams.guides import Slide
from ...geometry.cams.sizing import SPARE, Limits
from ...geometry.poses import Pose
from ...geometry.solving import boundary, first_that_holds
from ...geometry.walls import Wall
from ...inputs.errors import InputError
from ...inputs.parameters import AUTO, LONGEST, SHORTEST, Auto, choice, number, size
from ...inputs.specs import Spec, table, tables
from ...inputs.units import ANGLE, FORCE, LENGTH
from ...model.builder import DesignBuilder
from ...model.design import Placement
from ...model.keys import Glossary
from ..face_chamfers import chamfered, face_chamfer_key
from ..loads.cam_keys import LoadKeys, validate_load
from ..loads.cam_loads import LOAD_FIGURES, cam_loading, check_loads, contact_stress_is_allowed, motion_to_cut
from ..spec import DesignSpec
from .follower_parts import follower_parts
from .limits import SURFACE_FIGURES, LimitKeys, cam_limits, check_surfaces, trim_undercut
from .segments import MOTION_FIGURES, Segment, cycle, validate_cycle
from .views import strip_references


@dataclass(frozen=True, kw_only=True)
class LinearFollower(Spec):
    """What rides on a linear cam."""

    motion: str = choice(("translating",), "How the follower moves.", default="translating")
    tip: str = choice(("roller", "knife"), "What touches the cam.", default="roller")
    roller_radius: float | None = size(
        "Radius of the roller.", default=None, only=("tip", ("roller",)), needed=True
    )


@dataclass(frozen=True, kw_only=True)
class LinearCam(LoadKeys, LimitKeys, DesignSpec):
    """A plate that stands on the X axis and slides along -X. Its whole length counts as 360 degrees."""

    kind: ClassVar[str] = "linear-cam"
    glossary: ClassVar[Glossary] = {
        **MOTION_FIGURES,
        "length": (LENGTH, "The cam's travel over the whole motion."),
        **SURFACE_FIGURES,
        **LOAD_FIGURES,
        "max_drive_force": (FORCE, "Greatest force that pushes the plate along."),
    }

    thickness: float = size("Thickness of the plate.")
    face_chamfer: float | None = face_chamfer_key("round the plate")
    length: float | Auto = size("The cam's travel over the whole motion.", auto=True)
    base_height: float = size("From the plate's straight edge to its surface at zero lift.")
    follower: LinearFollower = table(LinearFollower, "What rides on the cam.")
    motion: tuple[Segment, ...] = tables(Segment, 1000, "The segments, from lift 0 at X = 0.")
    position: float | None = number(
        ANGLE,
        0,
        360,
        "Write the cam and its follower as an assembly, this far through the motion.",
        default=None,
    )

    def _validate(self) -> None:
        validate_cycle(self.motion)
        validate_load(self, False, self.follower.tip, self.thickness)
        if self.load and self.load.bearing_friction:
            raise InputError("load.bearing_friction", "has no meaning for a cam without a shaft. Remove it.")

    def _fill(self, builder: DesignBuilder) -> None:
        units, roller = builder.units, self.follower.roller_radius or 0
        motion = motion_to_cut(builder, self.load, cycle(builder, self.motion), 0)
        loading = cam_loading(self, self.thickness, 0)
        loaded = loading.duty.split(motion) if loading else motion
        limits, guide = cam_limits(self, roller), Slide(1j * (self.base_height + roller))

        def shortest(kept: Limits) -> float | None:
            def holds(logarithm: float) -> bool:
                trial = Strip(guide, roller, math.exp(logarithm) / math.tau)
                return motion.least(lambda *sample: kept.margins(trial, *sample).min(axis=0)).value >= SPARE

            most = math.log(LONGEST)
            return math.exp(boundary(holds, most, 0)) if holds(most) else None

        def length_advice(kept: Limits) -> str:
            if (least := shortest(kept)) is None:
                return f"No length up to {units.show(LONGEST)} is enough. Give the motion less lift."
            return f"Set {units.at_least('length', least)}."

        def strong(start: float) -> float | None:
            """The least length from `start` that bears the contact stress."""
            if not (loading and loading.allowable and roller):
                return None
            return first_that_holds(
                lambda trial: contact_stress_is_allowed(
                    loading, [Strip(guide, roller, trial / math.tau)], loaded
                ),
                start,
                LONGEST,
            )

        def stress_advice() -> str | None:
            return units.at_least("length", longer) if (longer := strong(length)) else None

        length = (shortest(limits) or LONGEST) if self.length == AUTO else float(self.length)
        if self.length == AUTO:
            length = strong(length) or length
        builder.record(length=length)
        tip = Strip(guide, roller, length / math.tau)
        sound = check_surfaces(builder, [tip], motion, limits, length_advice)
        if loading and sound:
            check_loads(builder, loading, [tip], loaded, stress_advice, plate=tip.pace)
        low, high = motion.lift_range
        if self.base_height + low < SHORTEST:
            advice = units.at_least("base_height", max((high - low) / 2, 2 * SHORTEST) - low)
            return builder.fails("lift", f"The follower sinks through the plate. Set {advice}.")
        outline = trim_undercut(builder, strip_envelope(tip, motion, builder.tolerances.fit), sound, "length")
        if not outline:
            return
        edge = Wall(outline, (0, self.thickness))
        cam = builder.add_part("cam", Stack(tuple(chamfered(builder, [edge], edge, edge, self.face_chamfer))))
        builder.views.rides["cam"] = ([tip], motion)
        builder.views.references["cam"] = strip_references(tip, motion, builder.tolerances.fit)
        follower = follower_parts([tip], 0, self.thickness, motion, self.base_height + high + roller)

        def placements(angle: float) -> list[Placement]:
            angle = angle if angle == math.tau else angle % math.tau
            pose = guide.pose(float(motion(np.array([angle]))[0, 0]))
            moved = Placement("cam", cam, Pose(shift=-tip.pace * angle))
            return [moved, *(Placement(part.name, part, pose) for part in follower)]

        builder.placements, builder.position = placements, self.position
