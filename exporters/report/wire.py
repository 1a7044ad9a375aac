"""A picture of a wire's path over its part, and the table of its passes and start holes."""

import numpy as np

from ...geometry.bodies.views import FINENESS
from ...geometry.machining.wire_toolpath import WireToolpath
from ...inputs.units import FEED, Units
from ...model.design import Part
from .drawing import Shapes, canvas, chain, faces, number, path
from .markup import Markup, figure, table, tag, words
from .tables import deviation_text


def wire_picture(part: Part, toolpath: WireToolpath, shapes: Shapes, units: Units) -> Markup:
    layers = shapes.plan(part)
    outline = np.concatenate([layer.points for layer in layers])
    tolerance = 10 * FINENESS * abs(outline).max()
    # Skims look the same as the first cut, and a gap in that is the bridge.
    runs = [chain(wall.cuts[0].runs[0].center, tolerance) for wall in toolpath.walls]
    holes = [
        tag(
            "circle",
            cx=number(w.start.real),
            cy=number(w.start.imag),
            r=number(w.start_diameter / 2),
            class_="cutter",
        )
        for w in toolpath.walls
    ]
    reach = [w.start + w.start_diameter / 2 * np.array([1 + 1j, -1 - 1j]) for w in toolpath.walls]
    lines = [path([run], "toolpath", closed=False) for run in runs]
    drawn = canvas(
        f"Toolpath of {part.name}", np.concatenate([outline, *runs, *reach]), faces(layers), *holes, *lines
    )
    note = "The wire's first cut, seen from +Z. Circles are start holes, and gaps are bridges."
    return tag("div", figure(words(part.name), drawn, note=note), _setup(toolpath, units), class_="cut")


def _setup(toolpath: WireToolpath, units: Units) -> Markup:
    rows = [("Wire diameter", units.show(toolpath.wire_diameter))]
    for setting in toolpath.settings:
        register = f" (D{setting.register})" if toolpath.compensation else ""
        values = f"offset {units.show(setting.offset)}, {units.show(setting.feed, FEED)}"
        rows.append((setting.name.capitalize() + register, values))
    rows += [
        ("Start holes", str(len(toolpath.walls))),
        ("Deviation", deviation_text(toolpath.deviation, units)),
    ]
    return table((), rows, ("name", "value"))
