"""How well the table law finds a known law's peak acceleration: `python -m benchmarks.lift_tables`."""

from typing import Any

import numpy as np

import camcog

from .tables import table

LAWS = ("cycloidal", "harmonic", "polynomial-345", "modified-sine", "modified-trapezoid", "parabolic")
TABLES = ((1, 0.0), (10, 0.0), (5, 0.02), (10, 0.02))
"""The degrees between rows, and their scatter in millimetres."""


def cam(motion: list[dict[str, Any]]) -> camcog.Design:
    keys: dict[str, Any] = {"follower": {"tip": "knife"}, "motion": motion}
    return camcog.DiscCam(thickness=10, base_radius=40, **keys).generate()


def error(law: str, step: int, scatter: float) -> float:
    """The median error of the peak, as a share of the true one."""
    dwell = {"law": "dwell", "angle": 60}
    true = cam([{"law": law, "angle": 120, "to": 10}, dwell, {"law": law, "angle": 120, "to": 0}, dwell])
    angles, lifts = (column.values[:-1] for column in true.views.tables["motion"](step)[:2])
    errors = []
    for seed in range(9 if scatter else 1):
        read = (lifts + np.random.default_rng(seed).normal(0, scatter, len(lifts))).round(2 if scatter else 3)
        found = cam([{"law": "table", "angle": 360, "points": np.c_[angles, read]}])
        errors.append(abs(found.figures["peak_acceleration"] / true.figures["peak_acceleration"] - 1))
    return float(np.median(errors))


if __name__ == "__main__":
    headings = [f"Every {step}°, {'scattered' if scatter else 'to 0.001 mm'}" for step, scatter in TABLES]
    rows = ([f"`{law}`", *(f"{100 * error(law, *each):.1f} %" for each in TABLES)] for law in LAWS)
    print(table(["Law in the table", *headings], rows))
