"""What moves against what is fixed in a mechanism, and its advice, followed as it is written."""

import pytest
from advice import proposals
from chains import law, ram_in_line, slide_driven
from slow import slow

import camcog
from samples import verdict


@pytest.mark.parametrize(
    "keys",
    [
        {"height": 90},
        {"height": 130, "rod": 30},
        {"height": 50, "rod": 50, "link_width": None},
        {"height": 100, "closure": "conjugate"},
        {"height": 100, "closure": "groove", "groove_depth": 5, "rotation": "cw"},
    ],
)
def test_the_guide_pins_keep_out_of_the_way(keys):
    design = ram_in_line(**keys).generate()
    assert not design.failures
    assert {"cam", "slide", "arm", "frame"} <= set(design.parts)


def test_a_link_over_the_camshaft_warns():
    points = [
        {"name": "A", "type": "follower", "at": [0, 150]},
        {"name": "Ram", "type": "rrp", "base": "A", "length": 300, "at": [0, 0], "angle": -90},
    ]
    assert "A-Ram" in verdict(slide_driven(point=points, motion=law(20)).generate(), "camshaft").message


def test_a_link_over_a_fixed_pivot_warns_unless_it_is_on_that_pivots_crank():
    usual = camcog.FourBar(crank=40, coupler=120, rocker=80, rocker_pivot=[100, 0]).generate()
    assert "pivots" not in {check.name for check in usual.checks}
    check = verdict(
        camcog.FourBar(crank=80, coupler=90, rocker=100, rocker_pivot=[30, 0]).generate(), "pivots"
    )
    assert check.status == "warn"
    assert "pivot Q is swept by crank" in check.message


GENEVA = {"slots": 4, "center_distance": 100, "pin_diameter": 10, "thickness": 8}


def test_a_geneva_part_over_the_others_axis_warns():
    assert verdict(camcog.Geneva(**GENEVA, driver={"diameter": 220}).generate(), "plate").status == "warn"
    many = camcog.Geneva(**GENEVA | {"slots": 80, "pin_diameter": 1}).generate()
    assert many.figures["driver"]["relief_distance"] < 0.3
    assert verdict(many, "driver").status == "warn"


LOAD = {"speed": 300, "mass": 1, "spring_rate": 10, "preload": 300}
SOFT = {"material": {"name": "steel", "contact_limit": 250}, "load": LOAD}
HARD = {"material": "case-hardened-steel"}
GUIDED = {"load.guide_friction": 0.05, "load.guide_length": 80, "load.overhang": 5}
FOUR_BAR = {"crank": 40, "coupler": 120, "rocker": 80, "rocker_pivot": [100, 0]}


@pytest.mark.parametrize(
    ("template", "keys", "name"),
    [
        ("disc-cam", SOFT, "contact_stress"),
        ("disc-cam", SOFT | {"load": LOAD | {"contact_width": 1}}, "contact_stress"),
        ("disc-cam", SOFT | {"closure": "groove", "groove_depth": 5}, "contact_stress"),
        ("linear-cam", SOFT, "contact_stress"),
        slow("barrel-cam", HARD | {"load": LOAD | {"contact_width": 0.2}}, "contact_stress"),
        slow("heald-drive", SOFT | {"load": {"mass": 10}}, "contact_stress"),
        ("loaded-cam", GUIDED, "overhang"),
        ("polydyne-cam", {"load.speed": 1020}, "resonance"),
        ("polydyne-cam", {"load.elastic.natural_frequency": 5, "load.elastic.polydyne": False}, "resonance"),
        ("polydyne-cam", {"motion[1].law": "cycloidal"}, "polydyne"),
        ("heald-drive", {"motion[1].to": 900}, "reach"),
        ("heald-drive", {"point[3].length": 100}, "closure"),
        ("sley-drive", FOUR_BAR | {"coupler": 50}, "closure"),
        ("sley-drive", FOUR_BAR | {"coupler": 10, "rocker": 10}, "closure"),
        ("sley-drive", FOUR_BAR | {"link_width": 90, "pin_diameter": 39}, "holes"),
        ("quick-return", {"point[5].length": 1}, "closure"),
        slow("five-bar", {"pin_diameter": 30}, "dowels"),
        ("geneva", {"driver.diameter": 20}, "plate"),
        ("geneva", {"driver.diameter": 900}, "plate"),
        ("geneva", {"clearance": 0}, "clearance"),
        ("geneva", {"lock_diameter": 900}, "indexing"),
        ("geneva", {"pin_diameter": 90}, "indexing"),
    ],
)
def test_each_remedy_works(template, keys, name):
    check = verdict(camcog.load(template, keys).generate(), name)
    assert check.status != "pass"
    remedies = list(filter(None, map(proposals, check.message.split(", or "))))
    assert remedies
    for remedy in remedies:
        after = camcog.load(template, keys | remedy).generate().checks
        assert {each.status for each in after if each.name == name} <= {"pass"}, remedy
