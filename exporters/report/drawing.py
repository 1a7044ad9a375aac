"""Parts as SVG. The page holds each shape once, and every picture refers to it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...geometry.arrays import Points
from ...geometry.bodies import Barrel, Stack
from ...geometry.curves import Curve
from ...geometry.fitting import chord_parameters
from ...geometry.outlines import Outline
from ...geometry.shaft_cuts import turned_blank
from ...geometry.shafts import ShaftBody
from ...geometry.walls import caps
from ...model.design import Part
from .markup import Markup, joined, tag

FINENESS = 2e-5
"""A drawn curve is within this share of its own size, which is enough for a close-up."""


@dataclass(frozen=True, eq=False)
class Layer:
    """A face of a part, at `height`. `link` refers to its shape, and `points` span it."""

    height: float
    link: str
    points: Points


class Shapes:
    """The page's store of shapes."""

    def __init__(self) -> None:
        self._stored: list[Markup] = []
        self._plans: dict[Part, list[Layer]] = {}

    def store(self, *children: Markup) -> str:
        name = f"shape-{len(self._stored)}"
        self._stored.append(tag("g", *children, id=name))
        return f"#{name}"

    def plan(self, part: Part) -> list[Layer]:
        """The faces that look toward +Z, from the lowest, which is the darkest."""
        if part not in self._plans:
            body = turned_blank(part.body) if isinstance(part.body, ShaftBody) else part.body
            body = body if isinstance(body, Stack) else body.blank
            tops = sorted((cap for cap in caps(body.walls) if cap.up), key=lambda cap: cap.height)
            levels = sorted({cap.height for cap in tops})
            self._plans[part] = []
            for cap in tops:
                loops = [outline_points(rim.outline) for rim in cap.rims]
                light = 0.15 + 0.35 * (levels.index(cap.height) + 1) / len(levels)
                link = self.store(path(loops, "face", fill=tint(part, light)))
                self._plans[part].append(Layer(cap.height, link, loops[0]))
        return self._plans[part]

    def unrolled(self, part: Part, body: Barrel) -> str:
        """One turn of a barrel's mean cylinder, seen from outside."""
        track = body.groove.track
        angles, heights = track.stations(FINENESS * 10 * track.radius)
        middle = track.radius * angles + 1j * heights
        across = 0.5j * body.groove.width * np.exp(1j * np.angle(np.gradient(middle)))
        edges = [np.array([0, middle[-1].real]) + 1j * height for height in (0, body.length)]
        walls = [middle + across, middle - across]
        return self.store(
            path([np.r_[edges[0], edges[1][::-1]]], "fill", fill=tint(part, 0.5)),
            path([np.r_[walls[0], walls[1][::-1]]], "fill", fill=tint(part, 0.85)),
            path(edges + walls, "edge", closed=False),
            path([middle], "reference", closed=False),
        )

    def markup(self) -> Markup:
        return tag("svg", tag("defs", *self._stored), class_="store", aria_hidden="true")


def outline_points(outline: Outline) -> Points:
    size = max(abs(curve.point(np.linspace(0, 1, 5))).max() for curve in outline.pattern)
    return outline.polygon(FINENESS * size)


def chain(curves: Sequence[Curve], tolerance: float) -> Points:
    return np.concatenate([curve.point(chord_parameters(curve, tolerance)) for curve in curves])


def tint(part: Part, light: float) -> str:
    """The part's colour, with this share of white."""
    return "#" + "".join(f"{round(255 * (c + (1 - c) * light)):02x}" for c in part.rgb)


def number(value: float, places: int = 3) -> str:
    return f"{round(value, places) + 0.0:.{places}f}".rstrip("0").rstrip(".")


def path(runs: Sequence[Points], style: str, closed: bool = True, **attributes: str) -> Markup:
    size = max(float(np.ptp(run.real) + np.ptp(run.imag)) for run in runs)
    places = max(1, math.ceil(-math.log10(FINENESS * max(size, 1e-3))))
    data = "".join(
        "M"
        + " ".join(f"{number(p.real, places)},{number(p.imag, places)}" for p in run.tolist())
        + "Z" * closed
        for run in runs
    )
    return tag("path", d=data, class_=style, **attributes)


def bounds(points: Points) -> tuple[complex, complex]:
    return complex(points.real.min(), points.imag.min()), complex(points.real.max(), points.imag.max())


def canvas(label: str, points: Points, *children: str, margin: float = 0.04) -> Markup:
    """A picture that spans `points`, with Y up."""
    low, high = bounds(points)
    border = margin * max((high - low).real, (high - low).imag) * (1 + 1j)
    low, high = low - border, high + border
    x, y, width, height = map(number, (low.real, -high.imag, (high - low).real, (high - low).imag))
    upright = tag("g", *children, transform="scale(1 -1)")
    # The inner picture clips to the span, however wide the page makes the outer one.
    box = f"{x} {y} {width} {height}"
    window = tag("svg", upright, x=x, y=y, width=width, height=height, viewBox=box)
    return tag("svg", window, viewBox=box, class_="drawing", role="img", aria_label=label)


def faces(layers: Sequence[Layer]) -> Markup:
    return joined(tag("use", href=layer.link) for layer in layers)
