"""Gears of unequal width, split rings, and the ways to size teeth."""

import math

import numpy as np
import pytest
from advice import proposals
from arbitrary import judge

import camcog
from camcog.model.saving import design_keys
from gauges.rolling import Wheel


def section(placed, height):
    """The teeth of a placed part at a height of the assembly: their outline, its turn and its centre."""
    level = height - placed.pose.height
    for wall in placed.part.body.walls:
        if wall.role == "profile" and wall.bottom <= level <= wall.top:
            turn = np.interp(level, wall.heights, wall.turns) if wall.turns else 0
            return wall.outline, placed.pose.turn + turn, placed.pose.shift
    return None


def gaps(design, first, second, teeth, heights):
    """The least gap between two placed gears, in each plane. `second` may be a ring or its halves."""
    placed, found = design.placements(0.3), []
    for height in heights:
        (outline, turn, center), (other, other_turn, other_center) = (
            next(filter(None, (section(p, height) for p in placed if p.name.startswith(name))))
            for name in (first, second)
        )
        points = outline.polygon(0.001) * np.exp(1j * turn) + center
        wheel = Wheel(other.polygon(0.001), teeth, ring=second == "ring")
        found.append(wheel.gap((points - other_center) * np.exp(-1j * other_turn)).min())
    return np.array(found)


@pytest.mark.parametrize("herringbone", [False, True])
@pytest.mark.parametrize("widths", [(24, 15), (15, 24)])
def test_gears_of_unequal_width_touch_in_every_plane(widths, herringbone):
    pinion, wheel = {"teeth": 19, "width": widths[0]}, {"teeth": 45, "width": widths[1]}
    design = camcog.GearPair(module=2, helix_angle=25, herringbone=herringbone, pinion=pinion, wheel=wheel)
    design = design.generate()
    assert [p.pose.height + p.part.body.height / 2 for p in design.placements(0)] == [12, 12]
    assert abs(gaps(design, "pinion", "wheel", 45, (5, 9, 12, 19))).max() < 0.003
    overlap = (7.5 if herringbone else 15) * math.sin(math.radians(25)) / (2 * math.pi)
    assert design.figures["mesh"]["overlap_ratio"] == pytest.approx(overlap)


def planetary(gap=None, **ring):
    gears = {"sun": {"teeth": 18, "width": 14}, "planet": {"teeth": 18}, "ring": {"teeth": 54, **ring}}
    return camcog.Planetary(module=1, width=10, helix_angle=25, herringbone=True, gap=gap, planets=3, **gears)


@pytest.mark.parametrize("gap", [None, 2])
def test_a_split_ring_meshes_in_both_halves_and_its_bolt_holes_line_up(gap):
    bolts = {"diameter": 72, "holes": 5, "hole_diameter": 3}
    design = planetary(gap, split=True, width=12, bolt_circle=bolts).generate()
    assert not design.failures
    for mate, teeth in (("sun", 18), ("ring", 54)):
        assert abs(gaps(design, "planet-2", mate, teeth, (2.5, 5, 8.5, 11.5))).max() < 0.003
    placed = {p.name: p for p in design.placements(0.3)}
    lower, upper, carrier = placed["ring-lower"], placed["ring-upper"], placed["carrier"]
    assert [(p.pose.height, p.part.body.height) for p in (lower, upper)] == [(1, 6), (7, 6)]
    holes = [
        [w.outline.polygon(0.01)[0] * np.exp(1j * p.pose.turn) for w in p.part.body.walls if w.role == "hole"]
        for p in (lower, upper)
    ]
    assert len(holes[0]) == 5 and holes[0] == pytest.approx(holes[1])
    assert carrier.pose.height + design.figures["carrier"]["thickness"] < 0
    assert carrier.pose.height + carrier.part.body.height == pytest.approx(14)


def test_a_ring_alone_is_split_into_sound_solids_and_its_advice_works(tmp_path):
    text = 'kind = "gear"\nmodule = 1\nteeth = 30\nwidth = 8\ninternal = true\nrim_diameter = 40\n'
    (file := tmp_path / "ring.toml").write_text(text + "helix_angle = 20\nherringbone = true\nsplit = true")
    (warning,) = (check for check in camcog.load(file).generate().checks if check.name == "split")
    mended = camcog.load(file, proposals(warning.message))
    design = mended.generate()
    assert {c.status for c in design.checks if c.name in ("split", "bolt_circle", "rim")} == {"pass"}
    assert [p.pose.height for p in design.placements(0)] == [0, 4]
    assert judge(design_keys(mended), solids=False, formats=("stl",)) == "built"
    assert design.parts["gear-upper"].solid().isValid()


@pytest.mark.parametrize(
    ("keys", "named"),
    [
        ({"pinion": {"teeth": 20, "width": 9}}, "width"),
        ({"width": 9, "wheel": {"teeth": 60, "internal": True, "split": True}}, "wheel.split"),
        ({"width": 9, "circular_pitch": 5}, "circular_pitch"),
        (
            {"width": 9, "herringbone": True, "helix_angle": 9, "gap": 4, "wheel": {"teeth": 9, "width": 4}},
            "gap",
        ),
    ],
)
def test_keys_that_disagree_are_named(keys, named):
    with pytest.raises(camcog.InputError) as refusal:
        camcog.GearPair(**{"module": 2, "pinion": {"teeth": 20}, "wheel": {"teeth": 40}, **keys})
    assert refusal.value.key == named


@pytest.mark.parametrize(
    ("keys", "pitch"),
    [
        ({"transverse_module": 2, "helix_angle": 30}, 2 * math.pi),
        ({"circular_pitch": 5}, 5),
        ({"circular_pitch": 5, "helix_angle": 60}, 10),
        ({"diametral_pitch": 10, "backlash": 0.2}, 2.54 * math.pi),
        ({"circular_pitch": 0.25, "units": "inch"}, 0.25),
    ],
)
def test_each_way_to_size_the_teeth_gives_its_pitch(keys, pitch):
    gear = camcog.Gear(teeth=30, width=1, **keys).generate().figures["gear"]
    assert gear["reference_diameter"] == pytest.approx(30 * pitch / math.pi)
    assert camcog.Rack(teeth=4, width=1, **keys).generate().figures["rack"]["length"] == pytest.approx(
        4 * pitch
    )
