"""The numbers in cells: their decimal marks, their groups of thousands and their units."""

import math
import re
from collections.abc import Sequence
from functools import lru_cache

from ..numerals import unit_factor
from ..parameters import shown
from .grid import Grid, Row

_NUMBER = re.compile(
    r"'?(?P<digits>[-+]?(?:(?:[1-9]\d{0,2}(?:[ ']\d{3})+|\d+)(?:[.,]\d+){0,4}\.?|\.\d+))"
    r"(?P<power>[eEdD][-+]?\d{1,3})? ?(?P<unit>[^\d\s.,+-]{1,12}\.?)?",
    re.ASCII,
)
FAULT = re.compile(r"#(?:[^\W_]|[/¡¿]){2,12}[!?]|#N/[AD]|#NV\b|#Н/Д|Err:\d")  # noqa: RUF001
"""What a spreadsheet shows for a formula that failed."""

_NO_VALUE = re.compile(r"(?i)[-+]?(?:nan|inf|infinity|n/?a|null|none|#{3,})")
DATE = re.compile(r"\d{1,4}([-./])\d\d?\1\d{2,4}\b|\d\d?[-. ]+[^\W\d]{3,4}\.?$|[^\W\d]{3,4}[-. ]+\d\d$")
_GROUPED = {mark: re.compile(rf"[-+]?[1-9]\d{{0,2}}(?:[{mark}]\d{{3}})+") for mark in ".,"}
_OTHER = {".": ",", ",": "."}
MARKS = {"point": ".", "comma": ","}

_PLAIN = str.maketrans(
    {0x2212: "-", 0x2013: "-", 0x2019: "'", 0x200B: "", 0x200E: "", 0x200F: ""}
    | dict.fromkeys((0xA0, 0x2007, 0x2009, 0x202F, 0x3000), " ")
    | {wide: chr(wide - 0xFEE0) for wide in range(0xFF01, 0xFF5F)}
)


def plain(text: str) -> str:
    """Replace typographic minus signs, spaces and full-width characters by their ASCII forms."""
    return text if text.isascii() else text.translate(_PLAIN)


@lru_cache(maxsize=1024)
def is_unit(word: str) -> bool:
    """Whether a word is a unit of length or angle. The letter o is not: it is likelier a mistyped zero."""
    return word.lower() != "o" and any(unit_factor(word, wanted) for wanted in ("mm", "deg"))


def is_number(cell: str) -> bool:
    found = _NUMBER.fullmatch(cell)
    return bool(found and (not found["unit"] or is_unit(found["unit"])))


def is_fault(cell: str) -> bool:
    """Whether the cell holds an error marker in place of a number, such as #DIV/0! or NaN."""
    return bool(FAULT.match(cell) or _NO_VALUE.fullmatch(cell))


def read_columns(
    grid: Grid, rows: Sequence[Row], columns: Sequence[int], decimal: str | None
) -> tuple[list[list[float]], list[list[str]], bool]:
    """Parse columns. Return their values, each value's unit suffix, and whether decimal commas were used."""
    parts = [[_parts(grid, row, column) for row in rows] for column in columns]
    shown_by = [{_proved_mark(*part[:2]) for part in column} - {""} for column in parts]
    values, commas = [], False
    for column, cells, own in zip(columns, parts, shown_by, strict=True):
        digits = [part[0] for part in cells]
        mark = MARKS[decimal] if decimal else _mark(grid, rows, digits, own or set().union(*shown_by))
        commas |= mark == ","
        found = [_value(part[0], part[1], mark) for part in cells]
        for row, value in zip(rows, found, strict=True):
            if not math.isfinite(value):
                how = f" with a decimal {decimal}" if decimal else ""
                raise grid.error(row.line, f"{shown(row.cell(column))} is not a number{how}. Correct it.")
        _refuse_day_counts(grid, rows, found)
        values.append(found)
    return values, [[part[2] for part in column] for column in parts], commas


def _parts(grid: Grid, row: Row, column: int) -> tuple[str, str, str]:
    """The digits with their sign and marks, the power of ten, and the unit."""
    cell = row.cell(column)
    found = _NUMBER.fullmatch(cell)
    if found and (not found["unit"] or is_unit(found["unit"])) and not (len(cell) > 5 and _is_date(cell)):
        power = "e" + found["power"][1:] if found["power"] else ""
        return found["digits"].replace(" ", "").replace("'", ""), power, found["unit"] or ""
    if not cell:
        problem = f"column {column + 1} of {shown(row.text)} is empty. Fill it in, or remove the row."
        problem += "" if grid.separator else " A formula has a value once Excel has saved it."
    elif FAULT.match(cell):
        problem = f"{shown(cell)} is a spreadsheet error. Fix its formula, and save the table again."
    elif DATE.match(cell):
        problem = f"{shown(cell)} looks like a date. {_RETYPE}"
    elif not any(map(is_number, row.cells)):
        problem = (
            f"{shown(row.text)} stands among the numbers. A file holds one table: remove any other, "
            "and put # before a note."
        )
    else:
        problem = f"{shown(cell)} is not a number. Correct it, or put # before a line that is not data."
    raise grid.error(row.line, problem)


_RETYPE = "A spreadsheet makes dates of numbers with the other decimal mark. Type the number again."


def _is_date(cell: str) -> bool:
    return cell.count(".") == 2 and bool(DATE.fullmatch(cell))


def _proved_mark(digits: str, power: str) -> str:
    """The decimal mark, if the number can be read in only one way."""
    place = max(digits.rfind("."), digits.rfind(","))
    if place < 0:
        return ""
    mark = digits[place]
    if power or not _GROUPED[mark].fullmatch(digits):
        return mark
    return _OTHER[mark] if digits.count(mark) > 1 else ""


def _mark(grid: Grid, rows: Sequence[Row], column: list[str], proved: set[str]) -> str:
    """The decimal mark of a column, or "" where each number shows its own. 1,234 shows none."""
    bare = [float(digits) for digits in column if digits.lstrip("+-").isdigit()]
    largest_bare = max(map(abs, bare), default=0)
    for row, digits in zip(rows, column, strict=True):
        mark = digits[-4:-3]
        if mark not in _OTHER or _proved_mark(digits, "") or proved == {mark}:
            continue
        # Whole numbers that climb through the hundreds to 1.234 are counted in thousands.
        climbs = 100 <= largest_bare < 1000 and len(digits.lstrip("+-")) == 5
        usual = mark == "." or grid.separator == ";"
        if climbs or not usual or (proved and mark not in proved):
            raise grid.error(
                row.line,
                f"{shown(digits)} could be {digits.replace(',', '.')} or {digits.replace(mark, '')}. "
                'Set decimal = "comma" or "point", whichever is the decimal mark of the file.',
            )
    used = {mark for mark in _OTHER if any(mark in digits for digits in column)}
    return used.pop() if len(used) == 1 else ""


def _value(digits: str, power: str, mark: str) -> float:
    """NaN where the marks make no sense."""
    mark = mark or _proved_mark(digits, power) or ("," if "," in digits else ".")
    whole, _, fraction = digits.partition(mark)
    if _OTHER[mark] in whole and _GROUPED[_OTHER[mark]].fullmatch(whole):
        whole = whole.replace(_OTHER[mark], "")
    try:
        return float(f"{whole}.{fraction}{power}")
    except ValueError:
        return math.nan


def _refuse_day_counts(grid: Grid, rows: Sequence[Row], values: list[float]) -> None:
    """Reject a value that looks like a spreadsheet's date serial number (days since 1900)."""
    days = [index for index, value in enumerate(values) if 30_000 < value < 60_000 and value.is_integer()]
    if days and len(days) == sum(abs(value) > 1000 for value in values) < len(values) / 2:
        problem = f"{values[days[0]]:g} is far from the other values, and may be a date. {_RETYPE}"
        raise grid.error(rows[days[0]].line, problem)
