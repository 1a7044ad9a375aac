"""The keys of a segment whose law is `table`."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ...inputs import files
from ...inputs.errors import InputError
from ...inputs.parameters import Number, choice, flag, number
from ...inputs.specs import Rows, Spec
from ...inputs.tables import keys as file_keys
from ...inputs.tables.limits import MOST_ROWS
from ...inputs.units import LIFT, NUMBER, Units

_ONLY = ("law", ("table",))


@dataclass(frozen=True, kw_only=True)
class Points(Rows):
    """Pairs of an angle and a lift."""

    def in_millimetres(self, value: Any, units: Units) -> Any:
        return tuple((angle, lift * units.scale(LIFT)) for angle, lift in value)


@dataclass(frozen=True, kw_only=True)
class TableKeys(Spec):
    """The keys of a segment whose law is `table`."""

    file: Path | None = files.file(
        "A table of angle and lift, beside the design file.", default=None, only=_ONLY
    )
    columns: tuple[str | int, ...] | None = file_keys.columns("angle and lift", only=_ONLY)
    decimal: str | None = file_keys.decimal(only=_ONLY)
    worksheet: str | None = file_keys.worksheet(only=_ONLY)
    points: tuple[tuple[float, float], ...] | None = Points(
        row=Rows(row=Number(least=-1e9, most=1e9, help=""), least=2, most=2, help=""),
        least=3,
        most=MOST_ROWS,
        help="The table itself, in place of a file: [[angle, lift], ...].",
        default=None,
        only=_ONLY,
    ).field()
    resolution: float | None = number(
        LIFT,
        1e-9,
        10,
        "The step to which the lifts are known, after lift_scale. By default it follows from their digits "
        "and their scatter.",
        default=None,
        only=_ONLY,
    )
    angle_scale: float | None = number(
        NUMBER,
        -1e6,
        1e6,
        "Turns the table's angles into cam degrees, in place of a unit that it names.",
        default=None,
        only=_ONLY,
    )
    lift_scale: float | None = number(
        NUMBER,
        -1e6,
        1e6,
        "Turns the table's lifts into the design's unit, in place of one that it names.",
        default=None,
        only=_ONLY,
    )
    mirror: bool = flag(
        "The table is half a lobe. The other half is its mirror image.", default=False, only=_ONLY
    )
    outliers: str = choice(
        ("drop", "keep"), "What to do with rows that look mistyped.", default="drop", only=_ONLY
    )


def validate_table(keys: TableKeys) -> None:
    if keys.file is None and keys.points is None:
        raise InputError("file", "is missing. Name a table of angle and lift, or give points.")
    if keys.file is not None and keys.points is not None:
        raise InputError("points", "cannot be given together with file. Remove one of them.")
    file_keys.validate_file_keys(keys)
    for key in ("angle_scale", "lift_scale"):
        if (scale := getattr(keys, key)) is not None and abs(scale) < 1e-9:
            raise InputError(key, "must not be zero.")
