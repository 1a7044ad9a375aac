"""A measured gear's deviations, and the ISO 1328-1:2013 class that they reach."""

import math

import numpy as np

from ...analysis.gears.deviations import Deviations, Flanks, deviations
from ...geometry.arrays import Reals
from ...geometry.gears.tolerances import GRADES, flank_tolerances, outside_the_standard
from ...inputs.errors import InputError
from ...inputs.units import COUNT, LENGTH
from ...model.views import Dots, Plot, Series
from ..gears.grades import MICROMETRES
from .findings import Findings
from .nominal import NominalPart

SIDES = ("cw", "ccw")


def inspect_gear(
    found: Findings, part: NominalPart, flanks: Flanks, heights: Reals, grade: int | None, doubts: list[str]
) -> None:
    """Add a measured gear's deviations, their plots, and the check `grade`.

    `heights`, of shape (n,), are the points' Z in mm. `doubts` are reasons why the gear may be worse than
    measured, and turn a pass into a warning.
    """
    gear, held = flanks.gear, flanks.holds(found.feet)
    if not held.any():
        raise InputError("", f"No point lies on a flank of the {part.name}. Measure between root and tip.")
    errors = deviations(flanks, found.feet[held], found.errors[held], heights[held], part.apex)
    measured = {
        "pitch": _worst(abs(errors.pitch)),
        "total_pitch": _worst(np.array([_range(side) for side in errors.index.T])),
        "profile": _worst(errors.profile),
        "helix": _worst(errors.helix),
        "runout": _range(errors.runout),
    }
    measured = {name: 1000 * value for name, value in measured.items() if math.isfinite(value)}
    count = len(np.unique(flanks.numbers(found.feet[held])))
    found.record("flanks", count, COUNT, "How many flanks have points.")
    found.record("measurement_diameter", 2 * errors.radius, LENGTH, "Where pitch and runout are taken.")
    whole = errors.thickness[np.isfinite(errors.thickness)]
    if len(whole):
        found.record(
            "thickness_deviation",
            1000 * whole.mean(),
            MICROMETRES,
            "Mean normal tooth thickness, less the design's. It is not graded.",
        )
    found.record(
        "profile_slope_deviation",
        1000 * _worst(errors.slope),
        MICROMETRES,
        "f_Halpha of the worst flank. Positive has more material at the tip.",
    )
    found.record(
        "profile_form_deviation",
        1000 * _worst(errors.form),
        MICROMETRES,
        "f_falpha of the worst flank: the range about its slope.",
    )
    wall = part.working[0]
    width = wall.heights[1] - wall.heights[0]
    classes = {each: flank_tolerances(each, 2 * gear.radius, gear.module, width) for each in GRADES}
    limits = {name: getattr(classes[grade], name) for name in measured} if grade else {}
    reached = {}
    for name, value in measured.items():
        reached[name] = next((g for g in GRADES if value <= getattr(classes[g], name)), math.inf)
        found.record(f"{name}.deviation", value, MICROMETRES, "As measured.")
        found.record(f"{name}.tolerance", limits.get(name, math.nan), MICROMETRES, "Of the design's grade.")
        found.record(f"{name}.grade", reached[name], COUNT, "The finest class whose tolerance it keeps.")
    worst = max(reached.values(), default=math.nan)
    found.record("grade", worst, COUNT, "The ISO 1328-1:2013 class that all measured deviations keep.")
    if (
        missing := int((np.isnan(errors.index) | (np.isnan(errors.profile) & ("profile" in measured))).sum())
    ) > 0:
        doubts = [*doubts, f"{missing} of {2 * gear.teeth} flanks were not measured in full"]
    if "profile" not in measured:
        doubts = [*doubts, "no flank has three points over half its height, so the profile is not judged"]
    _judge(found, measured, limits, worst, grade, doubts, bool(outside_the_standard(gear, width)))
    found.details["flanks"] = _flank_rows(found, errors)
    found.plots += _plots(errors, limits)


def _judge(
    found: Findings,
    measured: dict[str, float],
    limits: dict[str, float],
    reached: float,
    grade: int | None,
    doubts: list[str],
    extrapolated: bool,
) -> None:
    if not measured:
        return found.check("grade", "warn", "The points are too few for a grade. Measure more flanks.")
    said = f"The gear reaches class {reached}" if reached in GRADES else f"The gear misses class {GRADES[-1]}"
    said += f" of ISO 1328-1:2013{', extrapolated to its size' * extrapolated}"
    said += f", and the design asks for {grade}." if grade else ". The design names no grade."
    over = [
        f"{name.replace('_', ' ')} {measured[name]:.1f} um against {limit:g}"
        for name, limit in limits.items()
        if measured[name] > limit
    ]
    if over:
        return found.check("grade", "fail", f"{said} Over the tolerance: {'; '.join(over)}.")
    said += "" if "helix" in measured else " The helix is not judged: that needs points at several heights."
    said += f" It may be worse: {'; '.join(doubts)}." if doubts else ""
    found.check("grade", "warn" if doubts or reached not in GRADES else "pass", said)


def _worst(values: Reals) -> float:
    """The value of greatest magnitude, or NaN if all are."""
    known = values[np.isfinite(values)]
    return float(known[abs(known).argmax()]) if len(known) else math.nan


def _range(values: Reals) -> float:
    known = values[np.isfinite(values)]
    return float(np.ptp(known)) if len(known) > 1 else math.nan


def _flank_rows(found: Findings, errors: Deviations) -> list[dict[str, object]]:
    """Each measured flank's deviations in micrometres."""
    columns = {
        "pitch": errors.pitch,
        "cumulative_pitch": errors.index,
        "profile": errors.profile,
        "profile_slope": errors.slope,
        "profile_form": errors.form,
        "helix": errors.helix,
    }
    rows = []
    for tooth, side in np.ndindex(errors.index.shape):
        values = {name: 1000 * float(column[tooth, side]) for name, column in columns.items()}
        if known := {name: found.shown(v, MICROMETRES) for name, v in values.items() if math.isfinite(v)}:
            rows.append({"tooth": tooth + 1, "side": SIDES[side], **known})
    return rows


def _plots(errors: Deviations, limits: dict[str, float]) -> list[Plot]:
    def steps(
        title: str, values: Reals, names: tuple[str, ...], levels: tuple[float, ...] = ()
    ) -> list[Plot]:
        """A level step for each tooth, so that one between unmeasured teeth still shows."""
        teeth = (np.arange(len(values))[:, None] + [0.5, 1.5]).ravel()
        lines = tuple(
            Series(name, MICROMETRES, 1000 * column.repeat(2))
            for name, column in zip(names, values.T, strict=True)
            if np.isfinite(column).any()
        )
        return [Plot(title, Series("tooth", COUNT, teeth), lines, levels)] if lines else []

    plots, names = [], tuple(f"{side}_flanks" for side in SIDES)
    for side, name in enumerate(SIDES):
        if traces := [trace for trace in errors.traces if trace.flank % 2 == side]:
            worst = max(traces, key=lambda trace: np.ptp(trace.errors))
            rolls, values = (np.concatenate(each) for each in list(zip(*traces, strict=True))[1:])
            middle = 500 * (worst.errors.max() + worst.errors.min())
            plots.append(
                Plot(
                    f"Profile, {name} flanks",
                    Series("length_of_roll", LENGTH, worst.rolls),
                    (Series(f"worst.tooth_{worst.flank // 2 + 1}", MICROMETRES, 1000 * worst.errors),),
                    tuple(middle + way * limits["profile"] / 2 for way in (-1, 1) if limits),
                    (Dots("all_teeth", rolls, 1000 * values),),
                )
            )
    pitch = (-limits["pitch"], limits["pitch"]) if "pitch" in limits else ()
    plots += steps("Single pitch", errors.pitch, names, pitch) + steps(
        "Cumulative pitch", errors.index, names
    )
    if np.isfinite(errors.runout).any():
        runout = (errors.runout - np.nanmean(errors.runout))[:, None]
        plots += steps("Runout, in the space after each tooth", runout, ("runout",))
    return plots + steps("Tooth thickness", errors.thickness[:, None], ("thickness",))
