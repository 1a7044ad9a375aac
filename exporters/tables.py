"""The motion table for servo drives, and any other table that a design offers."""

from collections.abc import Iterator, Sequence

import numpy as np

from ..geometry.arrays import Reals
from ..inputs.errors import InputError
from ..inputs.units import ANGLE
from ..model.design import Design
from ..model.limits import MOST_NUMBERS, over
from .files import File


def csv_bytes(header: Sequence[str], columns: Sequence[Reals]) -> bytes:
    """Angles have nine decimals, and the rest seven."""
    places = [9 if name.endswith("_deg") else 7 for name in header]
    row = ",".join(f"{{:.{count}f}}" for count in places)
    rounded = [
        (np.round(column, count) + 0.0).tolist() for column, count in zip(columns, places, strict=True)
    ]
    return "\n".join([",".join(header), *(row.format(*v) for v in zip(*rounded, strict=True)), ""]).encode()


def table_files(design: Design) -> Iterator[File]:
    if design.parts and not design.views.tables:
        raise InputError("formats", f"a {design.spec.kind} has no motion table. Leave out motion.")
    units, step = design.spec.unit_system, design.spec.output.table_step
    if step < 1:
        _check_sizes(design)
    for name, table in design.views.tables.items():
        columns = table(step)
        labels = [units.label(column.quantity).replace("/", "_per_").replace("^", "") for column in columns]
        header = [f"{column.name}_{label}".rstrip("_") for column, label in zip(columns, labels, strict=True)]
        content = csv_bytes(header, [column.values / units.scale(column.quantity) for column in columns])
        yield File(f"{name}.csv", content, f"The {name} table, every {step:g} deg")


def _check_sizes(design: Design) -> None:
    sizes = ((sum(len(c.values) for c in table(1)), name) for name, table in design.views.tables.items())
    at_one_degree, name = max(sizes, default=(0, ""))
    if (numbers := at_one_degree / design.spec.output.table_step) > MOST_NUMBERS:
        advice = design.spec.unit_system.at_least("output.table_step", at_one_degree / MOST_NUMBERS, ANGLE)
        problem = over(numbers, MOST_NUMBERS, f"numbers in the {name} table")
        raise InputError("output.table_step", f"{problem} Set {advice}.")
