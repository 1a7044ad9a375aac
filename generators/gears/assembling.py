"""The check `trimming`: whether a pinion, or the planets and the sun, can be assembled into a ring."""

from ...geometry.gears.internal import trimming_margin
from ...model.builder import DesignBuilder
from .keys import TeethKeys
from .pairing import MeshedPair


def check_assembly(builder: DesignBuilder, shared: TeethKeys, pairing: MeshedPair, touch: float) -> None:
    """Warn if the gears cannot be assembled in the usual direction. Overlaps under `touch` mm are ignored.

    Spur and helical teeth go in along the axis. Herringbone teeth cannot: they must come together radially,
    which the last gear of a planetary set has no room to do.
    """
    ring, pinion, name = pairing.wheel, pairing.pinion, f"{pairing.prefix}trimming"
    radial = trimming_margin(pairing.mesh) >= -touch
    if not shared.herringbone:
        if not radial:
            way = "Screw" if shared.helix_angle else "Slide"
            builder.warns(
                name,
                f"The {pinion.name} cannot be moved into mesh radially. {way} it in along its axis, or give "
                f"the {ring.name} more teeth.",
            )
        return
    if getattr(ring.keys, "split", False):
        return builder.passes(name, f"Screw the {ring.name}'s halves on from either side, then join them.")
    if getattr(shared, "planets", 1) > 1:
        barred = "the planets leave the sun no room to come in radially"
    elif not radial:
        barred = f"the tips keep the {pinion.name} from moving into mesh radially"
    else:
        return builder.passes(
            name,
            f"Lower the {pinion.name} into the {ring.name} clear of its teeth, then move it into mesh.",
        )
    builder.warns(
        name,
        f"Herringbone teeth cannot go together along the axis, and {barred}. Set {ring.prefix}split = true "
        "to make the ring in two halves that close from either side, or print the gears in place, in mesh.",
    )
