"""Finding the data rows and the header in a grid of cells."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

from ..errors import InputError
from ..parameters import shown
from .cells import DATE, is_fault, is_number
from .delimited import SEPARATORS, split
from .grid import SPACES, Grid, Row
from .headings import ANGLE, LIFT, RADIUS, Heading, Role, X, Y

KNOWN = (ANGLE, LIFT, X, Y, RADIUS)

_SAMPLE = 500
_HEADER_LINES = 6
_COUNT = re.compile(r"(?i)(?:n[\s=:;,|]*)?([1-9]\d{0,8})[\s;,|]*")
_DIGITS = re.compile(r"[-+]?[.,]?\d")


@dataclass(frozen=True)
class Block:
    """A table's data `rows`, its `numeric` columns (from 0), their `headings`, and other text as `notes`.

    `counted` is true if a line above the data states the number of rows.
    """

    grid: Grid
    rows: list[Row]
    numeric: list[int]
    headings: list[Heading]
    notes: list[Row]
    counted: bool

    def heading(self, column: int) -> Heading:
        return self.headings[column] if column < len(self.headings) else Heading()

    def names(self, role: Role) -> bool:
        return any(heading.rank(role) for heading in self.headings)


def find_block(grid: Grid) -> Block:
    """Split a grid into header, data and notes. Raises InputError if it has no rows of numbers."""
    rows = grid.rows
    numeric, width = _numeric_columns(grid)
    data = [index for index, row in enumerate(rows) if _is_data(row, numeric)]
    if not data:
        raise InputError(grid.name, "has no rows that start with a number. Remove any labels from the rows.")
    first, third, headed = data[0], data[:3][-1], False
    # A line or two of settings may stand above a header. Below it, every number is data.
    for index in range(max(third - 2 * _HEADER_LINES, 0), third):
        cells = _aligned(rows[index], grid, numeric, width)
        if cells and _names_columns(cells):
            below = range(index + 1, third + 1)
            first = next(each for each in below if each in data[:3] or _has_number(rows[each], numeric))
            headed = True
            break
    if first < data[-1] and _COUNT.fullmatch(text := rows[first].text) and not (headed and text[0].isdigit()):
        first += 1
    above, body = rows[:first], rows[first : data[-1] + 1]
    counts = [row for row in above[-_HEADER_LINES:] if _COUNT.fullmatch(row.text)]
    counts = [row for row in counts if row is above[-1] or not row.text[0].isdigit()]
    for row in counts:
        stated = int(re.sub(r"\D", "", row.text))
        if len(body) not in (stated, stated + 1):  # some programs count the steps
            problem = f"{shown(row.text)} promises {stated} rows, but {len(body)} follow."
            raise grid.error(row.line, f"{problem} Correct it, or find the rows that are missing.")
    titles = [row for row in above if row not in counts]
    titles = sorted(titles + [row for row in grid.comments if row.line < body[0].line])
    headings, used = _header(titles[-_HEADER_LINES:], grid, numeric, width)
    notes = [row for row in titles[-_SAMPLE:] if row not in used] + rows[data[-1] + 1 :][:_SAMPLE]
    return Block(grid, body, numeric, headings, notes, bool(counts))


def _numeric_columns(grid: Grid) -> tuple[list[int], int]:
    """The columns that hold a number in most rows, and the usual count of cells in such a row."""
    sample = grid.rows[:: len(grid.rows) // _SAMPLE + 1]
    found = [([place for place, cell in enumerate(row.cells) if is_number(cell)], row) for row in sample]
    full = [(places, row) for places, row in found if len(places) > 1]
    if not full:
        example = next((row for row in sample if any(map(_DIGITS.match, row.cells))), None)
        if example is None:
            raise InputError(grid.name, "has no rows of numbers.")
        fix = "Give each row two, separated by a comma, a semicolon, a tab or spaces."
        raise grid.error(example.line, f"{shown(example.text)} has fewer than two numbers. {fix}")
    counts = Counter(place for places, _ in full for place in places)
    # A column in which a spreadsheet made dates of most numbers must still be read, and be refused.
    numeric = {place for place, count in counts.items() if 2 * count > len(full)}
    numeric |= {place for place, _ in counts.most_common(2)}
    return sorted(numeric), Counter(len(row.cells) for _, row in full).most_common(1)[0][0]


def _has_number(row: Row, numeric: Sequence[int]) -> bool:
    return any(is_number(row.cell(column)) for column in numeric)


def _is_data(row: Row, numeric: Sequence[int]) -> bool:
    """Whether the row is data, sound or not, rather than a title, a date or a labelled sum."""
    lead = row.cell(numeric[0])
    if lead.replace(".", "", 1).isdigit() or is_fault(lead):
        return True
    if re.search(r"[^\W\d]{3}|[:=]", lead) and not re.search(r"\d", lead):
        return False
    cells = [row.cell(column) for column in numeric]
    if DATE.match(lead) and not any(map(is_number, cells)):
        return False
    return any(_DIGITS.match(cell) or is_fault(cell) for cell in cells)


def _names_columns(cells: list[str]) -> bool:
    """Whether two cells are names that are known, or units."""
    headings = map(Heading.of, cells)
    return sum(bool(each.unit or any(each.rank(role) for role in KNOWN)) for each in headings) > 1


def _aligned(row: Row, grid: Grid, numeric: Sequence[int], width: int) -> list[str] | None:
    """The line's cells, if they can be the headings of the columns."""
    ways = [row.cells] if row.cells else []
    for text in (row.text.lstrip("#/%!*; "), row.text) if grid.separator else ():
        ways += [split(text, separator) for separator in (grid.separator, *SEPARATORS)]
        ways += [re.split(r"\s{2,}", text), re.split(r"(?<=[)\]])\s+", text), _at_units(text)]
    for cells in ways:
        own = cells is row.cells and grid.separator != SPACES
        names = [cells[column] for column in numeric if column < len(cells)]
        if any(map(_DIGITS.match, names)) or (not own and cells and re.fullmatch("%+|;+", cells[0])):
            continue
        if own and (sum(map(bool, names)) > 1 or (len(cells) > 1 and _is_units(cells))):
            return cells
        if any("=" in cell or len(cell.split()) > 6 for cell in cells):
            continue  # a sentence
        title = width == 2 and grid.separator == SPACES and Heading.of(row.cell(0)).rank(LIFT)  # Lift table
        if len(cells) == width and (
            _names_columns(cells) or (cells is row.cells and all(names) and not title)
        ):
            return cells
    return None


def _at_units(text: str) -> list[str]:
    """Words parted after each unit, as in: angle deg lift mm."""
    cells = [""]
    for word in text.split():
        cells[-1] = f"{cells[-1]} {word}".strip()
        if word != "in" and Heading.of(word).unit:
            cells.append("")
    return cells if cells[-1] else cells[:-1]


def _is_units(cells: list[str]) -> bool:
    headings = [Heading.of(cell) for cell in cells]
    return all(each.unit or not each.words for each in headings) and not any(
        each.rank(role) for each in headings for role in KNOWN
    )


def _header(lines: list[Row], grid: Grid, numeric: list[int], width: int) -> tuple[list[Heading], list[Row]]:
    """The lowest line of known names, or else of any, joined with the lines of units below it."""
    found = [(row, cells) for row in lines if (cells := _aligned(row, grid, numeric, width))]
    named = [index for index, (_, cells) in enumerate(found) if not _is_units(cells)]
    known = [index for index in named if _names_columns(found[index][1])]
    found = found[(known or named or [0])[-1] :]
    found = found[:1] + [(row, cells) for row, cells in found[1:] if row.cells or _is_units(cells)]
    headings = []
    for column in range(max((len(cells) for _, cells in found), default=0)):
        parts = [cells[column] if column < len(cells) else "" for _, cells in found]
        name, whole = Heading.of(parts[0]), Heading.of(" ".join(part for part in parts if part.strip("-")))
        headings.append(Heading(whole.text, name.words, whole.unit or name.unit))
    if any(heading.words[-1:] in (("ex",), ("out",)) for heading in headings):  # so "in" is the intake
        headings = [replace(h, unit="") if h.text.lower().endswith("in") else h for h in headings]
    return headings, [row for row, _ in found]
