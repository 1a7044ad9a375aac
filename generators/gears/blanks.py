"""The body of a gear: its teeth, and its mounting or its rim."""

import math

from ...geometry.bodies import Stack
from ...geometry.gears.outline import gear_outline
from ...geometry.outlines import circle
from ...geometry.walls import Wall
from ...inputs.errors import InputError
from ...model.builder import DesignBuilder
from ...model.design import STEEL, Part
from ..bolts import THINNEST, bolt_holes
from ..mounting import Mounting, mount
from .cutting import Cut
from .keys import MOST_TWIST, AnyGear, RingGear, TeethKeys, face_width, ring_keys, toothed_width, width_key
from .measuring import measure
from .split_ring import add_halves, is_split
from .views import show_circles

GAP_DEPTH = 0.25
"""The groove in a herringbone goes this many modules beyond the root."""

SOUND_BACKING = 1.2
"""In tooth heights. ISO 6336-3 rates an external gear in full with this much rim under its roots."""

SOUND_RIM, THIN_RIM = 3.5, 1.75
"""In modules. ISO 6336-3 rates a ring in full from the first thickness, and not at all below the second."""


def add_gear(builder: DesignBuilder, shared: TeethKeys, member: Cut, color: str = STEEL) -> Part | None:
    """Measure a gear and add its part. Of a split ring's two parts, the lower is returned."""
    gear, width, run = member.gear, face_width(shared, member.keys), toothed_width(shared, member.keys)
    if (turns := abs(gear.twist) * width / math.tau) > MOST_TWIST:
        key = width_key(member.keys, member.prefix)
        raise InputError(
            key,
            f"takes the teeth of the {member.name} {turns:.4g} times round, and the limit is {MOST_TWIST}. "
            f"Set {builder.units.at_most(key, width * MOST_TWIST / turns)}, or a smaller helix_angle.",
        )
    measure(builder, member, run)
    outline, hole, turn = (
        gear_outline(gear, member.root, builder.tolerances.fit),
        gear.internal,
        gear.twist * run,
    )
    floor = gear.root_radius
    if shared.gap:
        floor -= gear.sign * min(GAP_DEPTH * gear.module, floor / 2)
        walls = [
            Wall(outline, (0, run), hole=hole, turns=(0, turn)),
            Wall(circle(2 * floor), (run, width - run), "step", hole=hole, name="herringbone's groove"),
            Wall(outline, (width - run, width), hole=hole, turns=(turn, 0)),
        ]
    elif shared.herringbone:
        walls = [Wall(outline, (0, run, width), hole=hole, turns=(0, turn, 0))]
    else:
        walls = [Wall(outline, (0, width), hole=hole, turns=(0, turn) if turn else ())]
    if ring := ring_keys(member.keys):
        if not (rim := _rim(builder, member, ring, floor, width)):
            return None
        walls += rim
    elif isinstance(member.keys, Mounting):
        sound = (gear.tip_radius - gear.root_radius) / 2
        group, rim_depth = member.prefix.rstrip("."), SOUND_BACKING * 2 * sound
        walls += mount(
            builder, member.keys, width, floor, sound, group, edges=tuple(walls), overhang=True, rim=rim_depth
        )
    if is_split(member):
        return add_halves(builder, shared, member, walls, color)
    show_circles(builder, member)
    return builder.add_part(member.name, Stack(tuple(walls)), color)


def _rim(
    builder: DesignBuilder, member: Cut, keys: RingGear | AnyGear, floor: float, width: float
) -> list[Wall]:
    units, module, bolts, name = builder.units, member.gear.module, keys.bolt_circle, f"{member.prefix}rim"
    sound = 2 * (floor + SOUND_RIM * module)
    diameter = keys.rim_diameter or max(sound, bolts.diameter + 2 * bolts.hole_diameter if bolts else 0)
    builder.record(member.name, rim_diameter=diameter)
    wall, advice = diameter / 2 - floor, f"Set {units.at_least(f'{name}_diameter', sound)}."
    if wall < THINNEST:
        builder.fails(name, f"The roots break through the rim. {advice}")
        return []
    if wall < THIN_RIM * module:
        builder.warns(name, f"The rim is only {units.show(wall)} thick. {advice}")
    holes = (
        bolt_holes(builder, bolts, floor, diameter / 2, width, f"{member.prefix}bolt_circle") if bolts else []
    )
    return [Wall(circle(diameter), (0, width), "edge"), *holes]
