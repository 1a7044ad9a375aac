"""The figures of a cam card, against closed forms for a harmonic lobe."""

import math

import numpy as np
import pytest
from advice import proposals

import camcog
from camcog.model.saving import design_text
from samples import cam, verdict

VALVE = {"lash": 0.3, "rocker_ratio": 1.5}


def lobe(lift=8):
    flanks = [{"law": "harmonic", "angle": 80, "to": to} for to in (lift, 0)]
    return [*flanks, {"law": "dwell", "angle": 200}]


def engine(**keys):
    return cam(**{"follower": {"tip": "flat"}, "motion": lobe(), "valve": VALVE} | keys)


def at_lift(lift):
    """Cam degrees from the start of the lobe."""
    return 80 / math.pi * math.acos(1 - lift / 4)


def card(start=0):
    seat, opens = at_lift(0.2), at_lift(1.27)
    phase = math.pi * seat / 80
    area = 4 * ((6 - 0.3) * (80 - seat) + 6 * 80 / math.pi * math.sin(phase))
    return {
        "lift": 11.7,
        "opens": (start + opens) % 360,
        "closes": (start + 160 - opens) % 360,
        "duration": 4 * (80 - opens),
        "centerline": (start + 80) % 360,
        "time_area": area,
        "fullness": area / (11.7 * 4 * (80 - seat)),
        "seating_velocity": 6 * math.pi / 80 * math.sin(phase),
    }


def test_a_harmonic_lobe():
    assert engine().generate().figures["valve"] == pytest.approx(card(), rel=1e-6)


def test_a_cycle_that_starts_on_the_nose():
    flanks = [{"law": "harmonic", "angle": 80, "to": to} for to in (-8, 0)]
    motion = [flanks[0], {"law": "dwell", "angle": 200}, flanks[1]]
    assert engine(motion=motion, base_radius=43).generate().figures["valve"] == pytest.approx(
        card(280), rel=1e-6
    )


def test_a_table_that_crosses_zero_and_does_not_start_at_zero_lift():
    degrees = np.arange(360.0)
    lifts = 0.5 + 4 * (1 - np.cos(np.pi * ((degrees - 310) % 360).clip(0, 160) / 80))
    motion = [{"law": "table", "angle": 360, "points": np.c_[degrees, lifts.round(5)]}]
    assert engine(motion=motion).generate().figures["valve"] == pytest.approx(card(310), rel=3e-3)


def test_a_measured_cam(tmp_path):
    (path,) = camcog.export(engine().generate(), tmp_path, "points")
    remade = engine(motion=None, base_radius=None, profile={"file": path}).generate()
    assert remade.figures["valve"] == pytest.approx(card(), rel=1e-2)


def test_inches_check_at_fifty_thousandths():
    keys = {"base_radius": 1.5, "motion": lobe(8 / 25.4), "valve": VALVE | {"lash": 0.3 / 25.4}}
    lengths = {name: card()[name] / 25.4 for name in ("lift", "time_area", "seating_velocity")}
    assert engine(units="inch", **keys).generate().figures["valve"] == pytest.approx(
        card() | lengths, rel=1e-6
    )


def test_a_rocker_counts_the_arc_of_its_roller():
    follower = {"motion": "oscillating", "roller_radius": 8, "arm_length": 60, "pivot_distance": 75}
    design = engine(follower=follower, motion=lobe(math.degrees(8 / 60))).generate()
    assert design.figures["valve"] == pytest.approx(card(), rel=1e-6)


def test_without_lash_the_lobe_is_half_full_and_seats_at_rest():
    figures = engine(valve={}).generate().figures["valve"]
    assert [figures[name] for name in ("time_area", "fullness", "seating_velocity")] == pytest.approx(
        [1280, 0.5, 0], abs=1e-5
    )


def test_under_load_the_seating_velocity_is_in_metres_a_second():
    design = engine(load={"speed": 1000, "mass": 0.1, "preload": 300}).generate()
    (figure,) = (each for each in design.figure_list if each.name == "valve.seating_velocity")
    assert (figure.value, figure.unit) == (pytest.approx(card()["seating_velocity"] * 6, rel=1e-5), "m/s")


@pytest.mark.parametrize(("key", "status"), [("lash", "fail"), ("checking_lift", "warn")])
def test_a_lift_that_is_never_reached_gets_a_value_that_works(key, status):
    check = verdict(engine(valve={key: 9}).generate(), "valve")
    assert check.status == status
    assert (
        verdict(engine(valve={key: proposals(check.message)[f"valve.{key}"]}).generate(), "valve").status
        == "pass"
    )


def test_a_second_lobe_is_named():
    motion = [{"law": "harmonic", "angle": 90, "to": to} for to in (4, 0, 8, 0)]
    design = engine(motion=motion).generate()
    assert verdict(design, "valve").status == "warn"
    assert design.figures["valve"]["centerline"] == pytest.approx(270)


@pytest.mark.parametrize(("phases", "apart"), [((0, 108), 108), ((250, -2), 108), ((0, 140), 140)])
def test_lobe_separation_and_overlap(phases, apart, tmp_path):
    (tmp_path / "lobe.toml").write_text(design_text(engine()))
    rows = [{"file": tmp_path / "lobe.toml", "phase": phase} for phase in phases]
    figures = camcog.Camshaft(cam=rows).generate().figures
    assert figures["lobe_separation"] == pytest.approx(apart)
    assert figures["overlap"] == pytest.approx(card()["duration"] - 2 * apart)
    assert figures["cam_2"]["opens"] == pytest.approx(card(phases[1])["opens"])
