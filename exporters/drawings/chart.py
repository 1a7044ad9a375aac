"""A cam's timing chart: its lift over its travel, with the ends and the laws of its segments."""

import math

import numpy as np
from matplotlib.ticker import MaxNLocator

from .content import Timing
from .paper import Paper

SMALL = 2.0
"""The height of the chart's lettering, in millimetres."""


def draw_chart(paper: Paper, timing: Timing, corner: complex, room: complex) -> None:
    """Fill the `room` above and to the right of `corner`, in millimetres on the paper."""
    low, size = corner + (16 + 10j), room - (24 + 21j)
    least, most, end = float(timing.lift.min()), float(timing.lift.max()), float(timing.travel[-1])
    ticks = np.asarray(
        MaxNLocator(5, steps=[1, 2, 2.5, 5, 10]).tick_values(
            least, most if most - least > 1e-9 else least + 1
        )
    )

    def at(travel: float, lift: float) -> complex:
        return low + complex(size.real * travel / end, size.imag * (lift - ticks[0]) / (ticks[-1] - ticks[0]))

    paper.text(f"TIMING CHART: {timing.lift_name}", low + 1j * (size.imag + 8))
    paper.text(timing.travel_name, low + size.real / 2 - 7.5j, "center", SMALL)
    for lift in ticks.tolist():
        paper.line([at(0, lift), at(end, lift)], "GRID")
        paper.text(f"{round(lift, 9) + 0.0:g}", at(0, lift) - 1.5, "right", SMALL, 13)
    # A measured cam has no segments, and gets an even grid.
    segments = timing.segments or [(end * step / 12, "") for step in range(1, 13)]
    start, written = 0.0, -math.inf
    for stop, law in [(0.0, ""), *segments]:
        foot, label = at(stop, ticks[0]), f"{round(stop, 3):g}"
        paper.line([foot, foot + 1j * size.imag], "GRID")
        half, wide = paper.text_width(label, SMALL) / 2 + 0.5, size.real * (stop - start) / end - 1
        if foot.real - half > written:
            paper.text(label, foot - 3j, "center", SMALL)
            written = foot.real + half
        if 0.6 * paper.text_width(law, SMALL) < wide:
            paper.text(law, at((start + stop) / 2, ticks[-1]) + 2.5j, "center", SMALL, wide)
        start = stop
    paper.line(map(at, timing.travel.tolist(), timing.lift.tolist()), "CHART")
