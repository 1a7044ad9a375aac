"""Programs with a rotary axis as rs274 reads them, measured against the solid."""

import re

import numpy as np
import pytest
from milling import MICRON, assert_readable, cuts, program, template

import camcog
from gauges.radial_roller import wall_points
from samples import advised, verdict


def barrel_gaps(design, runs):
    """From points on the solid's walls to the side of the cutter, with their distances from the axis."""
    points, stations = wall_points(design.parts["cam"].solid(), 15, 3), []
    for move in (move for run in runs for move in run):
        count = 2 + int(abs(move.angles[1] - move.angles[0]) / 0.02)
        stations.append(
            np.linspace((move.start.real, move.angles[0]), (move.end.real, move.angles[1]), count)
        )
    x, a = np.concatenate(stations).T
    # Part Z lies along X and part X points up, so part Y is -Y. The work turns by -A about X.
    turn, gaps = np.exp(-1j * np.radians(a)), []
    for px, py, pz in points:
        seen = complex(-py, px) * turn
        gaps.append(np.hypot(seen.real, pz - x)[seen.imag > 0].min())
    return np.array(gaps) - design.toolpaths["cam"].cutting.tool_diameter / 2, np.hypot(*points.T[:2])


@pytest.mark.parametrize(
    "keys", [{"tool_diameter": 16.05}, {"tool_diameter": 6, "dialect": "fanuc", "units": "inch"}]
)
def test_the_cutter_follows_a_barrels_walls(keys):
    design = template("barrel-cam", step_down=10, **keys)
    assert_readable(program(design))
    (gaps, radii), left = barrel_gaps(design, cuts(design)), design.figures["machining"]["wall_left"]
    assert gaps.min() > -MICRON and gaps[radii > radii.max() - 0.01].max() < MICRON
    assert gaps.max() == pytest.approx(left, rel=0.03, abs=MICRON)
    assert verdict(design, "machining").status == ("pass" if keys["tool_diameter"] > 16 else "warn")


@pytest.mark.parametrize(("direction", "sense"), [("climb", 1), ("conventional", -1)])
def test_a_barrel_is_roughed_in_steps_and_finished(direction, sense):
    design = template("barrel-cam", tool_diameter=12, step_down=5, allowance=0.4, direction=direction)
    runs = cuts(design)
    assert [run[0].heights[0] for run in runs] == [-5, -5, -10, -10] * 2
    assert barrel_gaps(design, runs[2:4])[0].min() == pytest.approx(0.4, abs=MICRON)
    lower, upper = sorted(runs[-2:], key=lambda run: run[0].start.real)
    assert [np.sign(run[-1].angles[1] - run[0].angles[0]) for run in (lower, upper)] == [sense, -sense]


def test_inverse_time_gives_the_feed_on_the_outside_of_a_barrel():
    design = template("barrel-cam", tool_diameter=16.05, step_down=10, feed=200)
    x, a, rate = np.array(re.findall(r"G1 X(\S+) A(\S+) F(\S+)", program(design)), float).T
    lengths = np.hypot(np.diff(x), design.figures["outer_radius"] * np.radians(np.diff(a)))
    assert lengths * rate[1:] == pytest.approx(200, rel=0.001)


def test_a_cutter_wider_than_a_barrels_groove_fails():
    design = template("barrel-cam", tool_diameter=17)
    assert advised(verdict(design, "machining"), "tool_diameter") == 16.05
    assert design.failures and not design.toolpaths


@pytest.mark.parametrize("keys", [{"tabs": 2}, {"breakthrough": 1}, {"partial": True}, {"dialect": "grbl"}])
def test_a_barrel_refuses_keys_for_flat_parts(keys):
    with pytest.raises(camcog.InputError, match=f"machining.{next(iter(keys))}"):
        template("barrel-cam", tool_diameter=10, **keys)
