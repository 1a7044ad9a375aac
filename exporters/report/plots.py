"""A Plot as inline SVG, by matplotlib."""

import io
import math
import re

from ...inputs.units import ANGLE, COUNT, Units
from ...model.views import Plot, Series
from .markup import Markup, figure, words

INK, GREY, RULE, LIMIT = "#1d2733", "#5f6b78", "#e3e7eb", "#b4531f"
COLORS = ("#27608f", "#c08a1e", "#3d8361", "#8a5a9e", "#5f6b78")
LEGEND_LETTERS = 76

STYLE = {
    "svg.fonttype": "none",
    "text.parse_math": False,
    "font.size": 9,
    "axes.edgecolor": GREY,
    "axes.labelcolor": GREY,
    "axes.linewidth": 0.6,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.xmargin": 0,
    "axes.ymargin": 0.08,
    "axes.formatter.useoffset": False,
    "axes.formatter.limits": (-4, 5),
    "grid.color": RULE,
    "grid.linewidth": 0.6,
    "legend.frameon": False,
    "lines.linewidth": 1.5,
    "text.color": INK,
    "xtick.color": GREY,
    "ytick.color": GREY,
}


def plot_figure(plot: Plot, units: Units) -> Markup:
    note = ", ".join(
        filter(None, (units.label(plot.lines[0].quantity), "limit dashed" if plot.limits else ""))
    )
    return figure(plot.title, _svg(plot, units), note=note)


def _svg(plot: Plot, units: Units) -> Markup:
    from matplotlib import style
    from matplotlib.figure import Figure
    from matplotlib.ticker import MaxNLocator

    # The user's own matplotlib settings are set aside, and the salt makes the SVG's ids repeatable.
    with style.context(["default", STYLE | {"svg.hashsalt": plot.title}]):
        names = [line.name for line in plot.lines] + [dots.name for dots in plot.dots]
        columns = max(1, min(4, LEGEND_LETTERS // (7 + max(map(len, names)))))
        height = 2.42 + 0.18 * math.ceil(len(names) / columns)
        sheet = Figure(figsize=(5, height))
        axes = sheet.add_axes((0.11, 0.44 / height, 0.84, 1.9 / height))
        x, quantity = plot.x.values / units.scale(plot.x.quantity), plot.lines[0].quantity
        for index, line in enumerate(plot.lines):
            color = COLORS[index % len(COLORS)]
            axes.plot(x, line.values / units.scale(quantity), color=color, label=words(line.name))
        for dots in (each.thinned() for each in plot.dots):
            axes.plot(
                dots.x / units.scale(plot.x.quantity),
                dots.y / units.scale(quantity),
                "x" if dots.flagged else ".",
                color=LIMIT if dots.flagged else COLORS[1],
                markersize=6 if dots.flagged else 3,
                label=words(dots.name),
                clip_on=False,
            )
        for limit in plot.limits:
            axes.axhline(limit / units.scale(quantity), color=LIMIT, linewidth=0.9, dashes=(5, 3))
        axes.set_xlabel(_label(plot.x, units))
        axes.yaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10], integer=quantity is COUNT))
        if quantity is COUNT:
            axes.set_ylim(0, max(line.values.max() for line in plot.lines) + 0.5)
        if plot.x.quantity is COUNT:
            axes.xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10]))
        if plot.x.quantity is ANGLE and round(x.max() - x.min()) == 360:
            axes.set_xticks([round(x.min()) + step for step in range(0, 361, 60)])
        if len(names) > 1:
            axes.legend(
                loc="lower right", bbox_to_anchor=(1, 1), ncols=columns, borderaxespad=0, borderpad=0.2
            )
        text = io.StringIO()
        sheet.savefig(text, format="svg", transparent=True)
    return _inline(text.getvalue())


def _label(series: Series, units: Units) -> str:
    return ", ".join(filter(None, (words(series.name), units.label(series.quantity))))


def _inline(document: str) -> Markup:
    """Without the prologue, the date, the page-wide style, and the group names that every plot repeats."""
    found = re.search(r'<svg [^>]*(viewBox="[^"]*")[^>]*>(.*)', document, re.DOTALL)
    assert found
    body = re.sub(r"<(metadata|style)\b.*?</\1>", "", found[2], flags=re.DOTALL)
    body = re.sub(r"\s+", " ", re.sub(r'<g id="[^"]*"', "<g", body))
    return Markup(f'<svg class="plot" {found[1]}>{body}')
