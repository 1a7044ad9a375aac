"""The file of measured points."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from ...geometry.arrays import Points, Reals
from ...inputs.errors import InputError, suggestion, within
from ...inputs.parameters import LONGEST, choice
from ...inputs.specs import Spec, parameters
from ...inputs.tables import NumberTable, headings, keys as file_keys, read_table
from ...inputs.units import Units

FEWEST_POINTS = 8

Z = headings.Role("z", "z", optional=True)


@dataclass(frozen=True, kw_only=True)
class PointKeys(Spec):
    """How to read the file. The command takes these as `--set points.KEY=VALUE`."""

    columns: tuple[str | int, ...] | None = file_keys.columns("the coordinates", most=3)
    coordinates: str | None = choice(("cartesian", "polar"), "By default the header tells.", default=None)
    decimal: str | None = file_keys.decimal()
    worksheet: str | None = file_keys.worksheet()


@dataclass(frozen=True, kw_only=True)
class _PointFile(PointKeys):
    file: Path


def read_points(path: Path, settings: Mapping[str, Any], units: Units) -> tuple[NumberTable, Points, Reals]:
    """The table, its points and their heights in mm. Without a column for Z, the heights are 0."""
    if not path.is_file():
        raise InputError(str(path), "is not a file. Give the table of measured points.")
    known, given = parameters(PointKeys), {}
    for key, value in settings.items():
        with within(f"points.{key}"):
            if key not in known:
                raise InputError("", f"is not a key. {suggestion(key, known)}")
            given[key] = known[key].parse(value, units)
    keys, unit = _PointFile(file=path, **given), units.label()
    x, y, z, radius = (role.measured_in(unit) for role in (headings.X, headings.Y, Z, headings.RADIUS))
    forms = {"cartesian": (x, y), "polar": (headings.ANGLE, radius)}
    planes = [forms[keys.coordinates]] if keys.coordinates else list(forms.values())
    # Each form comes twice, since a header chooses a form only by naming all of its columns.
    sets = [roles for plane in planes for roles in ((*plane, z), plane)]
    try:
        table, which = read_table(keys, *sets)
    except InputError as error:
        if not any(f"{key} = " in error.problem for key in known):
            raise
        third = " A third column is Z." * ("columns = " in error.problem)
        raise InputError(error.key, f'{error.problem}{third} Pass it as --set "points.KEY=VALUE".') from None
    values, scale = table.values, units.scale()
    if (large := abs(values).max(axis=1) * scale > LONGEST).any():
        raise table.error(int(large.argmax()), "has a coordinate that is too large. Check it and its unit.")
    first, second = values.T[:2]
    points = scale * (first + 1j * second if sets[which][0] is x else second * np.exp(1j * np.radians(first)))
    if (count := len(np.unique(points))) < FEWEST_POINTS:
        raise InputError(table.name, f"has only {count} distinct points. Measure {FEWEST_POINTS} or more.")
    return table, points, scale * values[:, 2] if values.shape[1] > 2 else np.zeros(len(points))
