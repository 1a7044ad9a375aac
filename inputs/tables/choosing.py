"""Assigning columns to roles: by the design's `columns` key, else by the header, else by position."""

import re
from collections import Counter
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from ..errors import InputError
from ..numerals import unit_factor
from ..parameters import shown
from .block import KNOWN, Block
from .cells import is_number
from .grid import SPACES
from .headings import Heading, Role

_SAMPLE = 200


def choose(block: Block, roles: Sequence[Role], given: Sequence[str | int] | None) -> list[int]:
    """The column of each role, counted from 0. An optional role that the file lacks is left out."""
    if given:
        columns = [_given(block, each) for each in given]
        if len(set(columns)) < len(columns):
            raise InputError(block.grid.name, "columns names one column twice. Give each once.")
        return columns
    found: dict[Role, int] = {}
    for rank in (3, 2, 1):
        for role in (role for role in roles if role not in found):
            named = [c for c, heading in enumerate(block.headings) if heading.rank(role) == rank]
            named = [column for column in named if column not in found.values()]
            named = [c for c in named if c in block.numeric] or (named if rank == 3 else [])
            if len(named) > 1:
                raise _unclear(block, roles, f"has more than one column that could be the {role.name}")
            if named:
                found[role] = named[0]
    free = [column for column in block.numeric if column not in found.values()]
    if not block.headings:
        return _by_place(block, roles, free)
    free = [column for column in free if not _is_spoken_for(block, column)]
    for role in (role for role in roles if role not in found):
        missing = [each for each in roles if each not in found and not each.optional]
        suits = [column for column in free if unit_factor(block.heading(column).unit or "?", role.unit)]
        if role.optional:
            free = [column for column in free if block.heading(column).words != ("z",)]
            free = [column for column in free if column in suits or not block.heading(column).unit]
            if free and len(suits) != 1:
                raise _unclear(block, roles, f"has a column that may or may not be the {role.name}")
        elif len(suits) != 1 and len(free) != len(missing):
            raise _unclear(block, roles, f"has no column that is clearly the {role.name}")
        if free:
            found[role] = suits[0] if len(suits) == 1 else free[0]
            free.remove(found[role])
    return [found[role] for role in roles if role in found]


def refuse_split_numbers(block: Block, roles: Sequence[Role], sure: bool) -> None:
    """Raise InputError if the separator may also occur inside numbers, as with decimal commas.

    `sure` means that the decimal mark is known to be a point.
    """
    grid, rows = block.grid, block.rows
    if grid.separator not in (",", SPACES):
        return
    fix = "Separate the columns with semicolons or tabs"
    if grid.separator == "," and not sure and not any("." in row.text or '"' in row.text for row in rows):
        named = max((c + 1 for c, heading in enumerate(block.headings) if heading.text), default=len(roles))
        extra = [row for row in rows if any(map(is_number, row.cells[named:]))]
        padded = (row for row in rows if any(re.fullmatch(r"0\d+", cell) for cell in row.cells[1:]))
        if row := next(padded, None) if len(block.numeric) > 2 and not extra else next(iter(extra), None):
            problem = f"{shown(row.text)} may have commas both in the numbers and between them."
            raise grid.error(row.line, f'{problem} {fix}, or set decimal = "point" if all are whole.')
    width = Counter(len(row.cells) for row in rows).most_common(1)[0][0]
    usual = next(row for row in rows if len(row.cells) == width)
    for row in rows:
        longer = len(row.cells) > width and is_number(row.cells[width]) and width - 1 in block.numeric
        shorter = grid.separator == SPACES and 1 < len(row.cells) <= block.numeric[-1]
        if (longer or shorter) and is_number(row.cells[0]):
            problem = f"{shown(row.text)} has {len(row.cells)} cells, but line {usual.line} has {width}."
            raise grid.error(
                row.line, f"{problem} Correct it. {fix} if cells are empty or numbers have gaps."
            )


def _given(block: Block, wanted: str | int) -> int:
    if isinstance(wanted, int):
        if not any(row.cell(wanted - 1) for row in block.rows):
            raise InputError(block.grid.name, f"has nothing in column {wanted}. It has {_listed(block)}.")
        return wanted - 1
    typed, headings = Heading.of(wanted), list(enumerate(block.headings))
    found = [c for c, heading in headings if heading.text.casefold().split() == wanted.casefold().split()]
    found = found or [
        c
        for c, heading in headings
        if heading.words == typed.words != () and typed.unit in ("", heading.unit)
    ]
    if len(found) != 1:
        problem = f"has {'more than one' if found else 'no'} column {shown(wanted)}. It has {_listed(block)}."
        raise InputError(block.grid.name, f"{problem} Give one of these names or numbers in columns.")
    return found[0]


def _is_spoken_for(block: Block, column: int) -> bool:
    """Whether the heading says that the column is something else than is wanted."""
    heading = block.heading(column)
    counts = heading.is_counter and len(block.numeric) > 2 and _counts(_leading(block, column))
    return counts or heading.is_aside or any(heading.rank(role) == 3 for role in KNOWN)


def _by_place(block: Block, roles: Sequence[Role], free: list[int]) -> list[int]:
    needed = sum(not role.optional for role in roles)
    if len(free) > needed and not (block.counted and len(free) == 5):  # which is a TBL file
        first, second, *others = (_leading(block, column) for column in free)
        steps = np.diff(second)
        steady = len(steps) and max(np.mean(steps > 0), np.mean(steps < 0)) > 0.9
        even = steady and np.mean(abs(steps - np.median(steps)) <= 0.5 * abs(np.median(steps))) > 0.9
        if _counts(first) and (roles[0].name != "angle" or even):
            raise _unclear(block, roles, "has a first column that may only number the rows", skip=1)
        if any(len(first) > 3 and np.array_equal(np.diff(each), np.diff(first)) for each in others):
            raise _unclear(block, roles, "may hold two tables side by side")
        if len(roles) > needed and len(others) > 1:
            raise _unclear(block, roles, f"has a column that may or may not be the {roles[-1].name}")
        if len({row.cell(free[needed]) for row in block.rows}) == 1:  # the Z of points in a plane
            return free[:needed]
    return free[: len(roles)]


def _leading(block: Block, column: int) -> NDArray[np.float64]:
    """The column's first values, roughly read."""
    found = (
        re.match(r"-?\d{1,15}(?:[.,]\d+)?(?:[eE][-+]?\d\d?)?", row.cell(column))
        for row in block.rows[:_SAMPLE]
    )
    return np.array([float(each[0].replace(",", ".")) for each in found if each])


def _counts(values: NDArray[np.float64]) -> bool:
    return len(values) > 2 and values[0] in (0, 1) and bool(np.mean(np.diff(values) == 1) > 0.9)


def _listed(block: Block) -> str:
    columns = sorted({*block.numeric, *(c for c, heading in enumerate(block.headings) if heading.text)})[:12]
    return ", ".join(f"{c + 1} ({shown(block.heading(c).text or block.rows[0].cell(c))})" for c in columns)


def _unclear(block: Block, roles: Sequence[Role], problem: str, skip: int = 0) -> InputError:
    example = [column + 1 for column in block.numeric[skip : skip + 2]]
    names = " and ".join(role.name for role in roles if not role.optional)
    return block.grid.error(
        block.rows[0].line,
        f"the table {problem}. Its columns are {_listed(block)}. "
        f"Say which are {names}, as in columns = {example}.",
    )
