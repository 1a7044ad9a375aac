"""The figures, plots and tables of a chain's motion. Rates are per radian of the driving shaft."""

import math
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from ...geometry.arrays import Reals
from ...geometry.linkages.chain import Chain, Link
from ...geometry.linkages.jets import Jet
from ...geometry.linkages.joints import Crank, Joint, Placed, Slider
from ...inputs.units import ANGLE, LENGTH, NUMBER, Quantity
from ...model.builder import DesignBuilder
from ...model.keys import Glossary
from ...model.output import stepped
from ...model.views import Plot, Series

VELOCITY, ACCELERATION = Quantity("{length}/rad"), Quantity("{length}/rad^2")
TURNING, TURNING_FASTER = Quantity("rad/rad"), Quantity("rad/rad^2")

CHAIN_FIGURES: Glossary = {
    "cycle": (ANGLE, "The angle of the shaft after which the motion repeats."),
    "min_transmission_angle": (
        ANGLE,
        "Least acute angle between a dyad's links, or a link and its guide's normal.",
    ),
    "x": (LENGTH, "X of the point, with the shaft at position."),
    "y": (LENGTH, "Its Y there."),
    "velocity_x": (VELOCITY, "Its velocity along X there."),
    "velocity_y": (VELOCITY, "Its velocity along Y there."),
    "acceleration_x": (ACCELERATION, "Its acceleration along X there."),
    "acceleration_y": (ACCELERATION, "Its acceleration along Y there."),
    "peak_velocity": (VELOCITY, "Its greatest velocity over the cycle."),
    "peak_acceleration": (ACCELERATION, "Its greatest acceleration over the cycle."),
    "running_velocity": (Quantity("m/s"), "Its greatest velocity at the given speed."),
    "running_acceleration": (Quantity("m/s^2"), "Its greatest acceleration at the given speed."),
    "stroke": (LENGTH, "Travel of a slider."),
    "angle": (ANGLE, "Direction of the link from +X, with the shaft at position."),
    "angular_velocity": (TURNING, "How fast it turns there."),
    "angular_acceleration": (TURNING_FASTER, "Its angular acceleration there."),
    "swing": (ANGLE, "The angle through which a link rocks. One that turns right round has none."),
    "time_ratio": (NUMBER, "The time of the slower stroke over that of the quicker."),
}


def record_point(
    builder: DesignBuilder, chain: Chain, joint: Joint, placed: Placed, speed: float | None
) -> None:
    """Record a moving point's position, velocity and acceleration, their peaks, and a slider's stroke.

    `placed` is the chain at the design's position, and `speed` is the shaft's in rpm.
    """
    name, rate = joint.name, (speed or math.nan) * math.tau / 60
    at, velocity, acceleration, _ = placed[name].rates[:, 0].round(10)
    fastest = chain.greatest(lambda points: abs(points[name].rates[1])).value
    hardest = chain.greatest(lambda points: abs(points[name].rates[2])).value
    stroke, time_ratio = None, None
    if isinstance(joint, Slider):
        stroke, time_ratio = _strokes(chain, lambda points: joint.along(points[name]).value.real)
    builder.record(
        f"point.{name}",
        x=at.real,
        y=at.imag,
        velocity_x=velocity.real,
        velocity_y=velocity.imag,
        acceleration_x=acceleration.real,
        acceleration_y=acceleration.imag,
        peak_velocity=fastest,
        peak_acceleration=hardest,
        running_velocity=fastest * rate / 1000,
        running_acceleration=hardest * rate**2 / 1000,
        stroke=stroke,
        time_ratio=time_ratio,
    )


def direction(link: Link, points: Placed) -> Jet:
    """A link's angle from +X in radians, with its derivatives by the shaft's angle."""
    return link.heading(points).direction()


def swing_figures(chain: Chain, link: Link) -> dict[str, float | None]:
    """A link's `swing` in degrees and its `time_ratio`. Empty if the link turns right round."""
    turned = np.unwrap(direction(link, chain.samples).value)
    if np.ptp(turned) > 0.99 * math.tau:
        return {}
    middle = np.exp(-0.5j * (turned.max() + turned.min()))
    swing, time_ratio = _strokes(chain, lambda points: np.angle(link.heading(points).value * middle))
    return {"swing": math.degrees(swing), "time_ratio": time_ratio}


def _strokes(chain: Chain, travel: Callable[[Placed], Reals]) -> tuple[float, float | None]:
    """The range of a travel, and its time ratio where it makes one stroke each way without a pause."""
    low, high = chain.least(travel), chain.greatest(travel)
    steps, span = np.diff(travel(chain.samples)), high.value - low.value
    signs = np.sign(steps[abs(steps) > 1e-12 * span + 1e-13])
    if (signs != np.roll(signs, 1)).sum() != 2 or len(signs) < len(steps) - 2:
        return span, None
    share = (high.angle - low.angle) / chain.angles[-1] % 1
    return span, round(max(share, 1 - share) / min(share, 1 - share), 6)


def record_chain(builder: DesignBuilder, chain: Chain, position: float, speed: float | None) -> None:
    """Record every point and link at the shaft angle `position`, in radians. `speed` is in rpm."""
    placed = chain(np.array([position]))
    for joint in chain.moving:
        record_point(builder, chain, joint, placed, speed)
    for link in chain.links:
        angle, velocity, acceleration, _ = direction(link, placed).rates[:, 0].round(12)
        builder.record(
            f"link.{link.name.replace('-', '_')}",
            angle=math.degrees(angle),
            angular_velocity=velocity,
            angular_acceleration=acceleration,
            **swing_figures(chain, link),
        )


def show_chain(builder: DesignBuilder, chain: Chain, traced: Sequence[str], table: str = "motion") -> None:
    """The plots, the table of every point and link, and the paths of the points `traced`."""

    def point_columns(points: Placed) -> list[Series]:
        stems = (("", LENGTH), ("velocity_", VELOCITY), ("acceleration_", ACCELERATION))
        return [
            Series(f"{joint.name}_{stem}{axis}", quantity, values)
            for joint in chain.moving
            for (stem, quantity), rate in zip(stems, points[joint.name].rates, strict=False)
            for axis, values in (("x", rate.real), ("y", rate.imag))
        ]

    def link_columns(points: Placed, link: Link) -> list[Series]:
        angle, velocity, acceleration, _ = direction(link, points).rates
        return [
            Series(f"{link.name}_angle", ANGLE, np.degrees(np.unwrap(angle))),
            Series(f"{link.name}_velocity", TURNING, velocity),
            Series(f"{link.name}_acceleration", TURNING_FASTER, acceleration),
        ]

    def transmissions(points: Placed) -> list[Series]:
        found = ((joint.name, joint.transmission(points)) for joint in chain.joints)
        return [Series(f"{name}_transmission", ANGLE, np.degrees(at)) for name, at in found if at is not None]

    def columns(step: float) -> list[Series]:
        degrees = stepped(step, 360 * chain.turns)
        points = chain(np.radians(degrees))
        links = [column for link in chain.links for column in link_columns(points, link)]
        return [Series("angle", ANGLE, degrees), *point_columns(points), *links, *transmissions(points)]

    def plots() -> list[Plot]:
        points, x = chain.samples, Series("shaft_angle", ANGLE, np.degrees(chain.angles))
        cranks = {joint.name for joint in chain.joints if isinstance(joint, Crank)}
        shown = [joint.name for joint in chain.moving if joint.name not in cranks][-4:] or sorted(cranks)[:4]
        links = [link_columns(points, link) for link in chain.links if link.points[1] not in cranks][-4:]
        lines = {
            "Velocity of points": [Series(name, VELOCITY, abs(points[name].rates[1])) for name in shown],
            "Acceleration of points": [
                Series(name, ACCELERATION, abs(points[name].rates[2])) for name in shown
            ],
            "Angle of links": [columns[0] for columns in links],
            "Angular velocity": [columns[1] for columns in links],
            "Angular acceleration": [columns[2] for columns in links],
            "Transmission angle": transmissions(points),
        }
        return [Plot(title, x, tuple(series)) for title, series in lines.items() if series]

    builder.views.tables[table] = columns
    builder.views.plots.append(plots)
    builder.views.paths |= {name: partial(chain.path, name) for name in traced}
