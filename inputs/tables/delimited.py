"""Reading delimited text files: comments, quotes, and detecting the column separator."""

import csv
import re
from collections.abc import Iterator
from pathlib import Path

from ..errors import InputError
from ..text import read_text
from .brackets import Lines, without_brackets
from .cells import FAULT, is_number, is_unit, plain
from .grid import SPACES, Grid, Row
from .limits import LARGEST_FILE, LONGEST_LINE, MOST_ROWS

SEPARATORS = {"\t": "tabs", ";": "semicolons", "|": "bars", SPACES: "spaces", ",": "commas"}
"""If two separators fit a file equally well, the earlier is chosen."""

_SAMPLE = 300
_COMMENT = re.compile(r"#+|//+|%+|!+|\*+(?!\d)")
_NOT_COMMENT = re.compile(rf"{FAULT.pattern}|#{{3,}}[\t;|,][-+#\d]")
_REMARK = re.compile(r"(?<=[\d ])(?:#|//)")
_RULE = re.compile(r"(?=.*(?:---|===|___))[-=_+|:~\s]+|```\w*|sep=.?[;,]*")
_OPEN_QUOTE = re.compile(r'(?:^|[\t;|,])"[^"\t;|,][^"]*$')
_TWO_NUMBERS = re.compile(r'[-+"\d.]+[\t;|, ]+[-+"]*\d')
_WORD = re.compile(r'"[^"]*"(?!\S)|\S+')


def text_grid(path: Path) -> Grid:
    text, encoding, doubt = read_text(path, LARGEST_FILE)
    too_long = InputError(path.name, f"has more than the limit of {MOST_ROWS} lines. Use fewer rows.")
    if text.count("\n") > MOST_ROWS or max(map(text.count, "([{")) > 3 * MOST_ROWS:
        raise too_long
    numbered = without_brackets(path.name, list(enumerate(plain(text).split("\n"), 1)))
    if len(numbered) > MOST_ROWS + 1:
        raise too_long
    grid, lines = Grid(path.name, "", SPACES, encoding_doubt=doubt), []
    for number, line in _whole_lines(grid, numbered):
        start = line.strip()
        if _COMMENT.match(start) and not _NOT_COMMENT.match(start):
            grid.comments.append(Row(number, [], start))
        elif start and not _RULE.fullmatch(start):
            lines.append((number, _without_remark(line)))
    grid.separator = _separator([line for _, line in lines[:: len(lines) // _SAMPLE + 1]])
    grid.form = f"{encoding} text separated by {SEPARATORS[grid.separator]}"
    grid.fill(Row(number, split(line, grid.separator), line.strip()) for number, line in lines)
    return grid


def split(line: str, separator: str) -> list[str]:
    """The cells of a line, without quotes or padding. A unit stays with what it follows."""
    if separator == SPACES:
        cells: list[str] = []
        for word in _WORD.findall(line):
            if cells and not word[0].isdigit() and _belongs(word, cells[-1]):
                cells[-1] += f" {word}"
            else:
                cells.append(word[1:-1].strip() if len(word) > 1 and word[0] == word[-1] == '"' else word)
        return cells
    if separator == "|":
        line = line.strip().removeprefix("|")
    quoted = '"' in line
    cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True)) if quoted else []
    return [cell.strip() for cell in cells or line.split(separator)]


def _belongs(word: str, before: str) -> bool:
    if word[0] in "([":
        return before[-1:] not in (")", "]") and not is_unit(before)
    return is_unit(word) and (before[-1:].isdigit() or before[-1:] == ",")


def _whole_lines(grid: Grid, numbered: Lines) -> Iterator[tuple[int, str]]:
    """Each line with its number. A quoted cell may run over a few, as a header does that Excel wraps."""
    lines = [line for _, line in numbered]
    if max(map(len, lines)) > LONGEST_LINE:
        number = next(number for number, line in numbered if len(line) > LONGEST_LINE)
        raise grid.error(
            number, f"is longer than the limit of {LONGEST_LINE} characters. Give each row a line."
        )
    index = 0
    while index < len(lines):
        line, taken = lines[index], 1
        if line.count('"') % 2 and _OPEN_QUOTE.search(line):
            for more, following in enumerate(lines[index + 1 : index + 6], 2):
                if _TWO_NUMBERS.match(following.lstrip()):
                    break
                if following.count('"') % 2:
                    line, taken = " ".join(lines[index : index + more]), more
                    break
        yield numbered[index][0], line
        index += taken


def _without_remark(line: str) -> str:
    found = _REMARK.search(line) if "#" in line or "//" in line else None
    if found and _TWO_NUMBERS.match(line.lstrip()) and not FAULT.match(line, found.start()):
        return line[: found.start()]
    return line


def _separator(sample: list[str]) -> str:
    """Return the separator that splits the most lines into two or more numbers."""

    def rows(separator: str) -> list[list[str]]:
        parted = (split(line, separator) for line in sample if separator in line or separator == SPACES)
        return [cells for cells in parted if sum(map(is_number, cells)) > 1 and "," not in cells]

    found = {separator: rows(separator) for separator in SEPARATORS}
    best = max(found, key=lambda separator: len(found[separator]))
    if not found[best]:
        return max(SEPARATORS, key=lambda sign: sum(sign in line for line in sample) * (sign != SPACES))
    if best == "\t":
        # Runs of tabs that only line the numbers up leave empty cells in changing places.
        places = {tuple(place for place, cell in enumerate(cells) if cell) for cells in found[best]}
        if len(places) > 1 and len(set(map(len, places))) == 1:
            return SPACES
    return best
