import math
import re

import numpy as np
import pytest
from scipy.integrate import cumulative_trapezoid
from scipy.interpolate import CubicSpline, make_interp_spline

from camcog.generators.cams.segments import cycle
from camcog.inputs.errors import InputError
from camcog.model.builder import DesignBuilder
from samples import cam, rise_and_return, verdict

TWO_LOBES = [[0, 0], [10, 60], [20, 30], [30, -40], [40, -52], [50, 0]]
THREE_LOBES = [[0, 0], [1, 5], [2, 1], [3, -4], [4, -5], [5, -3], [6, 2], [7, 3], [8, 0]]


def made(*segments):
    """The motion of these segments, with a dwell to fill the turn, and its builder."""
    rest = 360 - sum(segment["angle"] for segment in segments)
    spec = cam(motion=[*segments, *([{"law": "dwell", "angle": rest}] if rest else [])])
    builder = DesignBuilder(spec)
    return cycle(builder, spec.motion), builder


def move(law, angle, to=None, **keys):
    drawn = {"acceleration": TWO_LOBES} if law == "sketch" else {}
    return {"law": law, "angle": angle, "to": to} | drawn | keys


def assert_smooth(motion, order=2):
    """Continuous up to this order, with each derivative the slope of the one before."""
    peaks = abs(motion.samples[1]).max(axis=1)
    for _, before, after in motion.joins:
        assert (abs(after - before) <= 1e-7 * peaks)[: order + 1].all()
    for piece in motion.pieces:
        t = np.linspace(piece.start + 1e-6, piece.end - 1e-6, 20)
        slope = (piece.function(t + 1e-7) - piece.function(t - 1e-7)) / 2e-7
        assert (abs(piece.function(t)[1:] - slope[:3]).max(axis=1) <= 1e-5 * peaks[1:]).all()


def at(motion, degrees):
    return motion(np.radians([degrees]))[:, 0]


@pytest.mark.parametrize(
    ("keys", "standard"), [({}, "polynomial-345"), ({"start_jerk": 0, "end_jerk": "auto"}, "polynomial-4567")]
)
def test_a_polynomial_between_dwells_is_a_standard_one(keys, standard):
    ours, theirs = (
        made(move(law, 90, 9, **more), move("dwell", 9), move("cycloidal", 90, 0))[0]
        for law, more in (("polynomial", keys), (standard, {}))
    )
    angles = np.linspace(0, 6, 200)
    assert ours(angles) == pytest.approx(theirs(angles), abs=1e-8)


def test_auto_takes_values_from_the_neighbours_and_across_zero():
    both = {f"{end}_{name}": "auto" for end in ("start", "end") for name in ("velocity", "acceleration")}
    motion, builder = made(move("constant-velocity", 200, 10, blend=0), move("polynomial", 160, 0, **both))
    assert_smooth(motion)
    assert at(motion, 359.999999)[1] == pytest.approx(10 / math.radians(200))
    assert verdict(builder, "joins").status == "pass"


def test_auto_takes_a_value_that_the_next_polynomial_gives():
    motion, _ = made(
        move("polynomial", 90, 9, end_velocity="auto", end_acceleration=-20, end_jerk="auto"),
        move("polynomial", 120, 0, start_velocity=2, start_acceleration="auto"),
    )
    assert_smooth(motion)
    assert at(motion, 90)[:3] == pytest.approx([9, 2, -20])
    assert at(motion, 90 - 1e-8)[3] == pytest.approx(at(motion, 90)[3])


def test_polynomials_with_every_end_auto_make_the_periodic_quintic_spline():
    both = {f"{end}_{name}": "auto" for end in ("start", "end") for name in ("velocity", "acceleration")}
    angles, lifts = [0, 50, 120, 160, 220, 300, 360], [0, 4, 11, 9, 10, 2, 0]
    motion, _ = made(
        *(move("polynomial", a, to, **both) for a, to in zip(np.diff(angles), lifts[1:], strict=True))
    )
    spline = make_interp_spline(np.radians(angles), lifts, k=5, bc_type="periodic")
    t = np.linspace(0, 6.28, 100)
    assert motion(t) == pytest.approx(np.array([spline(t, order) for order in range(4)]), abs=1e-7)


@pytest.mark.parametrize("scale", [1, -0.01])
def test_a_sketch_agrees_with_numerical_integration(scale):
    t = np.linspace(0, 1, 20001)
    drawn = CubicSpline(*np.transpose(TWO_LOBES), bc_type="natural")(50 * t)
    balanced = np.where(t < 0.481736, 1.007315 * drawn, drawn)
    lift = cumulative_trapezoid(cumulative_trapezoid(balanced, t, initial=0), t, initial=0)
    points = [[x + 7, y * scale] for x, y in TWO_LOBES]
    motion, _ = made(move("sketch", 90, 1, acceleration=points), move("sketch", 90, 0))
    assert motion(t * math.pi / 2)[0] == pytest.approx(lift / lift[-1], abs=2e-6)
    assert_smooth(motion)


@pytest.mark.parametrize(("apex", "top", "end"), [(None, 12, 0), (3.5, 12, 5), (4.2, -6, 0)])
def test_three_lobes_rise_and_return_without_a_dwell(apex, top, end):
    sketch = move("sketch", 200, end, acceleration=THREE_LOBES, apex_lift=top, apex=apex)
    motion, _ = made(sketch, move("cycloidal", 60, 0))
    assert_smooth(motion)
    assert motion.lift_range == pytest.approx(sorted([0, top]), abs=1e-9)
    assert at(motion, 200)[0] == pytest.approx(end)


@pytest.mark.parametrize("up", ["sketch", "polynomial"])
@pytest.mark.parametrize("down", ["sketch", "polynomial"])
def test_neighbours_meet_the_acceleration_of_an_oscillation(up, down):
    strokes = move("oscillation", 35, strokes=2, depth=0.3)
    motion, builder = made(move(up, 50.5, 20), strokes, move(down, 54.5, 0))
    assert_smooth(motion)
    t = np.linspace(0, 1, 50)
    assert motion(np.radians(50.5 + 35 * t))[0] == pytest.approx(20 - 0.15 * (1 - np.cos(4 * np.pi * t)))
    assert motion.lift_range == pytest.approx((0, 20), abs=1e-9)
    assert [check.status for check in builder.checks] == ["pass"]


def test_an_oscillation_too_hard_for_a_sketch_fails_with_a_depth_that_works():
    def loom(depth):
        return made(
            move("sketch", 50, 20), move("oscillation", 35, strokes=2, depth=depth), move("sketch", 50, 0)
        )

    check = verdict(loom(5)[1], "sketch")
    assert check.status == "fail"
    motion, builder = loom(5 * int(re.search(r"(\d+) %", check.message)[1]) / 100)
    assert [check.status for check in builder.checks] == ["pass"]
    assert_smooth(motion)


def test_random_sketches_are_smooth_or_refused():
    random, accepted = np.random.default_rng(3), 0
    for trial in range(60):
        lobes, count = 2 + trial % 2, random.integers(7, 14)
        x = np.linspace(0, 1, count)
        y = np.sin(lobes * np.pi * x) * random.uniform(-0.2, 1.5, count)
        keys = {"acceleration": np.c_[x, y].tolist()} | ({"apex_lift": 15} if lobes == 3 else {})
        try:
            motion, _ = made(
                move("sketch", 150, 9, **keys), move("oscillation", 60, depth=0.1), move("polynomial", 90, 0)
            )
        except InputError as error:
            assert "motion[1].acceleration" in str(error)
        else:
            accepted += 1
            assert_smooth(motion)
    assert accepted > 40


def test_every_jump_is_named():
    motion = [move("parabolic", 100, 9), move("dwell", 60), move("constant-velocity", 200, 0, blend=0)]
    check = verdict(made(*motion)[1], "joins")
    assert check.status == "warn"
    assert re.findall(r"At (\d+) deg", check.message) == ["0", "50", "100", "160"]
    assert "inside motion[1] (parabolic), acceleration jumps by 23.64 mm/rad^2" in check.message
    assert "from motion[2] (dwell) to motion[3] (constant-velocity), velocity jumps by 2.578" in check.message


def test_an_eccentric_has_no_jump():
    assert verdict(made(move("harmonic", 180, 9), move("harmonic", 180, 0))[1], "joins").status == "pass"


def test_an_inch_design_gives_the_same_cam():
    def figures(unit, **keys):
        motion = [
            move("polynomial", 100, 9 / unit, end_velocity=3 / unit, end_jerk=5 / unit),
            move("sketch", 170, 4 / unit, acceleration=THREE_LOBES, apex_lift=15 / unit),
            move("oscillation", 30, depth=0.2 / unit),
            move("polynomial", 60, 0),
        ]
        design = cam(motion=motion, base_radius=80 / unit, follower={"tip": "knife"}, **keys).generate()
        return [design.figures[name] * unit for name in ("stroke", "peak_acceleration", "peak_jerk")]

    assert figures(25.4, units="inch") == pytest.approx(figures(1))


@pytest.mark.parametrize(
    ("keys", "key"),
    [
        ({"law": "constant-velocity", "asymmetry": 0.3}, "asymmetry"),
        ({"blend": 0.2}, "blend"),
        ({"start_velocity": 1}, "start_velocity"),
        ({"law": "oscillation"}, "depth"),
        ({"law": "oscillation", "depth": 1}, "to"),
        ({"law": "sketch"}, "acceleration"),
        ({"law": "sketch", "acceleration": [[0, 0], [1, 0]]}, "acceleration"),
        ({"law": "sketch", "acceleration": [[0, 0], [1, 1], [2, 0]]}, "acceleration"),
        ({"law": "sketch", "acceleration": [[0, 0], [1, 1], [1, -1], [2, 0]]}, "acceleration"),
        ({"law": "sketch", "acceleration": THREE_LOBES}, "acceleration"),
        ({"law": "sketch", "acceleration": TWO_LOBES, "apex_lift": 30}, "acceleration"),
        ({"law": "sketch", "acceleration": THREE_LOBES, "apex_lift": 30, "apex": 1}, "acceleration"),
        ({"law": "sketch", "acceleration": THREE_LOBES, "apex_lift": 10}, "apex_lift"),
        ({"law": "sketch", "acceleration": THREE_LOBES, "apex": 4}, "apex_lift"),
    ],
)
def test_bad_input_names_its_key(keys, key):
    motion = rise_and_return()
    with pytest.raises(InputError, match=re.escape(f"motion[1].{key}")):
        cam(motion=[motion[0] | keys, *motion[1:]])


@pytest.mark.parametrize(("shape", "status"), [("cycloidal", "pass"), ("harmonic", "warn")])
def test_a_rounded_table_warns_only_of_real_jumps(shape, status):
    t = np.linspace(0, 1, 91)
    lift = t - np.sin(math.tau * t) / math.tau if shape == "cycloidal" else (1 - np.cos(math.pi * t)) / 2
    points = np.c_[90 * t, np.round(20 * lift, 3)].tolist()
    _, builder = made(move("table", 90, 20, points=points), move("dwell", 30), move("cycloidal", 120, 0))
    assert verdict(builder, "joins").status == status
