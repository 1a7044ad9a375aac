"""The checks that a linkage can be assembled at every driver angle, and of its transmission angle."""

import math
from collections.abc import Mapping
from typing import Any, cast

from ...geometry.linkages.chain import Chain, Measure
from ...geometry.linkages.joints import Joint, RRRDyad, Slider
from ...inputs.units import Units
from ...model.builder import DesignBuilder

ADVISED_TRANSMISSION = 40
DEAD = 1e-6
"""A dyad that is within this many mm of full stretch or full fold is at a dead point."""

Keys = Mapping[str, tuple[str, str]]
"""For each dyad, the keys that give the lengths of its two links."""


def dyads(chain: Chain) -> list[Joint]:
    """The joints whose position is solved from two constraints, and which can therefore fail to close."""
    return [joint for joint in chain.joints if joint.slack(chain.samples) is not None]


def check_closure(builder: DesignBuilder, chain: Chain, keys: Keys) -> bool:
    """Add the check `closure`, and return whether the chain can be assembled at every driver angle."""
    if fault := closure_fault(builder.units, chain, keys):
        builder.fails("closure", fault)
    else:
        builder.passes("closure", "The chain closes at every angle of the driver.")
    return not fault


def closure_fault(units: Units, chain: Chain, keys: Keys) -> str | None:
    """A message on the first dyad that cannot close or that passes a dead point. None if there is none."""
    for joint in dyads(chain):
        slack = cast(Measure, joint.slack)
        least, angle = chain.least(slack)
        if least > DEAD and not _passes_through(chain, joint, least):
            continue
        links = " and ".join(link.name for link in chain.links if link.points[1] == joint.name)
        if least < -DEAD:
            ranges = [f"from {_degrees(a)} to {_degrees(b)}" for a, b in chain.stretches_below(slack, 0)[:4]]
            said = f"cannot close at {joint.name} ({links}) at driver angles {' and '.join(ranges)} deg"
        else:
            said = f"passes a dead point at {joint.name} ({links}) at driver angle {_degrees(angle)} deg"
        return f"The chain {said}. {_remedy(units, chain, joint, keys)}"
    return None


def _passes_through(chain: Chain, joint: Joint, least: float) -> bool:
    """Whether a small `least` slack is really zero.

    Where two points meet, the slack has a sharp dip, whose bottom a search finds only to within its last
    step.
    """
    return least < 1e-3 * abs(cast(Any, joint.slack(chain.samples))).max() * chain.angles[1]


def _degrees(angle: float) -> str:
    return f"{math.degrees(angle):.1f}"


def _remedy(units: Units, chain: Chain, joint: Joint, keys: Keys) -> str:
    first, second = keys.get(joint.name, ("its length", "the other"))
    if isinstance(joint, Slider):
        return f"Set {units.at_least(first, 1.01 * (joint.length - chain.least(joint.slack).value))}."
    if not isinstance(joint, RRRDyad):
        return "Keep the pin away from the slotted link's pivot."
    near, far = chain.least(joint.distance).value, chain.greatest(joint.distance).value
    if near < 1e-3 * far:
        return f"{joint.base} passes over {joint.other}. Move one of them."
    for key, kept in ((first, joint.other_length), (second, joint.length)):
        least, most = max(far - kept, kept - near), kept + near
        if most - least > 0.01 * most:
            spare = 0.05 * (most - least)
            upper = units.number(most - spare, rounding=math.floor)
            return f"Set {units.at_least(key, least + spare)}, up to {upper}."
    both = units.number(max(math.hypot(near, far) / 2, 0.6 * far))
    return (
        f"Its ends lie from {units.show(near)} to {units.show(far)} apart. "
        f"Set {first} = {both} and {second} = {both}."
    )


def check_transmission(builder: DesignBuilder, chain: Chain, keys: Keys, each: bool = True) -> float:
    """Check the chain's least transmission angle, and return it in degrees: 90 if it has no dyad.

    With `each`, the least angle of each dyad is recorded too.
    """
    found = {
        joint.name: chain.least(cast(Measure, joint.transmission))
        for joint in chain.joints
        if joint.transmission(chain.samples) is not None
    }
    if not found:
        return 90.0
    name = min(found, key=found.__getitem__)
    least = math.degrees(found[name].value)
    builder.record(min_transmission_angle=least)
    for point, peak in found.items() if each else ():
        builder.record(f"point.{point}", min_transmission_angle=math.degrees(peak.value))
    where = _degrees(found[name].angle)
    said = f"The transmission angle at {name} falls to {least:.1f} deg, at driver angle {where}"
    if least >= ADVISED_TRANSMISSION:
        builder.passes("transmission_angle", f"{said}.")
    else:
        change = " or ".join(filter(None, keys.get(name, ("the links",))))
        builder.warns(
            "transmission_angle",
            f"{said}, under {ADVISED_TRANSMISSION}. Change {change}, or shorten the stroke.",
        )
    return least
