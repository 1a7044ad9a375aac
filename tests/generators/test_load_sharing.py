import math
import re
from pathlib import Path

import pytest

import camcog
from camcog.model.saving import design_text

TALL = {"addendum": 1.25, "dedendum": 1.45, "root_radius": 0.304}


def pair(module=4.5, teeth=(20, 36), torque=259.263, each=None, **keys):
    pinion, wheel = ({"teeth": count} | (each or {}) for count in teeth)
    usual = {"width": 30, "material": {"youngs_modulus": 210_000}, "pinion": pinion, "wheel": wheel}
    return camcog.GearPair(module=module, load={"torque": torque, "speed": 2000}, **usual | keys)


def mesh(*sizes, **keys):
    return pair(*sizes, **keys).generate().figures["mesh"]


def test_the_thesis_pairs_reach_1000_mpa_at_their_published_powers():
    single, multi = mesh(), mesh(3, (30, 54), 383.834, rack=TALL)
    assert [each["hertz_stress_equal_sharing"] for each in (single, multi)] == pytest.approx(
        [1000, 1000], abs=1.5
    )
    assert single["max_load_share"] == pytest.approx(1)
    assert 0.55 < multi["max_load_share"] < 0.65


@pytest.mark.parametrize("teeth", [(20, 36), (40, 100)])
def test_the_stiffness_is_near_the_theoretical_one_of_iso_6336(teeth):
    found = mesh(4.5, teeth)
    single = 1 / (0.04723 + 0.15551 / teeth[0] + 0.25791 / teeth[1])
    assert found["mesh_stiffness"] == pytest.approx(single * (0.75 * found["contact_ratio"] + 0.25), rel=0.1)


def test_long_relief_of_the_deflection_flattens_the_transmission_error():
    plain = mesh()
    double_contact = (plain["contact_ratio"] - 1) * 13.285
    relieved = mesh(each={"tip_relief": plain["mesh_deflection"] / 1000, "tip_relief_length": double_contact})
    assert relieved["transmission_error"] < 0.2 * plain["transmission_error"]


def test_a_whole_overlap_keeps_the_lines_of_contact_and_the_error_steady():
    helical = mesh(helix_angle=28.1148)
    assert helical["overlap_ratio"] == pytest.approx(1, abs=1e-3)
    assert helical["transmission_error"] < 0.2 * mesh()["transmission_error"]


def test_a_ring_has_the_stress_of_its_concave_flank():
    inside = mesh(teeth=(30, 90), wheel={"teeth": 90, "internal": True, "tip_diameter": 398})
    cos, sin = math.cos(math.radians(20)), math.sin(math.radians(20))
    single = math.sqrt(72**2 - (67.5 * cos) ** 2) - math.pi * 4.5 * cos  # where one pair is left alone
    curvature, load = 1 / single - 1 / (single + 135 * sin), 259_263 / (67.5 * cos) / 30
    hertz = math.sqrt(load * curvature * 210_000 / (2 * math.pi * 0.91))
    assert inside["hertz_stress_equal_sharing"] == pytest.approx(hertz, rel=1e-4)
    assert 15 < inside["mesh_stiffness"] < 35


def test_compare_shows_what_the_manual_says(command):
    Path("single.toml").write_text(design_text(pair()))
    Path("multi.toml").write_text(design_text(pair(3, (30, 54), rack="multi-pair")))
    status, output, _ = command("compare", "single.toml", "multi.toml")
    manual = (Path(__file__).parents[2] / "docs" / "multi-pair.md").read_text(encoding="utf-8")
    rows = re.findall(r"^  (?:mesh|pinion)\..*", manual, re.MULTILINE)
    assert (status, len(rows) > 4) == (0, True)
    assert {tuple(row.split()) for row in rows} <= {tuple(line.split()) for line in output.splitlines()}


def test_compare_names_a_bad_file(command):
    status, _, errors = command("compare", "spur-gear", "missing.toml")
    assert (status, "missing.toml" in errors) == (2, True)
