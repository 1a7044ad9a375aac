"""Formatting figures, checks and file lists for the terminal."""

import shutil
import sys
import textwrap
from collections.abc import Sequence
from pathlib import Path

from ..exporters.files import File
from ..model.design import Design, figure_blocks


def columns(rows: Sequence[Sequence[str]], align: str) -> list[str]:
    """Indented lines of a table. `align` holds < or > for each column."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [
        "  " + "  ".join(f"{c:{a}{w}}" for c, a, w in zip(row, align, widths, strict=True)).rstrip()
        for row in rows
    ]


def describe(design: Design, source: str) -> str:
    """Return a design's figures as tables, followed by its checks."""
    lines = [f"{design.spec.name or source} ({design.spec.kind})", ""]
    for groups in figure_blocks(design.figure_list):
        names = {name: figure.unit for group in groups.values() for name, figure in group.items()}
        rows = [["", *groups, ""]] if len(groups) > 1 or (any(groups) and "gear" not in groups) else []
        for name, unit in names.items():
            rows.append([name, *(g[name].text if name in g else "" for g in groups.values()), unit])
        lines += [*columns(rows, "<" + ">" * len(groups) + "<"), ""]
    width = max((len(check.name) for check in design.checks), default=0)
    for check in design.checks:
        lead = (
            f"  {check.status if check.status == 'pass' else check.status.upper()}  {check.name:<{width}}  "
        )
        room = max(shutil.get_terminal_size().columns, len(lead) + 40) if sys.stdout.isatty() else sys.maxsize
        lines.append(
            textwrap.fill(check.message, room, initial_indent=lead, subsequent_indent=" " * len(lead))
        )
    return "\n".join([*lines, ""])


def describe_files(paths: Sequence[Path]) -> str:
    rows = [["wrote", str(path), f"{max(path.stat().st_size / 1000, 1):.0f} kB"] for path in paths]
    return "\n".join([*columns(rows, "<<>"), ""]) if rows else "The design has no file of these formats.\n"


def describe_omissions(files: Sequence[File]) -> list[str]:
    """Return notes on features that files cannot show, one line for each group of such files."""
    names: dict[str, list[str]] = {}
    for file in files:
        if file.left_out:
            names.setdefault(file.left_out, []).append(file.name)
    return [f"Left out of {', '.join(each)}: {missing}." for missing, each in names.items()]
