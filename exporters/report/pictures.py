"""A picture of each part, and of the cutter's path over it."""

import math

import numpy as np

from ...geometry.arrays import Points
from ...geometry.bodies import Barrel, Stack
from ...geometry.grooves import Flank
from ...geometry.machining.toolpath import FlatToolpath, MillToolpath, Pass, RotaryToolpath
from ...geometry.machining.wire_toolpath import WireToolpath
from ...geometry.shafts import ShaftBody
from ...inputs.units import FEED, SPEED, Units
from ...model.design import Design, Part
from .drawing import FINENESS, Shapes, bounds, canvas, chain, faces, number, outline_points, path, tint
from .markup import Markup, figure, grid, table, tag, words
from .shaft import side_view
from .tables import deviation_text
from .wire import wire_picture


def part_pictures(design: Design, shapes: Shapes) -> Markup:
    return grid([_picture(design, part, shapes) for part in design.parts.values()], "parts")


def toolpath_pictures(design: Design, shapes: Shapes) -> list[Markup]:
    pictures, units = [], design.spec.unit_system
    for name, toolpath in design.toolpaths.items():
        part = design.parts[name]
        if isinstance(toolpath, WireToolpath):
            pictures.append(wire_picture(part, toolpath, shapes, units))
            continue
        if isinstance(toolpath, FlatToolpath):
            note, drawn = (
                "Cutter's centre, seen from +Z. The circle is the cutter.",
                _flat(part, toolpath, shapes),
            )
        elif toolpath.scallop:
            note, drawn = (
                "Cutter's axis in the passes that finish a space, at the bottom face.",
                _space(part, toolpath),
            )
        else:
            note, drawn = "Cutter's centre, unrolled on the mean cylinder.", _rotary(part, toolpath, shapes)
        pictures.append(
            tag("div", figure(words(name), drawn, note=note), _setup(toolpath, units), class_="cut")
        )
    return pictures


def _picture(design: Design, part: Part, shapes: Shapes) -> Markup:
    units, layers = design.spec.unit_system, shapes.plan(part)
    points = np.concatenate([layer.points for layer in layers])
    low, high = bounds(points)
    sizes = " \N{MULTIPLICATION SIGN} ".join(
        units.show(size).split()[0] for size in ((high - low).real, (high - low).imag, part.body.height)
    )
    note = f"about {sizes} {units.label()}"
    if isinstance(part.body, ShaftBody):
        drawn, span, seen = side_view(part, part.body)
        return figure(words(part.name), canvas(part.name, span, drawn, margin=0.01), note=f"{note}, {seen}")
    if isinstance(part.body, Barrel):
        return figure(words(part.name), _elevation(part, part.body), note=f"{note}, seen from +X")
    references = design.views.references.get(part.name, list)()
    curves = [outline_points(reference.outline) for reference in references]
    lines = [path([curve], "reference") for curve in curves]
    drawn = canvas(part.name, np.concatenate([points, *curves]), faces(layers), *lines)
    named = ", ".join(reference.name.replace("_", " ") for reference in references)
    return figure(words(part.name), drawn, tag("p", named and f"Dashed: {named}", class_="note"), note=note)


def _elevation(part: Part, body: Barrel) -> Markup:
    """From the back to the front: any hub, the far lands, the core, and the near lands."""
    groove = body.groove

    def block(radius: float, bottom: float, top: float) -> Points:
        return np.array([-radius + 1j * bottom, radius + 1j * bottom, radius + 1j * top, -radius + 1j * top])

    def land(wall: tuple[Flank, ...], end: float, facing: float) -> Points:
        lip = np.concatenate([flank.lip.point(np.linspace(0, 1, 100)) for flank in wall])
        angles = facing + np.linspace(-math.pi / 2, math.pi / 2, 121)
        across = groove.outer_radius * np.sin(angles)
        edge = across + 1j * np.interp(angles, lip.real, lip.imag, period=math.tau)
        return np.r_[edge, across[[-1, 0]] + 1j * end]

    far, near = ([land(groove.lower, 0, at), land(groove.upper, body.length, at)] for at in (math.pi, 0))
    hubs = [block(abs(outline_points(w.outline)).max(), w.bottom, w.top) for w in body.fittings if not w.hole]
    layers = ((hubs, 0.4), (far, 0), ([block(groove.floor_radius, 0, body.length)], 0.2), (near, 0.5))
    drawn = [path([loop], "face", fill=tint(part, light)) for loops, light in layers for loop in loops]
    return canvas(part.name, np.concatenate(near + hubs), *drawn)


def _flat(part: Part, toolpath: FlatToolpath, shapes: Shapes) -> Markup:
    layers, radius = shapes.plan(part), toolpath.cutting.tool_diameter / 2
    outline = np.concatenate([layer.points for layer in layers])
    tolerance = 10 * FINENESS * abs(outline).max()
    # Passes that differ only in depth look the same from above.
    cuts = [one for one in toolpath.passes if isinstance(one, Pass)]
    routes = dict.fromkeys(tuple(m.curve for m in one.moves if m.start == m.end) for one in cuts)
    runs = [chain(route, tolerance) for route in routes]
    drilled = [np.array([one.center]) for one in toolpath.passes if not isinstance(one, Pass)]
    cutters = [
        tag("circle", cx=number(run[0].real), cy=number(run[0].imag), r=number(radius), class_="cutter")
        for run in drilled + runs[-1:]
    ]
    reach = [run + radius * corner for run in runs for corner in (1 + 1j, -1 - 1j)]
    lines = [path([run], "toolpath", closed=False) for run in runs]
    return canvas(
        f"Toolpath of {part.name}", np.concatenate([outline, *reach]), faces(layers), *cutters, *lines
    )


def _rotary(part: Part, toolpath: RotaryToolpath, shapes: Shapes) -> Markup:
    body = part.body
    assert isinstance(body, Barrel)
    radius, lines = body.groove.track.radius, []
    for one in toolpath.passes:
        places, _, _, angles = one.stations[one.entry :].T
        turns = range(math.floor(angles.min() / math.tau), math.ceil(angles.max() / math.tau))
        runs = [radius * (angles - math.tau * turn) + 1j * places for turn in turns]
        lines += [path([run], "toolpath", closed=False) for run in runs]
    corners = np.array([0, math.tau * radius + 1j * body.length])
    strip = tag("use", href=shapes.unrolled(part, body))
    return canvas(f"Toolpath of {part.name}", corners, strip, *dict.fromkeys(lines), margin=0.002)


def _space(part: Part, toolpath: RotaryToolpath) -> Markup:
    """A helical gear's first tooth space, and the cutter's axis from its tip outwards."""
    assert isinstance(part.body, Stack)
    outline, axes = part.body.walls[0].outline, []
    reach = -1.2 * min(one.stations[-1, 2] for one in toolpath.passes)
    for one in toolpath.passes:
        if one.label == toolpath.passes[-1].label:
            x, y, z, angles = one.stations[one.entry + np.argsort(one.stations[one.entry :, 0])].T
            tip = toolpath.radius + z[0] - 1j * y[0]
            axes.append(np.array([tip, tip + reach / 2]) * np.exp(1j * np.interp(0, x, angles)))
    teeth = np.outer(outline.turns[:2], outline.pattern_points(reach / 1000)).ravel()
    lines = [path([axis], "toolpath", closed=False) for axis in axes]
    return canvas(
        f"Toolpath of {part.name}",
        np.concatenate([teeth, *axes]),
        path([teeth], "edge", closed=False),
        *lines,
    )


def _setup(toolpath: MillToolpath, units: Units) -> Markup:
    cutting = toolpath.cutting
    rows = [
        ("Tool diameter", units.show(cutting.tool_diameter)),
        ("Spindle speed", units.show(cutting.spindle_speed, SPEED)),
        ("Feed", units.show(cutting.feed, FEED)),
        ("Plunge feed", units.show(cutting.plunge_feed, FEED)),
        ("Safe height", units.show(cutting.safe_height)),
        (
            "Passes",
            str(len(toolpath.passes) * (toolpath.repeats if isinstance(toolpath, RotaryToolpath) else 1)),
        ),
        ("Cutting time", f"{toolpath.minutes:.1f} min"),
        ("Deviation", deviation_text(toolpath.deviation, units)),
    ]
    return table((), rows, ("name", "value"))
