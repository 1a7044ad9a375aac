"""The interference checks against the rolling gauge, over random pairs and planetary sets."""

from collections import Counter

import numpy as np
import pytest

from gauges.rolling import Track, least_gaps, overlap
from meshes import inside, meshes, pair, planetary, tracks, working_radius
from samples import advised, verdict

COLLISIONS = ("fillet_interference", "involute_interference", "tip_interference", "clearance", "backlash")
SAG = 5e-5
SEEN = 2e-4
"""An overlap deeper than this many modules is no artefact of the polygons. No passing mesh may have one."""

DOUBT = 0.03
"""A tip that just passes a limit digs in by the square of its excess, too little to be seen. So a failing
mesh may show no overlap, but only if it passes with tips that are shorter by this many modules."""


def random_keys(rng):
    """The maker of a design and its keys. About half of them collide."""
    addendum = rng.choice([1, 1, 1.25, 0.8])
    module = rng.choice([0.5, 2, 7])
    keys = {
        "module": module,
        "helix_angle": rng.choice([0, 0, rng.uniform(-30, 30)]),
        "backlash": rng.choice([0, 0.05]) * module,
        "rack": {
            "pressure_angle": rng.choice([17.5, 20, 20, 22.5]),
            "addendum": addendum,
            "dedendum": addendum + rng.uniform(0.1, 0.3),
        },
    }
    keys = {key: value if key == "rack" else float(value) for key, value in keys.items()}
    transverse = module / np.cos(np.radians(keys["helix_angle"]))

    def member(teeth, low, high, sign=1):
        gear = {"teeth": int(teeth), "shift": rng.uniform(low, high)}
        if rng.random() < 0.6:
            height = addendum + gear["shift"] + rng.uniform(-0.25, 0.2)
            gear["tip_diameter"] = teeth * transverse + 2 * sign * height * module
        return gear

    kind, small = rng.integers(4), rng.integers(12, 40)
    if kind == 0:
        return pair, keys | {
            "pinion": member(small, -0.2, 0.6),
            "wheel": member(rng.integers(20, 80), -0.5, 0.5),
        }
    if kind < 3:
        large = small + (rng.integers(3, 9) if kind == 1 else rng.integers(12, 70))
        pinion = member(small, 0, 0.3)
        ring = member(large, -0.4 if kind == 1 else -0.7, -pinion["shift"], -1)
        return pair, keys | {"pinion": pinion, "wheel": inside(**ring)}
    planet = member(rng.integers(15, 40), 0, 0.3)
    sun, ring = (
        member(teeth, -planet["shift"], -planet["shift"], sign)
        for teeth, sign in ((small + 6, 1), (small + 6 + 2 * planet["teeth"], -1))
    )
    return planetary, keys | {"sun": sun, "planet": planet, "ring": ring, "planets": int(rng.integers(3, 7))}


def refusals(design, mesh):
    prefix = "" if mesh == "mesh" else f"{mesh}."
    return [name for name in COLLISIONS if any(check.name == prefix + name for check in design.failures)]


def shortened(design, make, keys):
    """The design with every tip shorter by the band of doubt."""
    members = {}
    for name in design.parts.keys() - {"carrier"}:
        sign = -1 if design.parts[name].body.walls[0].hole else 1
        tip = design.figures[name]["tip_diameter"] - 2 * sign * DOUBT * keys["module"]
        members[name] = keys[name] | {"tip_diameter": tip}
    return make(**keys | members).generate()


def depth(design, mesh, one, other):
    """The deepest overlap in modules, with the driving flanks in touch."""
    closed = one.turned(design.figures[mesh]["backlash"] / 2 / working_radius(one, other))
    deepest = overlap(closed, other) / design.spec.module
    assert deepest > -SEEN
    return deepest


def verdicts(make, keys):
    """For each mesh and for neighbouring planets, how check and gauge compare. None if it is not drawn."""
    design = make(**keys).generate()
    if not {name for name in keys if name in ("pinion", "wheel", "sun", "planet", "ring")} <= set(
        design.parts
    ):
        assert design.failures
        return None
    moving, found = tracks(design, 160, sag=SAG), []
    for mesh, tracked in {name: tracked for name, *tracked in meshes(moving)}.items():
        refused, deepest = refusals(design, mesh), depth(design, mesh, *tracked)
        if bool(refused) == (deepest > SEEN):
            found += refused or ["clear"]
        elif refused and not refusals(shortened(design, make, keys), mesh):
            found.append("doubt")
        else:
            found.append(f"wrong: {mesh} overlaps by {deepest:.5f} and fails {refused} in {keys}")
    if make is planetary:
        planets = [track.every(4) for name, track in moving.items() if name.startswith("planet")]
        collide = min(least_gaps(p, planets[i - 1]).min() for i, p in enumerate(planets)) < 0
        refused = any(check.name == "planets" for check in design.failures)
        found.append(f"wrong: planets in {keys}" if collide != refused else "planets" if collide else "apart")
    return found


@pytest.mark.slow
def test_the_checks_agree_with_the_gauge_on_200_random_designs():
    rng, tally, drawn = np.random.default_rng(4), Counter(), 0
    for _ in range(260):
        if drawn < 200 and (found := verdicts(*random_keys(rng))) is not None:
            drawn += 1
            tally.update(found)
    assert drawn == 200
    assert not [found for found in tally if found.startswith("wrong")]
    assert tally["doubt"] <= 12
    assert tally["clear"] >= 80
    assert all(tally[name] >= 3 for name in (*COLLISIONS[:4], "planets", "apart")), tally


@pytest.mark.parametrize(
    "keys",
    [
        {
            "rack": {"pressure_angle": 17.5, "addendum": 1.25, "dedendum": 1.477},
            "pinion": {"teeth": 23, "shift": 0.53},
            "wheel": {"teeth": 29, "shift": 0.127, "tip_diameter": 64.1},
        },
        {
            "rack": {"addendum": 0.8, "dedendum": 1.046},
            "pinion": {"teeth": 32, "shift": -0.057, "tip_diameter": 67.46},
            "wheel": {"teeth": 23, "shift": 0.057},
        },
    ],
)
def test_a_tip_that_stays_on_the_involute_may_still_swing_into_the_fillet(keys):
    design = pair(**keys).generate()
    assert depth(design, *meshes(tracks(design))[0]) > SEEN
    name = "pinion" if "tip_diameter" in keys["pinion"] else "wheel"
    tip = advised(verdict(design, "fillet_interference"), f"{name}.tip_diameter")
    mended = pair(**keys | {name: keys[name] | {"tip_diameter": tip}}).generate()
    assert not mended.failures
    assert depth(mended, *meshes(tracks(mended))[0]) < SEEN


@pytest.mark.parametrize(("teeth", "trims"), [(39, True), (41, True), (48, False), (60, False)])
def test_the_trimming_warning_says_whether_the_pinion_can_be_fed_in_radially(teeth, trims):
    design = pair(30, inside(teeth)).generate()
    assert not design.failures
    _, pinion, ring = meshes(tracks(design, 24, sag=SAG))[0]
    fed = (Track(ring.wheel, ring.turns, ring.centers * share) for share in np.linspace(0, 1, 60))
    deepest = -min(least_gaps(pinion, step, corners=True).min() for step in fed)
    assert (deepest > SEEN * design.spec.module) == trims
    assert any(check.name == "trimming" and check.status == "warn" for check in design.checks) == trims
