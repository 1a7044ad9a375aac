"""The raw cells of a text file or a worksheet, as strings."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from ..errors import InputError
from .limits import MOST_CELLS, MOST_COLUMNS

SPACES = " "


class Row(NamedTuple):
    """A row's `line` number and `cells`. `text` is the whole line, for headers with another separator."""

    line: int
    cells: list[str]
    text: str

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


@dataclass
class Grid:
    """The rows that are not empty. `form` says how the file was read, and a worksheet has no `separator`."""

    name: str
    form: str
    separator: str = ""
    rows: list[Row] = field(default_factory=list)
    comments: list[Row] = field(default_factory=list)
    encoding_doubt: str = ""

    def fill(self, rows: Iterable[Row]) -> None:
        cells = 0
        for row in rows:
            cells += len(row.cells)
            if any(row.cells[MOST_COLUMNS:]):
                raise self.error(row.line, f"has more than the limit of {MOST_COLUMNS} columns.")
            if cells > MOST_CELLS:
                raise self.error(row.line, f"is past the limit of {MOST_CELLS} cells. Remove unused columns.")
            if any(row.cells):
                self.rows.append(row)

    def error(self, line: int, problem: str) -> InputError:
        return InputError(self.name, f"{'line' if self.separator else 'row'} {line}: {problem}")
