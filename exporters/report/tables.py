"""The verdict, the checks, the figures and the files."""

from collections.abc import Sequence
from urllib.parse import quote

from ...inputs.units import Units
from ...model.design import Check, Design, Figure, figure_blocks
from ..files import File
from .markup import Markup, joined, table, tag, words


def verdict(design: Design) -> Markup:
    """One line, and then whatever fails or warns."""
    failures, warnings = design.failures, [check for check in design.checks if check.status == "warn"]
    passed = len(design.checks) - len(failures) - len(warnings)
    if failures:
        status, said = "fail", "Do not make this design"
    elif warnings:
        status, said = "warn", "Can be made, with warnings"
    else:
        status, said = "pass", "Can be made"
    counts = ((len(failures), "failed"), (len(warnings), "warned"), (passed, "passed"))
    tally = ", ".join(f"{count} {outcome}" for count, outcome in counts if count)
    line = tag("p", tag("strong", said), " ", tag("span", tally and f"Checks: {tally}"))
    return tag("div", line, check_table(failures + warnings), id="verdict", class_=status)


def check_table(checks: Sequence[Check]) -> Markup:
    rows = [(tag("span", c.status, class_=f"badge {c.status}"), words(c.name), c.message) for c in checks]
    return table((), rows, ("status", "name", "text")) if rows else Markup()


def figure_tables(figures: Sequence[Figure]) -> Markup:
    return joined(map(_figure_table, figure_blocks(figures)))


def _figure_table(groups: dict[str, dict[str, Figure]]) -> Markup:
    names = {name: figure for group in groups.values() for name, figure in group.items()}
    rows = [
        (words(name), *(g[name].text if name in g else "" for g in groups.values()), figure.unit, figure.help)
        for name, figure in names.items()
    ]
    return table(("", *map(words, groups), "", ""), rows, ("name", *["value"] * len(groups), "unit", "help"))


def file_table(files: Sequence[File], units: Units) -> Markup:
    rows = [
        (
            tag("a", file.name, href=f"./{quote(file.name)}"),
            f"{file.about}. It leaves out {file.left_out}" if file.left_out else file.about,
            "" if file.deviation is None else deviation_text(file.deviation, units),
        )
        for file in files
    ]
    heads = "File", "What it holds", "Measured deviation"
    return table(heads, rows, ("name", "text", "value")) if rows else Markup()


def deviation_text(deviation: float, units: Units) -> str:
    places = 7 if units.system == "inch" else 6
    return f"{deviation / units.scale():.{places}f} {units.label()}"
