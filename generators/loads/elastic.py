"""The `load.elastic` key: the follower's vibration, its impact in a groove, and the polydyne cam."""

import math
from dataclasses import dataclass

import numpy as np

from ...analysis.cams.crossover import hardest_landing
from ...analysis.cams.polydyne import corrected, first_jump
from ...analysis.cams.vibration import MOST_VIBRATIONS, Response, damping_ratio, response
from ...geometry.motion.cycle import Motion
from ...inputs.parameters import flag, number
from ...inputs.specs import Spec
from ...inputs.units import ACCELERATION, ANGLE, FORCE, FREQUENCY, LIFT, NUMBER, SPEED, TORQUE, Quantity
from ...model.builder import DesignBuilder
from ...model.keys import Glossary
from ...model.views import Plot, Series
from ..cams.views import DERIVATIVES, show_motion

ELASTIC_FIGURES: Glossary = {
    "frequency_ratio": (NUMBER, "The follower's natural vibrations in one turn of the cam."),
    "real_acceleration": (ACCELERATION, "Greatest magnitude of the elastic follower's acceleration."),
    "dynamic_factor": (NUMBER, "The real acceleration over the law's peak acceleration."),
    "residual_vibration": (LIFT, "Greatest amplitude of the vibration with which a dwell begins."),
    "lift_error": (LIFT, "Greatest distance of the elastic follower from its law."),
    "polydyne_correction": (LIFT, "Greatest difference between the cam's own lift and the law."),
    "impact_speed": (Quantity("{lift}/s"), "Greatest speed at which the roller meets a wall of the groove."),
    "impact_angle": (ANGLE, "The cam angle of that impact."),
    "impact_force": (FORCE, "Peak force of that impact, along the follower's travel."),
    "impact_torque": (TORQUE, "Peak torque of that impact, about the rocker's pivot."),
}

HARMONICS = range(1, 6)
MARGIN = 0.1
"""A harmonic of the shaft resonates within this share of the natural frequency."""

RATIOS = (0.1, MOST_VIBRATIONS)
"""The least and the most vibrations in a turn for which the response is solved."""

SWEEP = (0.5, 1.5)
"""The plotted speeds, as shares of the running speed."""


@dataclass(frozen=True, kw_only=True)
class Elastic(Spec):
    """The follower train as one mass on a spring."""

    natural_frequency: float = number(
        FREQUENCY, 0.1, 100_000, "The follower train's lowest natural frequency, with the cam held still."
    )
    decrement: float = number(
        NUMBER, 0.001, 3, "Logarithmic decrement of the train's free vibration.", default=0.3
    )
    polydyne: bool = flag(
        "Correct the cam, so that the follower keeps to the law at the running speed.", default=False
    )


def elastic_follower(
    builder: DesignBuilder, keys: Elastic, motion: Motion, speed: float, moving_mass: float, clearance: float
) -> Motion:
    """Record how the follower really moves at `speed` rpm, and return the motion to cut into the cam.

    `clearance` is the follower's play in units of lift. For a rocker that is degrees of swing, and
    `moving_mass` is in kg m^2 rather than kg.
    """
    _check_resonance(builder, keys.natural_frequency, speed)
    if clearance:
        _record_impact(builder, keys, motion, speed, moving_mass, clearance)
    ratio, damping = 60 * keys.natural_frequency / speed, damping_ratio(keys.decrement)
    builder.record("elastic", frequency_ratio=ratio)
    if not RATIOS[0] <= ratio <= RATIOS[1]:
        (builder.fails if keys.polydyne else builder.warns)(
            "vibration",
            f"The follower vibrates {builder.units.show(ratio, NUMBER)} times in a turn, and its response is "
            f"solved only from {RATIOS[0]} to {RATIOS[1]}. Check that load.elastic.natural_frequency is in "
            "Hz and load.speed in rpm, or remove load.elastic.",
        )
        return motion
    cut = _polydyne(builder, motion, speed, ratio, damping) if keys.polydyne else motion
    real, nominal = response(cut, ratio, damping), motion.peak(2)
    peak = float(abs(real.acceleration).max())
    builder.record(
        "elastic",
        real_acceleration=peak,
        dynamic_factor=peak / nominal if nominal else None,
        residual_vibration=real.residual,
        lift_error=float(abs(real.lift - motion(real.angles)[0]).max()),
    )
    builder.views.plots.append(lambda: _cycle_plots(motion, real) + _sweep_plots(cut, speed, ratio, damping))
    return cut


def _check_resonance(builder: DesignBuilder, frequency: float, speed: float) -> None:
    critical, natural = 60 * frequency, builder.units.show(frequency, FREQUENCY)
    for harmonic in HARMONICS:
        low, high = ((1 + side * MARGIN) * critical / harmonic for side in (-1, 1))
        if low * (1 + 1e-9) < speed < high * (1 - 1e-9):
            advice = builder.units.at_most("load.speed", (1 - MARGIN) * critical / HARMONICS[-1], SPEED)
            return builder.warns(
                "resonance",
                f"Harmonic {harmonic} of the shaft, "
                f"{builder.units.show(harmonic * speed / 60, FREQUENCY)}, is "
                f"within {100 * MARGIN:g} % of the follower's {natural}: it resonates from "
                f"{builder.units.show(low, SPEED)} to {builder.units.show(high, SPEED)}. To "
                f"stay under harmonics "
                f"1 to {HARMONICS[-1]}, set {advice}, or stiffen the follower to {_stiffer(builder, speed)}.",
            )
    if speed > critical:
        return builder.warns(
            "resonance",
            f"The shaft turns faster than the follower's {natural}, so the follower cannot keep up. "
            f"Lower load.speed, or stiffen the follower to {_stiffer(builder, speed)}.",
        )
    builder.passes(
        "resonance",
        f"Harmonics 1 to {HARMONICS[-1]} of the shaft are {100 * MARGIN:g} % or more from the follower's "
        f"{natural}.",
    )


def _stiffer(builder: DesignBuilder, speed: float) -> str:
    least = HARMONICS[-1] * speed / 60 / (1 - MARGIN)
    return builder.units.at_least("load.elastic.natural_frequency", least, FREQUENCY)


def _record_impact(
    builder: DesignBuilder, keys: Elastic, motion: Motion, speed: float, moving_mass: float, clearance: float
) -> None:
    """Record the roller's hardest impact on a wall of its groove.

    The wall is rigid, so the impulse m V goes into the follower's spring, whose force peaks at m V w, where w
    is the natural frequency in rad/s.
    """
    if landing := hardest_landing(motion, clearance):
        closing, swings = landing.value * speed * math.tau / 60, builder.units.angular_lift
        impulse = moving_mass * (math.radians(closing) if swings else closing / 1000)
        blow = impulse * math.tau * keys.natural_frequency
        builder.record(
            "elastic",
            impact_speed=closing,
            impact_angle=math.degrees(landing.angle),
            impact_force=None if swings or not blow else blow,
            impact_torque=blow if swings and blow else None,
        )


def _polydyne(builder: DesignBuilder, motion: Motion, speed: float, ratio: float, damping: float) -> Motion:
    """Correct the cam so that the elastic follower keeps to the law at `speed` rpm, and return its motion."""
    if jump := first_jump(motion):
        angle, order = jump
        builder.fails(
            "polydyne",
            f"The law's {DERIVATIVES[order][0]} jumps at {round(math.degrees(angle), 2):g} deg, so the "
            f"corrected cam would have a {'corner' if order == 3 else 'step'} there. Use a law whose jerk is "
            "continuous, such as polynomial-4567, or set load.elastic.polydyne = false.",
        )
        return motion
    cut = corrected(motion, ratio, damping)
    change = cut.greatest(lambda angles, values: abs(values[0] - motion(angles)[0])).value
    builder.record("elastic", polydyne_correction=change)
    builder.passes(
        "polydyne",
        f"The cam differs from the law by up to {builder.units.show(change, LIFT)}, so that "
        f"the follower keeps "
        f"to the law at {builder.units.show(speed, SPEED)}.",
    )
    _show_instead(builder, cut)
    return cut


def _show_instead(builder: DesignBuilder, cut: Motion) -> None:
    """Put the cam's own motion in place of the law's, in the table and the plots."""
    earlier, replaced = list(builder.views.plots), {name.capitalize() for name, _ in DERIVATIVES}
    builder.views.plots[:] = [lambda: [p for plots in earlier for p in plots() if p.title not in replaced]]
    show_motion(builder, cut)


def _cycle_plots(law: Motion, real: Response) -> list[Plot]:
    angle = Series("cam_angle", ANGLE, np.degrees(real.angles))
    lift, _, acceleration, _ = law(real.angles)
    lines = Series("follower", ACCELERATION, real.acceleration), Series("law", ACCELERATION, acceleration)
    error = Series("lift_error", LIFT, (real.lift - lift).round(7))
    return [Plot("Real acceleration", angle, lines), Plot("Lift error", angle, (error,))]


def _sweep_plots(cut: Motion, speed: float, ratio: float, damping: float) -> list[Plot]:
    """The same cam at other speeds. These include the strongest resonances, so that no peak is cut off."""
    resonant = ratio / np.arange(math.ceil(ratio / SWEEP[1]), math.floor(ratio / SWEEP[0]) + 1)[:40]
    shares = np.unique(np.r_[np.linspace(*SWEEP, 201 if ratio < 100 else 41), resonant].round(12))
    peaks, residuals = [], []
    for share in shares:
        real = response(cut, ratio / share, damping, density=32)
        peaks.append(abs(real.acceleration).max())
        residuals.append(real.residual)
    speeds = Series("speed", SPEED, speed * shares)
    lines = [Series("real_acceleration", ACCELERATION, np.array(peaks))]
    if None not in residuals:
        lines.append(Series("residual_vibration", LIFT, np.array(residuals)))
    return [Plot(f"{line.name.replace('_', ' ').capitalize()} over speed", speeds, (line,)) for line in lines]
