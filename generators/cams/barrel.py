"""The barrel cam."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from ...analysis.cams.barrel_walls import barrel_walls
from ...analysis.cams.loading import Loading
from ...geometry.bodies import Barrel, Stack
from ...geometry.cams.barrel import Channel, groove
from ...geometry.motion.cycle import Motion
from ...geometry.outlines import circle
from ...geometry.poses import Pose
from ...geometry.solving import first_that_holds
from ...geometry.walls import Wall
from ...inputs.parameters import AUTO, LONGEST, SHORTEST, Auto, choice, number, size
from ...inputs.specs import Spec, table, tables
from ...inputs.units import ANGLE, LENGTH
from ...model.builder import DesignBuilder
from ...model.design import Part, Placement
from ...model.keys import Glossary
from ..loads.cam_keys import LoadKeys, validate_load
from ..loads.cam_loads import LOAD_FIGURES, cam_loading, check_loads, contact_stress_is_allowed, motion_to_cut
from ..mounting import Mounting, mount
from ..spec import DesignSpec
from .segments import MOTION_FIGURES, Segment, cycle, validate_cycle
from .views import show_groove

ADVISED_SHARPNESS = 0.7
"""The usual limit on the roller's radius over the radius of curvature of its path."""

LEAST_CORE = 1.25
"""The least radius of the groove's floor, in half widths. At 1 the groove would cut the core through."""

ROLLER_COLOR = "#c9a15a"


@dataclass(frozen=True, kw_only=True)
class BarrelFollower(Spec):
    """A cylindrical roller that points at the cam's axis and slides along it."""

    motion: str = choice(("translating",), "How the follower moves.", default="translating")
    tip: str = choice(("roller",), "What touches the cam.", default="roller")
    roller_radius: float = size("Radius of the roller.")


@dataclass(frozen=True, kw_only=True)
class BarrelCam(LoadKeys, Mounting, DesignSpec):
    """A cylinder with a groove round it, which drives a roller along its axis."""

    kind: ClassVar[str] = "barrel-cam"
    glossary: ClassVar[Glossary] = {
        **MOTION_FIGURES,
        "mean_radius": (LENGTH, "Radius at half the groove's depth."),
        "outer_radius": (LENGTH, "Radius of the barrel."),
        "floor_radius": (LENGTH, "Radius of the groove's floor."),
        "groove_width": (LENGTH, "Roller diameter plus clearance."),
        "length": (LENGTH, "Length of the barrel along its axis."),
        "track_height": (LENGTH, "Height of the roller's axis above the bottom face, at zero lift."),
        "max_pressure_angle": (ANGLE, "Greatest pressure angle on the mean cylinder."),
        "floor_pressure_angle": (ANGLE, "Greatest pressure angle at the groove's floor."),
        "min_curvature_radius": (LENGTH, "Least radius of curvature of a convex wall, round the roller."),
        **LOAD_FIGURES,
    }

    mean_radius: float | Auto = size(
        'Radius at half the groove\'s depth. "auto" is the least within the limits.', auto=True
    )
    groove_depth: float = size("Depth of the groove, along the roller.")
    length: float | None = size(
        "Length of the barrel. By default one roller radius is left beyond the groove at each end.",
        default=None,
    )
    clearance: float = number(LENGTH, 0, LONGEST, "How much wider the groove is than the roller.", default=0)
    rotation: str = choice(("ccw", "cw"), "Which way the cam turns, seen from +Z.", default="ccw")
    max_pressure_angle: float = number(
        ANGLE,
        1,
        85,
        "Limit on the mean cylinder. It sizes an auto radius; a greater angle warns.",
        default=30,
    )
    max_return_pressure_angle: float | None = number(
        ANGLE, 1, 85, "The limit while the lift falls, where it differs.", default=None
    )
    position: float | None = number(
        ANGLE, -360, 360, "Cam angle at which to write an assembly of cam and roller.", default=None
    )
    follower: BarrelFollower = table(BarrelFollower, "What runs in the groove.")
    motion: tuple[Segment, ...] = tables(Segment, 1000, "The segments of one turn, from lift 0.")

    def _validate(self) -> None:
        super()._validate()
        validate_cycle(self.motion)
        validate_load(self, False, "roller", self.groove_depth)

    @property
    def _half_width(self) -> float:
        return self.follower.roller_radius + self.clearance / 2

    @property
    def _least_radius(self) -> float:
        return LEAST_CORE * self._half_width + self.groove_depth / 2

    @property
    def _sense(self) -> int:
        return 1 if self.rotation == "ccw" else -1

    def _channel(self, mean: float) -> Channel:
        return Channel(mean - self.groove_depth / 2, mean + self.groove_depth / 2, self._half_width)

    def _fill(self, builder: DesignBuilder) -> None:
        motion = motion_to_cut(builder, self.load, cycle(builder, self.motion), self.clearance)
        loading = cam_loading(self, self.groove_depth, self.clearance)
        loaded = loading.duty.split(motion) if loading else motion
        mean = self._smallest(motion) if self.mean_radius == AUTO else self.mean_radius
        if mean is None:
            return builder.fails(
                "mean_radius",
                f"No radius up to {builder.units.show(LONGEST)} meets the limits. "
                "Raise max_pressure_angle, or give the motion more angle.",
            )
        if self.mean_radius == AUTO and loading and loading.allowable:
            mean = self._radius_for_stress(loaded, loading, mean) or mean
        channel, (lowest, highest) = self._channel(mean), motion.lift_range
        swept = highest - lowest + 2 * channel.half_width
        length = self.length or swept + 2 * self.follower.roller_radius
        level = (length - lowest - highest) / 2
        builder.record(
            mean_radius=mean,
            outer_radius=channel.outer,
            floor_radius=channel.floor,
            groove_width=2 * channel.half_width,
            length=length,
            track_height=level,
        )
        self._check_pressure(builder, motion, mean)
        show_groove(builder, channel, motion, [limit for *_, limit in self._strokes(motion)])
        lands, walls = self._check_lands(builder, length, swept), self._check_walls(builder, motion, mean)
        if loading and walls:

            def advice() -> str | None:
                strong = self._radius_for_stress(loaded, loading, mean)
                return builder.units.at_least("mean_radius", strong) if strong else None

            check_loads(builder, loading, barrel_walls(channel), loaded, advice)
        if lands and walls:
            cut = groove(channel, motion, self._sense, level, builder.tolerances.fit)
            fittings = mount(builder, self, length, channel.floor, 0.25 * channel.floor)
            cam = builder.add_part("cam", Barrel(length, cut, tuple(fittings)))
            builder.position, builder.placements = (
                self.position,
                self._placements(cam, motion, channel, level),
            )

    def _strokes(self, motion: Motion) -> list[tuple[str, float, float, float]]:
        """For the rise and the return: its name, its peak speed, the cam angle there, and its limit."""
        falling = self.max_return_pressure_angle or self.max_pressure_angle
        return [
            ("rise", *motion.greatest(lambda _, state: state[1]), self.max_pressure_angle),
            ("return", *motion.greatest(lambda _, state: -state[1]), falling),
        ]

    def _radius_for_pressure(self, motion: Motion) -> float:
        return max(speed / math.tan(math.radians(limit)) for _, speed, _, limit in self._strokes(motion))

    def _radius_for_walls(self, motion: Motion, start: float) -> float | None:
        start = max(start, self._least_radius)
        if start > LONGEST:
            return None
        return first_that_holds(
            lambda mean: self._channel(mean).sharpness(motion).value <= ADVISED_SHARPNESS, start, LONGEST
        )

    def _radius_for_stress(self, motion: Motion, loading: Loading, start: float) -> float | None:
        return first_that_holds(
            lambda mean: contact_stress_is_allowed(loading, barrel_walls(self._channel(mean)), motion),
            start,
            LONGEST,
        )

    def _smallest(self, motion: Motion) -> float | None:
        return self._radius_for_walls(motion, self._radius_for_pressure(motion))

    def _check_pressure(self, builder: DesignBuilder, motion: Motion, mean: float) -> None:
        floor, fastest = self._channel(mean).floor, motion.peak(1)
        builder.record(
            max_pressure_angle=math.degrees(math.atan2(fastest, mean)),
            floor_pressure_angle=math.degrees(math.atan2(fastest, floor)) if floor > 0 else None,
        )
        for stroke, speed, angle, limit in self._strokes(motion):
            steepest = math.degrees(math.atan2(abs(speed), mean))
            where = f"at {math.degrees(angle):.1f} deg"
            said = f"On the {stroke} the pressure angle reaches {steepest:.2f} deg {where}"
            if steepest > limit + 1e-9:
                least = self._radius_for_pressure(motion)
                remedy = f"Set {builder.units.at_least('mean_radius', least)}"
                if least > LONGEST:
                    remedy = "Give the motion more angle or less lift"
                builder.warns("pressure_angle", f"{said}, over the limit of {limit:g}. {remedy}.")
            else:
                builder.passes("pressure_angle", f"{said}.")

    def _check_lands(self, builder: DesignBuilder, length: float, swept: float) -> bool:
        """Check the metal between the groove and the barrel's ends. False if the groove breaks through."""
        units, land, sound = (
            builder.units,
            (length - swept) / 2,
            max(self.follower.roller_radius / 2, SHORTEST),
        )
        remedy = f"Set {units.at_least('length', swept + 2 * sound)}."
        if swept + 2 * sound > LONGEST:
            remedy = "Reduce the lift or follower.roller_radius."
        if land < SHORTEST - 1e-9:
            builder.fails("length", f"The groove breaks through the ends of the barrel. {remedy}")
            return False
        if land < sound - 1e-9:
            builder.warns(
                "length", f"Only {units.show(land)} is left between the groove and each end. {remedy}"
            )
        else:
            builder.passes("length", f"{units.show(land)} is left between the groove and each end.")
        return True

    def _check_walls(self, builder: DesignBuilder, motion: Motion, mean: float) -> bool:
        """Check the groove's walls for undercut, and the core. False if the groove cannot be made."""
        units, channel = builder.units, self._channel(mean)

        def remedy() -> str:
            sound = self._radius_for_walls(motion, mean)
            larger = f"Set {units.at_least('mean_radius', sound)}" if sound else "Give the motion more angle"
            return f"{larger}, or reduce follower.roller_radius or groove_depth."

        if mean < self._least_radius:
            builder.fails("core", f"The groove leaves too thin a core. {remedy()}")
            return False
        if (corner := channel.corner(motion, builder.tolerances.fit)) is not None:
            builder.fails(
                "undercut",
                f"The track has a corner at {math.degrees(corner):.1f} deg, which undercuts a wall. "
                "In motion, use laws whose velocities meet there.",
            )
            return False
        sharpness, angle = channel.sharpness(motion)
        where = f"at {math.degrees(angle):.1f} deg"
        if sharpness >= 0.999:
            builder.fails("undercut", f"A wall is undercut {where}. {remedy()}")
            return False
        radius = channel.half_width * (1 / sharpness - 1) if sharpness > 1e-12 else None
        builder.record(min_curvature_radius=radius)
        if radius is None:
            builder.passes("undercut", "The walls are flat.")
        elif sharpness > ADVISED_SHARPNESS:
            builder.warns("undercut", f"A wall's radius is only {units.show(radius)} {where}. {remedy()}")
        else:
            builder.passes("undercut", f"The least radius of curvature is {units.show(radius)}.")
        return True

    def _placements(
        self, cam: Part, motion: Motion, channel: Channel, level: float
    ) -> Callable[[float], list[Placement]]:
        """The roller is as long as the groove is deep, and stands a twentieth of that off the floor."""
        body = Stack((Wall(circle(2 * self.follower.roller_radius), (0, self.groove_depth)),))
        roller, end = Part("roller", body, ROLLER_COLOR), channel.floor + self.groove_depth / 20

        def placements(angle: float) -> list[Placement]:
            height = level + float(motion(np.array([angle]))[0, 0])
            return [
                Placement("cam", cam, Pose(turn=self._sense * angle)),
                Placement("roller", roller, Pose(shift=end, height=height, tilt=math.pi / 2)),
            ]

        return placements
