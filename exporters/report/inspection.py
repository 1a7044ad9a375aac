"""The page of an inspection: its checks, a picture of the errors, plots and figures."""

import math

import numpy as np

from ...generators.inspection.findings import Findings
from ...inputs.version import VERSION
from .markup import Markup, figure, grid, joined, section, tag
from .page import document
from .plots import COLORS, INK, LIMIT, plot_figure
from .tables import check_table, figure_tables

MOST_WHISKERS = 3000


def inspection_page(found: Findings, title: str) -> bytes:
    """One HTML file that loads nothing."""
    plots = [_picture(found), *(plot_figure(plot, found.units) for plot in found.plots)]
    main = tag(
        "main",
        check_table(found.checks[::-1]),
        section("Plots", grid(plots)),
        section("Data", figure_tables(found.figures)),
    )
    header = tag("header", tag("p", f"Inspection \N{MIDDLE DOT} {found.part}"), tag("h1", title))
    return document(title, joined([header, main, tag("footer", f"Made by camcog {VERSION}")]))


def _picture(found: Findings) -> Markup:
    """The design's outline, with each point's error drawn magnified along the normal."""
    corners = np.concatenate(found.outlines).conj()
    size = max(np.ptp(corners.real), np.ptp(corners.imag))
    most = 0.04 * size / max(abs(found.errors).max(), 1e-3)
    decade = 10 ** math.floor(math.log10(most))
    gain = max(step * decade for step in (1, 2, 5) if step * decade <= most)
    every = slice(None, None, len(found.feet) // MOST_WHISKERS + 1)
    feet, errors = found.feet[every], found.errors[every]
    whiskers = np.c_[feet, feet + gain * errors * found.normals[every]]

    def path(chains: list[np.ndarray] | np.ndarray, color: str, end: str = "") -> Markup:
        moves = ("M" + " ".join(f"{p.real:.5g},{-p.imag:.5g}" for p in chain) + end for chain in chains)
        return tag("path", d="".join(moves), class_="edge", style=f"stroke:{color}")

    margin = 0.05 * size
    axes = corners.real, corners.imag
    box = [axis.min() - margin for axis in axes] + [np.ptp(axis) + 2 * margin for axis in axes]
    drawing = tag(
        "svg",
        path(whiskers[errors > 0], LIMIT),
        path(whiskers[errors <= 0], COLORS[0]),
        path(found.outlines, INK, "Z"),
        viewBox=" ".join(f"{value:.5g}" for value in box),
        class_="drawing",
        style="max-height:20rem",
    )
    return figure(f"Errors, magnified {gain:g} times", drawing, note="red is extra material, blue is missing")
