import math
import random
import re
from dataclasses import replace

import numpy as np
import pytest

import camcog
from camcog.analysis.elasticity import MaterialProperties
from camcog.analysis.gears.bending import root_form
from camcog.analysis.gears.duty import RatedGear
from camcog.geometry.gears.roots import hobbed_root
from camcog.geometry.gears.shaper import shaper
from camcog.geometry.gears.teeth import RackProfile, Toothing

HARD = "case-hardened-steel"
GIVEN = {"dynamic_factor": 1, "face_load_factor": 1, "transverse_load_factor": 1}
RACK = RackProfile(math.radians(20), 1, 1.25, 0.25)


def pair(load=None, **keys):
    usual = {"module": 3, "width": 30, "material": HARD, "pinion": {"teeth": 23}, "wheel": {"teeth": 58}}
    return camcog.GearPair(load={"torque": 150, "speed": 1000} | (load or {}), **usual | keys).generate()


def planetary(load=None, **keys):
    usual = {"module": 2, "width": 20, "planets": 3, "material": HARD}
    usual |= {"sun": {"teeth": 24}, "planet": {"teeth": 30}, "ring": {"teeth": 84}}
    return camcog.Planetary(load={"torque": 100, "speed": 900} | (load or {}), **usual | keys).generate()


def values(design, *paths):
    found = {figure.name: figure.value for figure in design.figure_list}
    return [found.get(path) for path in paths] if len(paths) > 1 else found.get(paths[0])


def said(design, name):
    (check,) = (check for check in design.checks if check.name == name)
    return f"{check.status}: {check.message}"


def iso_example(relief=0, **load):
    """Example 1 of ISO/TR 6336-30, as transcribed in a public repository."""
    return pair(
        {"torque": 9000, "speed": 360, "life": 50_000, "viscosity": 320, "face_load_factor": 1.16} | load,
        module=8,
        width=100,
        helix_angle=15.8,
        center_distance=500,
        tip_shortening=False,
        rack={"dedendum": 1.4, "root_radius": 0.39},
        pinion={"teeth": 17, "shift": "auto", "tip_relief": relief},
        wheel={"teeth": 103, "tip_relief": relief},
    )


def test_the_pitting_example_of_iso_tr_6336_30():
    design = iso_example(dynamic_factor=1.003, transverse_load_factor=1)
    stresses = values(design, "mesh.nominal_contact_stress", "mesh.contact_stress")
    assert stresses == pytest.approx([1206.58, 1301.35], abs=0.2)
    safeties = values(design, "pinion.contact_safety", "wheel.contact_safety")
    assert safeties == pytest.approx([1.0285, 1.087], abs=3e-4)


def test_the_computed_factors_are_those_of_the_example():
    """Its grade and its tip relief are from memory."""
    found = values(iso_example(0.07, quality=5), "mesh.dynamic_factor", "mesh.transverse_load_factor")
    assert found == pytest.approx([1.003, 1], abs=1e-3)


def test_the_kisssoft_report_of_the_nrel_5_mw_gearbox():
    first = planetary(
        {"torque": 999650.9, "speed": 47.8},
        module=45,
        width=491,
        center_distance=863,
        sun={"teeth": 19, "shift": 0.617, "tip_diameter": 978.808},
        planet={"teeth": 17, "shift": "auto", "tip_diameter": 905.47},
        ring={"teeth": 56, "shift": "auto", "tip_diameter": 2475.118},
    )
    names = (
        "sun_planet.nominal_contact_stress",
        "planet_ring.nominal_contact_stress",
        "sun.nominal_root_stress",
    )
    assert values(first, *names) == pytest.approx([759.92, 588.62, 113.46], abs=0.02)
    third = pair(
        {"torque": 40953, "speed": 1166},
        module=14,
        width=360,
        helix_angle=10,
        center_distance=861,
        pinion={"teeth": 24, "shift": 0.48},
        wheel={"teeth": 95, "shift": "auto"},
    )
    names = "mesh.nominal_contact_stress", "pinion.nominal_root_stress", "wheel.nominal_root_stress"
    assert values(third, *names) == pytest.approx([570.79, 117.92, 127.69], abs=0.15)


def test_the_ring_of_that_report():
    design = planetary(
        {"torque": 999650.9, "speed": 47.8},
        module=45,
        width=491,
        center_distance=863,
        rack={"root_radius": 0.3},
        sun={"teeth": 19, "shift": 0.617, "tip_diameter": 978.808},
        planet={"teeth": 17, "shift": "auto", "tip_diameter": 905.47},
        ring={"teeth": 56, "shift": "auto", "tip_diameter": 2475.118, "cutter_teeth": 36},
    )
    found = values(design, "ring.nominal_root_stress", "ring.stress_correction_factor")
    assert found == pytest.approx([95.32, 2.13], rel=0.015)


def section(gear, root, degrees):
    """The chord at a tangent of the drawn fillet, and the arm of a load on the tip."""
    points = root.path(np.linspace(0, root.end, 20_001))
    steps = np.diff(points)
    point = points[np.argmin(abs(np.degrees(np.arctan2(abs(steps.imag), abs(steps.real))) - degrees))]
    tip, before = (gear.flank(gear.roll(gear.tip_radius) + step) for step in (0, 1e-7))
    normal = 1j * (tip - before)
    return 2 * point.imag, abs(tip.real - tip.imag * normal.real / normal.imag - point.real)


@pytest.mark.parametrize(("teeth", "shift"), [(12, 0), (17, 0.5), (40, -0.3), (200, 0.8)])
def test_the_critical_section_is_that_of_the_drawn_tooth(teeth, shift):
    gear = Toothing(1, teeth, RACK, shift)
    form = root_form(RatedGear(gear, MaterialProperties(206_000, 0.3, 7850), 0, 0.25, 1), 1)
    assert (form.chord, form.arm) == pytest.approx(section(gear, hobbed_root(gear), 30), rel=1e-3)


@pytest.mark.parametrize(("teeth", "cutter"), [(60, 20), (90, 32), (200, 50)])
def test_a_rings_section_is_near_that_which_its_shaper_leaves(teeth, cutter):
    gear = Toothing(1, teeth, RACK, internal=True)
    rated = RatedGear(gear, MaterialProperties(206_000, 0.3, 7850), 0, 0.25, 1, (cutter, 0))
    drawn = section(gear, shaper(gear, cutter, 0, 0.25).root(), 60)
    form = root_form(rated, 1)
    assert (form.chord, form.arm) == pytest.approx(drawn, rel=0.02)
    assert form.fillet > root_form(replace(rated, cutter=None), 1).fillet


def test_the_forces_are_the_sides_of_the_normal_force():
    names = (f"mesh.{name}_force" for name in ("tangential", "radial", "axial", "normal"))
    tangential, radial, axial, normal = values(pair(helix_angle=20), *names)
    assert tangential == pytest.approx(150_000 / (34.5 / math.cos(math.radians(20))))
    assert axial == pytest.approx(tangential * math.tan(math.radians(20)))
    assert math.hypot(tangential, radial, axial) == pytest.approx(normal)
    assert values(pair(helix_angle=20, herringbone=True), "mesh.axial_force") == 0


@pytest.mark.parametrize(
    ("fixed", "driver", "torque", "speed"),
    [
        ("ring", "carrier", 450, 200),
        ("carrier", "sun", 100, 700),
        ("sun", "ring", 350, 900),
        ("sun", "carrier", 450, 700),
    ],
)
def test_a_set_is_rated_alike_whichever_member_drives(fixed, driver, torque, speed):
    names = "planet_ring.tangential_force", "sun.contact_safety", "planet.root_safety", "ring.root_safety"
    design = planetary({"torque": torque, "speed": speed}, fixed=fixed, driver=driver)
    assert values(design, *names) == pytest.approx(values(planetary(), *names))
    assert values(design, "output_torque") == pytest.approx(torque * abs(values(design, "ratio")))


def test_a_planet_has_seven_tenths_of_the_strength_and_the_sun_meets_every_planet():
    in_set = planetary(GIVEN | {"mesh_load_factor": 1.2}, planet={"teeth": 30, "bore": 10})
    alone = {"module": 2, "width": 20, "pinion": {"teeth": 24}, "wheel": {"teeth": 30}}
    once, thrice = (pair(GIVEN | {"torque": 40, "speed": speed}, **alone) for speed in (700, 2100))
    assert values(in_set, "planet.root_safety") == pytest.approx(0.7 * values(once, "wheel.root_safety"))
    assert values(in_set, "sun.root_safety") == pytest.approx(values(thrice, "pinion.root_safety"))


@pytest.mark.parametrize(("width", "counted"), [(34, 34), (50, 36)])
def test_a_wider_gear_gains_at_the_root_up_to_a_module_at_each_end(width, counted):
    names = "mesh.contact_stress", "wheel.root_stress", "pinion.root_stress"
    contact, wheel, pinion = values(pair(), *names)
    wide = pair(pinion={"teeth": 23, "width": width})
    assert values(wide, *names) == pytest.approx([contact, wheel, pinion * 30 / counted])


def test_each_mesh_of_a_set_has_its_own_common_width():
    names = "sun_planet.nominal_contact_stress", "planet_ring.nominal_contact_stress"
    inner, outer = values(planetary(), *names)
    assert values(planetary(ring={"teeth": 84, "width": 5}), *names) == pytest.approx([inner, 2 * outer])


def test_a_short_life_reaches_the_static_strength():
    safety, stress = values(pair({"life": 0.01}), "pinion.contact_safety", "pinion.contact_stress")
    assert safety * stress == pytest.approx(1.6 * 1500)


def test_the_check_says_where_each_factor_came_from():
    text = said(pair({"dynamic_factor": 1.2}), "rating")
    for part in (
        "ISO 6336:2006",
        "K_A = 1.000 is assumed",
        "K_v = 1.200 is given",
        "is computed",
        "is estimated",
    ):
        assert part in text


def test_resonance_warns_and_has_the_greatest_dynamic_factor():
    resonant = 1000 / values(pair(), "mesh.resonance_ratio")
    below, at, above = (pair({"speed": share * resonant}) for share in (0.5, 1, 2))
    assert said(at, "resonance").startswith("warn")
    assert values(at, "mesh.dynamic_factor") > max(
        values(each, "mesh.dynamic_factor") for each in (below, above)
    )


@pytest.mark.parametrize("key", ["width", "module"])
@pytest.mark.parametrize(("make", "torque", "gear"), [(pair, 330, "pinion"), (planetary, 290, "sun")])
def test_the_suggested_size_just_passes(make, torque, gear, key):
    load = {"torque": torque, "quality": 5, "min_contact_safety": 1.1}
    load |= {"pin_support": "both-ends"} if make is planetary else {}
    size = float(re.search(rf"{key} = ([\d.]+)", said(make(load), f"{gear}.contact_safety"))[1])
    mended = make(load, **{key: size})
    assert all(check.status == "pass" for check in mended.checks if check.name.endswith("safety"))
    assert values(make(load, **{key: 0.98 * size}), f"suggested_{key}") == pytest.approx(size, rel=2e-3)


@pytest.mark.parametrize(
    ("keys", "check", "reason"),
    [
        ({"material": "acetal"}, "rating", "steel and cast iron"),
        ({"material": {"name": "tin-bronze", "bending_limit": 80}}, "rating", "steel and cast iron"),
        ({"material": "steel"}, "wheel.root_safety", "bending_limit"),
        ({"helix_angle": 35}, "rating", "helix_angle"),
        ({"center_distance": 121}, "rating", "collide"),
        ({"wheel": {"teeth": 58, "bore": 161}}, "wheel.root_safety", "wheel.bore = "),
        (
            {"wheel": {"teeth": 58, "internal": True, "rim_diameter": 190}},
            "wheel.root_safety",
            "rim_diameter = ",
        ),
        ({"rack": {"root_radius": 0.01}, "wheel": {"teeth": 400}}, "wheel.root_safety", "notch"),
        (
            {
                "rack": {"pressure_angle": 15, "addendum": 1.3, "dedendum": 1.55, "root_radius": 0.2},
                "pinion": {"teeth": 80},
                "wheel": {"teeth": 90},
            },
            "rating",
            "1 to 2.5",
        ),
    ],
)
def test_outside_its_range_the_method_says_so_and_gives_no_safety(keys, check, reason):
    design = pair(**keys)
    assert values(design, "wheel.root_safety") is None
    assert said(design, check).startswith("warn") and reason in said(design, check)


def test_an_inch_design_is_rated_as_its_metric_twin():
    def ring(unit):
        return {"teeth": 58, "internal": True, "rim_diameter": 196 / unit}

    names = "pinion.contact_safety", "wheel.root_safety", "mesh.tangential_force"
    inch = pair(units="inch", module=3 / 25.4, width=30 / 25.4, wheel=ring(25.4))
    assert values(inch, *names) == pytest.approx(values(pair(wheel=ring(1)), *names))


@pytest.mark.parametrize("seed", range(40))
def test_any_load_gives_positive_safeties_or_a_reason(seed):
    pick = random.Random(seed)
    load = {
        "torque": 10 ** pick.uniform(-6, 9),
        "speed": 10 ** pick.uniform(-3, 6),
        "life": 10 ** pick.uniform(-3, 7),
    }
    module, teeth = 10 ** pick.uniform(-0.5, 1.5), pick.randint(8, 60)
    design = pair(
        load | {"quality": pick.randint(3, 12), "roughness": pick.uniform(0.1, 40)},
        module=module,
        width=module * pick.uniform(1, 40),
        helix_angle=pick.choice([0, pick.uniform(-35, 35)]),
        material=pick.choice([HARD, "grey-iron", "nitrided-steel", "normalised-steel", "ductile-iron"]),
        pinion={"teeth": teeth, "shift": pick.uniform(-0.2, 0.8)},
        wheel={"teeth": teeth + pick.randint(10, 90), "internal": pick.random() < 0.3},
    )
    assert not any(re.search(r"\b(nan|inf)\b", check.message) for check in design.checks)
    if safety := values(design, "pinion.contact_safety"):
        assert safety > 0
        assert values(design, "pinion.contact_stress") >= values(design, "mesh.nominal_contact_stress")
    else:
        assert any(
            check.status == "fail" or (check.name, check.status) == ("rating", "warn")
            for check in design.checks
        )
