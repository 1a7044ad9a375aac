"""Named racks, splines, plain round roots, rounded tips, and racks cut to a length."""

import numpy as np
import pytest
import shapely

import camcog
from camcog.inputs.errors import InputError
from gauges import reading
from gauges.rolling import overlap
from meshes import TOUCH, inside, meshes, outline, pair, tracks
from samples import gear, verdict

SPLINE = {"pressure_angle": 30, "addendum": 0.5, "dedendum": 0.75, "root_radius": 0.2}


def rack(**keys):
    return camcog.Rack(**{"module": 2, "width": 10} | keys).generate()


def region(design, name):
    return reading.region([outline(design, name, 1e-6)])


def assert_rolls(design):
    assert not design.failures
    for _, one, other in meshes(tracks(design, 40, sag=TOUCH / 5)):
        assert overlap(one, other, 4) < 2 * TOUCH * design.spec.module


@pytest.mark.parametrize(
    ("name", "addendum", "whole_depth", "angle"),
    [
        ("agma-14.5", 1, 2.157, 14.5),
        ("agma-20", 1, 2.25, 20),
        ("agma-25", 1, 2.25, 25),
        ("agma-stub", 0.8, 1.8, 20),
        ("agma-20-fine", 1, 2.2 + 0.002 * 48, 20),
    ],
)
def test_the_agma_proportions(name, addendum, whole_depth, angle):
    keys = {"units": "inch", "diametral_pitch": 48, "teeth": 48, "width": 0.25, "rack": name}
    sizes, bar = (
        camcog.Gear(**keys).generate().figures["gear"],
        camcog.Rack(**keys).generate().figures["rack"],
    )
    assert sizes["tip_diameter"] == pytest.approx(1 + 2 * addendum / 48)
    assert sizes["base_diameter"] == pytest.approx(np.cos(np.radians(angle)))
    depths = (sizes["tip_diameter"] - sizes["root_diameter"]) / 2, bar["height"] - bar["root_height"]
    assert depths == pytest.approx([whole_depth / 48] * 2)


def test_a_fine_pitch_rack_on_teeth_too_small_for_it():
    with pytest.raises(InputError, match="dedendum = "):
        gear(module=0.05, rack="agma-20-fine").generate()


@pytest.mark.parametrize(
    "basic",
    [{"pressure_angle": 14.5, "dedendum": 1.157}, {"addendum": 0.8, "dedendum": 1}, {"dedendum": 1.1}],
)
def test_the_default_corner_fits_the_clearance(basic):
    assert_rolls(pair(36, 127, rack=basic).generate())


def test_a_corner_that_was_given_is_kept():
    design = pair(36, 127, rack={"dedendum": 1.1, "root_radius": 0.38}).generate()
    assert any("interference" in check.name for check in design.failures)


@pytest.mark.parametrize("radius", [0.1, 0.2])
def test_a_splined_hub_has_a_round_root_and_takes_its_shaft(radius):
    basic = SPLINE | {"root_radius": radius}
    hub, shaft = (
        gear(teeth=9, rack=basic, backlash=0.02, internal=side).generate() for side in (True, False)
    )
    sizes, hole = hub.figures["gear"], region(hub, "gear")
    assert not hub.failures and "wire-cut" in verdict(hub, "cutter").message and "cutter_teeth" not in sizes
    assert [sizes["tip_diameter"], sizes["root_diameter"]] == pytest.approx([16, 21])
    # A ball of the fillet's radius reaches all of the root, and a larger one does not.
    fillet, roots = sizes["root_fillet_radius"], hole.difference(shapely.Point(0, 0).buffer(9.5, 256))
    missed = [
        roots.difference(hole.buffer(-r, 64).buffer(r + 1e-4, 64)).area for r in (0.99 * fillet, 1.2 * fillet)
    ]
    assert missed[0] < 1e-6 and missed[1] > 1e-3 and fillet <= 2 * radius
    turned = reading.region([outline(shaft, "gear") * np.exp(1j * np.pi / 9)])
    assert turned.difference(hole).area < 1e-4


@pytest.mark.parametrize("side", [False, True])
def test_a_spline_of_45_degrees(side):
    basic = {"pressure_angle": 45, "addendum": 0.4, "dedendum": 0.6, "root_radius": 0.25}
    design = gear(module=1, teeth=24, rack=basic, internal=side).generate()
    band = shapely.Point(0, 0).buffer(12, 2048).exterior
    assert not design.failures
    assert band.intersection(region(design, "gear")).length == pytest.approx(12 * np.pi, rel=1e-4)


@pytest.mark.parametrize(("side", "teeth"), [(False, 17), (True, 50)])
def test_rounded_tips_are_what_a_ball_leaves_of_sharp_ones(side, teeth):
    keys = {"teeth": teeth, "internal": side} | ({"tip_diameter": 97} if side else {})
    designs = (gear(tip_radius=r, **keys).generate() for r in (0, 0.5))
    sharp, made = (region(design, "gear") & shapely.box(teeth - 4, -4, teeth + 4, 4) for design in designs)
    inward, tooth = 0.5 if side else -0.5, shapely.box(teeth - 2.5, -2, teeth + 2.5, 2)
    wanted = sharp.buffer(inward, 64).buffer(-inward, 64)
    assert ((made ^ wanted) & tooth).area < 2e-4 and ((made ^ sharp) & tooth).area > 0.02


def test_a_racks_rounded_tips_are_what_a_ball_leaves():
    sharp, rounded = (region(rack(teeth=2, tip_radius=r), "rack") for r in (0, 0.5))
    teeth = shapely.box(0, 8, 99, 99)
    wanted = sharp.buffer(-0.5, 128).buffer(0.5, 128)
    assert rounded.symmetric_difference(wanted).intersection(teeth).area < 2e-4 < sharp.area - rounded.area


@pytest.mark.parametrize("wheel", [{"teeth": 41}, inside(50), inside(29)])
def test_rounded_tips_roll_and_shorten_the_contact(wheel):
    rounded = pair({"teeth": 20, "tip_radius": 0.5}, wheel | {"tip_radius": 0.4}).generate()
    assert_rolls(rounded)
    cut_back = {
        name: {"tip_diameter": rounded.figures[name]["tip_form_diameter"]} for name in ("pinion", "wheel")
    }
    same = pair({"teeth": 20} | cut_back["pinion"], wheel | cut_back["wheel"]).generate()
    assert rounded.figures["mesh"]["contact_ratio"] == pytest.approx(same.figures["mesh"]["contact_ratio"])


@pytest.mark.parametrize("make", [gear, lambda **keys: rack(teeth=5, **keys)])
def test_a_tip_is_rounded_or_chamfered_and_not_both(make):
    with pytest.raises(InputError, match="tip_radius"):
        make(tip_radius=0.2, tip_chamfer=0.2)


def test_a_rack_cut_to_any_length_is_the_start_of_a_longer_one():
    rng = np.random.default_rng(0)
    for keys in ({}, {"helix_angle": 20, "tip_radius": 0.4}, {"rack": "full-round-25"}):
        long = rack(teeth=3, **keys)
        pitch = long.figures["rack"]["transverse_pitch"]
        for length in (*rng.uniform(pitch, 3 * pitch, 5), 2 * pitch, 2.5 * pitch):
            design, wanted = rack(length=length, **keys), region(long, "rack") & shapely.box(0, 0, length, 99)
            assert design.figures["rack"]["teeth"] == int(length / pitch + 1e-9)
            assert region(design, "rack").symmetric_difference(wanted).area < 1e-4


def test_a_sawn_helical_rack_is_a_valid_solid():
    solid = rack(length=21.5, helix_angle=15, tip_radius=0.4).parts["rack"].solid()
    assert solid.isValid() and solid.BoundingBox().xmax == pytest.approx(21.5, abs=1e-4)


@pytest.mark.parametrize("keys", [{}, {"teeth": 5, "length": 100}])
def test_a_rack_has_teeth_or_a_length(keys):
    with pytest.raises(InputError, match="length"):
        rack(**keys)
