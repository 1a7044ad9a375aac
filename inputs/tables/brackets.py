"""Rows in brackets, as they are pasted from Python, JSON, MATLAB, C or Lisp."""

import re

from ..errors import InputError

Lines = list[tuple[int, str]]
"""Each line's number, and its text."""

MOST_CELLS = 12
"""A longer row in brackets is more likely a whole column."""

_LEAD = re.compile(
    r"\s*(?:\((?:setq|define|defvar|defparameter) \S+|[^=(){}]{1,80}=)?"
    r"\s*(?:[\w.]{0,20}(?:array|list))?['`#]?"
    r"(?=[(\[{])"
)
_OPENS_ROWS = re.compile(r"(?:[(\[{\s']|list\b|cons\b)*(?:$|[-+.\d\"%#])")
_BRACKET = re.compile(r"([][(){}])")
_REMARK = re.compile(r"(?:#(?![(\w])|%|//|(?<=\))\s*;).*")
_WRAPPED = re.compile(r"\b(?:np|numpy)\.(?:float|int)\d*\(([^()]*)\)")
_SYNTAX = re.compile(r"^(?:list|cons)\b|dtype=[\w.]+|(?<=[\d;,] )\.\.\.$")
_SIMPLE_ROW = re.compile(r"\s*[(\[{]\s*([-+\d.eE]+[,;\s]+[-+\d.eE]+)\s*[)\]}],?\s*")
_NUMBER = re.compile(r"[-+]?\.?\d")


def without_brackets(name: str, lines: Lines) -> Lines:
    """Rewrite bracketed rows as plain lines, each with the number of the line where it starts.

    Each innermost pair of brackets is a row. A file with only one pair is a matrix, whose rows end at
    semicolons and line ends. A file whose numbers are mostly outside brackets is returned unchanged.
    """
    if not any(_start(line) is not None for _, line in lines if "(" in line or "[" in line or "{" in line):
        return lines
    outside, groups = _groups(lines)
    matrix = sum(any(_NUMBER.match(text) for _, text in group) for group in groups) == 1
    rows: Lines = []
    for group in filter(None, groups):
        if matrix:
            group = [(n, part.strip()) for n, text in group for part in text.split(";") if part.strip()]
        if len(group) > 1 and not any(re.search(r"[\s,;]", text) for _, text in group):
            group = [(group[0][0], ", ".join(text for _, text in group))]  # JSON, with a line for each number
        rows += group
    inside = sum(bool(_NUMBER.match(text)) for _, text in rows)
    if inside <= sum(bool(_NUMBER.match(line.lstrip())) for _, line in outside):
        return lines
    wrapped = [group for group in groups if len(group) > 1 and re.search(r"\d[\s,]+[-+.\d]", group[0][1])]
    wide = ((n, text) for n, text in rows if len(text) > 2 * MOST_CELLS)
    long = [n for n, text in wide if _NUMBER.match(text) and len(re.split(r"[\s,;]+", text)) > MOST_CELLS]
    if long or (len(wrapped) > 1 and not matrix):
        raise InputError(
            name,
            f"line {long[0] if long else wrapped[0][0][0]}: has a list that is longer than a row. "
            "Put each row in brackets of its own, as in [10, 0.25], or on a line of its own.",
        )
    return sorted(outside + rows, key=lambda row: row[0])


def _start(line: str) -> int | None:
    """Where the brackets begin, if the line opens a row or a list of rows."""
    lead = _LEAD.match(line)
    return lead.end() if lead and _OPENS_ROWS.match(_WRAPPED.sub(r"\1", line[lead.end() :][:200])) else None


def _groups(lines: Lines) -> tuple[Lines, list[Lines]]:
    """The lines outside all brackets, and the pieces of text between each bracket and the next."""
    outside: Lines = []
    groups: list[Lines] = [[]]
    depth = 0
    for number, line in lines:
        if simple := _SIMPLE_ROW.fullmatch(line):  # the usual line, for speed
            groups += [[(number, simple[1])], []]
            continue
        start = 0 if depth else _start(line)
        if start is None or line.lstrip().startswith(";"):
            outside += [(number, line)] * bool(line.strip(")]}; \t"))
            continue
        for piece in _BRACKET.split(_REMARK.sub("", _WRAPPED.sub(r"\1", line[start:]))):
            if _BRACKET.fullmatch(piece):
                depth = depth + 1 if piece in "([{" else max(depth - 1, 0)
                groups += [[]] * bool(groups[-1])
            elif text := _SYNTAX.sub("", piece.strip()).replace(" . ", " ").strip(" \t,;'"):
                groups[-1].append((number, text))
    return outside, groups
