"""The figures and plots of a shaft's response to unbalance."""

import math

import numpy as np

from ...analysis.shafts.bending import Beam, Bending
from ...analysis.shafts.propping import Range, best_damper
from ...analysis.shafts.unbalance import Whirl
from ...inputs.parameters import Auto
from ...inputs.units import LENGTH, SPEED
from ...model.builder import DesignBuilder
from ...model.views import Plot, Series
from .keys import LEAST_DAMPING, MOST_DAMPING, SOFTEST, STIFFEST, TrialDamper
from .vibration import SMALL, TRUSTED, with_bearing

RPM = math.tau / 60


def record_whirl(
    builder: DesignBuilder, whirl: Whirl, speed: float, load: float, trial: TrialDamper | None
) -> None:
    """Record, check and plot the response to unbalance up to `speed` rpm, under the axial `load` in N.

    With `trial`, also search for the damper that leaves the least whirl.
    """
    beam, top, units = whirl.bending.beam, speed * RPM, builder.units
    if speed > (fastest := 60 * whirl.bending.frequencies[TRUSTED - 1]):
        advice = units.at_most("speed", fastest, SPEED)
        builder.warns("whirl", f"The whirl is not worked out above bending mode {TRUSTED}. Use {advice}.")
        return
    omega, radii = whirl.sweep(top)
    builder.record(amplitude=radii[-1], peak_amplitude=radii.max(), peak_speed=omega[radii.argmax()] / RPM)
    if radii.max() > SMALL * beam.rotor.length:
        builder.warns(
            "whirl",
            f"The shaft whirls by {units.show(radii.max())}, over {SMALL:.0%} of its length, which is beyond "
            "linear theory. Reduce the eccentricity, or add a support with damping.",
        )

    def plots() -> list[Plot]:
        speeds, greatest = whirl.sweep(1.5 * top)
        shape = Series("amplitude", LENGTH, whirl.radii(np.array([top]))[0])
        return [
            Plot(
                "Response to unbalance",
                Series("speed", SPEED, speeds / RPM),
                (Series("amplitude", LENGTH, greatest),),
            ),
            Plot("Whirl at the running speed", Series("place", LENGTH, beam.stations), (shape,)),
        ]

    builder.views.plots.append(plots)
    if trial:
        _record_damper(builder, whirl, top, load, trial)


def _record_damper(builder: DesignBuilder, whirl: Whirl, top: float, load: float, trial: TrialDamper) -> None:
    beam, natural = whirl.bending.beam, 1 / whirl.periods[0]
    usual = beam.masses.sum() * natural
    springs = _range(trial.stiffness, usual * natural, SOFTEST, STIFFEST)
    dampers = _range(trial.damping, usual, LEAST_DAMPING, MOST_DAMPING)
    best = best_damper(whirl, top, springs, dampers)
    damped = Whirl(Bending(Beam(with_bearing(beam.rotor, best)), load), whirl.damping_ratio)
    peak = damped.sweep(top)[1].max()
    builder.record(
        "best_damper", at=best.at, stiffness=best.stiffness, damping=best.damping, peak_amplitude=peak
    )
    found = ((best.stiffness, springs), (best.damping, dampers))
    if any(low < high < 1.05 * value for value, (low, high) in found):
        builder.warns(
            "trial_damper",
            "The search ended at the stiffest support that it tries, so a plain bearing at "
            f"{builder.units.show(best.at)} may serve better. Add one, or give the stiffness and damping.",
        )


def _range(given: float | Auto, usual: float, least: float, most: float) -> Range:
    """The value that is given, or a hundredth to a hundred times the shaft's own, within the key's range."""
    low, high = np.clip([usual / 100, usual * 100], least, most)
    return (low, high) if isinstance(given, str) else (given, given)
