import pytest

import camcog
from samples import advised, gear, verdict

NAMES = ("pitch", "total_pitch", "profile", "helix", "runout")


def tolerances(design, name="gear"):
    return [design.figures[name][f"{each}_tolerance"] for each in NAMES]


def pair(quality=None, **keys):
    load = {"torque": 20, "speed": 900} | ({"quality": quality} if quality else {})
    gears = {"pinion": {"teeth": 20}, "wheel": {"teeth": 31}}
    return camcog.GearPair(module=2, width=20, load=load, **gears, **keys).generate()


@pytest.mark.parametrize(
    ("grade", "expected"),
    # At d = 100, m = 4 and b = 40, class 5 is 6.7, 20.5, 9.183, 10.100 and 18.45 before rounding.
    [(1, [1.7, 5, 2.3, 2.5, 4.6]), (5, [6.5, 21, 9, 10, 18]), (6, [9.5, 29, 13, 14, 26])],
)
def test_tolerances_follow_the_formulas_and_their_rounding(grade, expected):
    assert tolerances(gear(module=4, teeth=25, width=40, grade=grade).generate()) == expected


def test_an_inch_design_has_micrometres_too():
    design = gear(units="inch", module=4 / 25.4, teeth=25, width=40 / 25.4, grade=6).generate()
    assert tolerances(design) == [9.5, 29, 13, 14, 26]
    assert design.figures["gear"]["thickness_tolerance"] == pytest.approx(0.038 / 25.4)


def test_sizes_outside_the_standard_warn():
    check = verdict(gear(module=0.3, width=2, grade=7).generate(), "grade")
    assert check.status == "warn"
    assert "modules from 0.5" in check.message and "face widths from 4" in check.message


def test_grade_and_quality_stand_in_for_one_another():
    graded, rated, both = pair(grade=9), pair(quality=9), pair(quality=5, grade=9)
    assert graded.figures == rated.figures
    assert "stands in" in verdict(graded, "rating").message
    assert "stands in" in verdict(rated, "pinion.grade").message
    assert tolerances(both, "wheel") == tolerances(graded, "wheel")
    assert both.figures["mesh"]["dynamic_factor"] < graded.figures["mesh"]["dynamic_factor"]


def test_the_advice_on_a_loose_thickness_tolerance_works():
    check = verdict(gear(thickness_tolerance=1).generate(), "thickness_tolerance")
    design = gear(thickness_tolerance=advised(check, "thickness_tolerance")).generate()
    assert all(check.status == "pass" for check in design.checks)
