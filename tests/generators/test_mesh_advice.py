"""Automatic shifts are sound, and each value that a mesh's checks propose works when it is typed."""

import copy
import random
import re
from collections import Counter

import pytest
from advice import proposals

from camcog.generators.kinds import from_keys
from camcog.inputs.design_file import override
from meshes import inside, pair, planetary
from samples import verdict

MESH_CHECKS = {
    *("contact_ratio", "backlash", "clearance", "center_distance", "planets", "spacing", "trimming"),
    *("fillet_interference", "involute_interference", "tip_interference"),
}
HERRINGBONE = {"herringbone": True, "helix_angle": 20}


def auto(teeth, **keys):
    return {"teeth": teeth, "shift": "auto", **keys}


def complaints(design):
    return {check.name for check in design.checks if check.status != "pass"}


def followed(keys, changes):
    keys = copy.deepcopy(keys)
    for key, value in changes.items():
        override(keys, key, value)
    return from_keys(keys).generate()


def careless_keys(rng):
    """A pair or a set with a few things wrong."""
    inch, small, planet = rng.random() < 0.3, rng.randint(7, 24), rng.randint(10, 30)
    module = 1 / 16 if inch else 2
    keys = {"units": "inch", "diametral_pitch": 16} if inch else {"module": 2}
    keys |= {"kind": "gear-pair", "width": 5 * module, "backlash": rng.choice([0, 0.05]) * module}
    kind = rng.choice(["external", "external", "ring", "set"])
    if kind == "set":
        teeth = {"sun": small, "planet": planet, "ring": small + 2 * planet + rng.choice([0, 0, 1, -1])}
        keys |= {"kind": "planetary", "planets": rng.randint(3, 7)}
    else:
        teeth = {"pinion": small, "wheel": small + rng.randint(4, 30)}
    for name, count in teeth.items():
        ring = name == "ring" or (kind, name) == ("ring", "wheel")
        keys[name] = {"teeth": count, "shift": rng.choice([0, 0, rng.uniform(-0.4, 0.4)])}
        if rng.random() < 0.3:
            height = 1 + keys[name]["shift"] + rng.uniform(-0.5, 0.35)
            keys[name]["tip_diameter"] = (count + (-2 if ring else 2) * height) * module
    first, second = list(teeth.values())[:2]
    if kind == "ring":
        keys["wheel"]["internal"], first = True, -first
    if rng.random() < 0.35:
        keys["center_distance"] = (first + second + rng.choice([-5, -0.4, 0.5, 1.2])) * module / 2
    return keys


def test_the_advice_of_random_unsound_pairs_and_sets_works():
    rng, seen, bare = random.Random(3), Counter(), []
    apart = {"kind": "gear-pair", "module": 2, "width": 10, "center_distance": 50}
    apart |= {"pinion": {"teeth": 20}, "wheel": {"teeth": 41}}
    for keys in [apart, *(careless_keys(rng) for _ in range(12))]:
        design = from_keys(keys).generate()
        failed = {check.name for check in design.failures}
        for check in design.checks:
            kind = check.name.split(".")[-1]
            if check.status == "pass" or kind not in MESH_CHECKS:
                continue
            if not (changes := proposals(check.message)):
                bare += [check.message] if kind not in ("spacing", "trimming") else []
                continue
            mended = followed(keys, changes)
            assert check.name not in complaints(mended), (keys, check.message)
            assert {check.name for check in mended.failures} <= failed, (keys, check.message)
            seen[kind] += 1
    assert seen.keys() >= MESH_CHECKS - {"trimming", "tip_interference", "involute_interference"}, seen
    assert len(bare) < 0.15 * seen.total(), bare


@pytest.mark.parametrize(
    ("pinion", "teeth", "name"), [(30, 36, "tip_interference"), (18, 40, "involute_interference")]
)
def test_the_tip_proposed_for_a_ring_clears(pinion, teeth, name):
    keys = {"kind": "gear-pair", "module": 2, "width": 10, "pinion": {"teeth": pinion}}
    keys["wheel"] = inside(teeth, tip_diameter=2 * teeth - 4)
    check = verdict(followed(keys, {}), name)
    assert check.status == "fail"
    assert not followed(keys, proposals(check.message)).failures


@pytest.mark.parametrize("planets", [5, 7])
def test_every_number_of_planets_that_is_offered_fits(planets):
    design = planetary(24, 24, 72, planets=planets).generate()
    offered = re.search(r"planets = ([\d or]+)\.", verdict(design, "spacing").message)[1].split(" or ")
    for count in offered:
        assert not complaints(planetary(24, 24, 72, planets=int(count)).generate())


def test_ten_and_ten_teeth_are_told_to_shift_outward():
    shifts = proposals(verdict(pair(10, 10).generate(), "contact_ratio").message)
    assert shifts["pinion.shift"] > 0.3 and shifts["wheel.shift"] > 0.3


@pytest.mark.parametrize(
    "spec",
    [
        pair(auto(8), auto(60)),
        pair(auto(9), auto(47), backlash=0.1),
        pair(auto(60), auto(8)),
        pair(auto(10), auto(10)),
        pair(auto(8), auto(60), center_distance=69),
        pair(auto(7), auto(40), helix_angle=20),
        pair(auto(9), 47),
        pair(auto(8), auto(40, internal=True)),
        planetary(auto(9), auto(12), auto(33)),
        planetary(auto(8), auto(31), auto(70), center_distance=39.5),
    ],
)
def test_automatic_shifts_keep_the_tip_land_and_the_contact(spec):
    design = spec.generate()
    assert all(name.endswith(("undercut", "trimming", "cutter")) for name in complaints(design))
    assert not design.failures
    assert design.figures["center_distance"] == (spec.center_distance or design.figures["center_distance"])


def test_automatic_shifts_move_the_centre_distance_only_where_that_helps():
    assert pair(auto(8), auto(60)).generate().figures["center_distance"] == 68
    moved = pair(auto(12), auto(15)).generate()
    assert moved.figures["center_distance"] > 27 and not complaints(moved)


def test_where_no_automatic_shift_clears_the_fillet_the_advice_does():
    keys = {"kind": "gear-pair", "module": 2, "width": 10, "pinion": auto(9)}
    keys["wheel"] = {"teeth": 60, "shift": -0.8}
    (failure,) = followed(keys, {}).failures
    assert not followed(keys, proposals(failure.message)).failures


def test_a_sound_automatic_split_has_equal_sliding():
    figures = pair(auto(17), auto(60)).generate().figures
    assert figures["center_distance"] == 77
    assert figures["pinion"]["specific_sliding"] == pytest.approx(figures["wheel"]["specific_sliding"])


def test_a_herringbone_ring_is_never_told_to_slide_in():
    for make, mates, ring, key, name in (
        (pair, [30], inside(39), "wheel.split", "trimming"),
        (planetary, [21, 24], {"teeth": 69}, "ring.split", "planet_ring.trimming"),
    ):
        check = verdict(make(*mates, ring, **HERRINGBONE | {"helix_angle": 10}).generate(), name)
        assert check.status == "warn" and "lide" not in check.message
        assert proposals(check.message) == {key: True}
        assert name not in complaints(make(*mates, ring | {"split": True}, **HERRINGBONE).generate())
    roomy = verdict(pair(20, inside(60), **HERRINGBONE).generate(), "trimming")
    assert roomy.status == "pass" and "move it into mesh" in roomy.message


@pytest.mark.parametrize("teeth", [6, 8, 9, 12, 30])
def test_a_single_gear_is_shifted_out_of_undercut_as_far_as_its_tips_allow(teeth):
    gear = followed({"kind": "gear", "module": 1, "width": 5} | auto(teeth), {}).figures["gear"]
    assert gear["tip_thickness"] >= 0.2
    assert gear["tip_thickness"] < 0.21 or gear["shift"] == pytest.approx(max(gear["min_shift"], 0))
