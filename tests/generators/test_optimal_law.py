import math

import numpy as np
import pytest

import camcog
from camcog.generators.cams.optimal_law import optimal_pieces
from camcog.generators.cams.slots import Slot
from camcog.model.builder import DesignBuilder
from samples import advised, cam, verdict

SPAN = math.radians(120)
ANGLES = np.linspace(0, 120, 24001)


def spec(lift=20, units="mm", **keys):
    rise = {"law": "optimal", "angle": 120, "to": lift} | keys
    return cam(units=units, motion=[rise, {"law": "cycloidal", "angle": 240, "to": 0}])


def solved(lift=20, **keys):
    """Lift, velocity, acceleration and jerk at ANGLES, and the check."""
    builder = DesignBuilder(made := spec(lift, **keys))
    (piece,) = optimal_pieces(builder, made.motion[0], Slot("motion[1]", 0, SPAN, 0, lift))
    return piece.function(np.radians(ANGLES)), builder.checks[0]


def coefficients(motion):
    return abs(motion).max(axis=1) * SPAN ** np.arange(4) / 20


def test_it_beats_modified_sine_within_that_laws_limits():
    motion, _ = solved(max_velocity=1.7596 * 20 / SPAN, max_jerk=69.47 * 20 / SPAN**3)
    _, velocity, acceleration, jerk = coefficients(motion)
    # The true optimum is a trapezoid of acceleration A that lasts 1 - 1/V, so V = A (1 - 1/V - A/J).
    least = min(np.roots([1 / 69.47, 1 / 1.7596 - 1, 1.7596]))
    assert least == pytest.approx(4.87, abs=0.01)
    assert least <= acceleration <= 1.02 * least
    assert velocity <= 1.7596 + 1e-7
    assert jerk <= 69.47 + 1e-6
    assert motion[:3, [0, -1]] == pytest.approx(np.array([[0, 20], [0, 0], [0, 0]]), abs=1e-9)


@pytest.mark.parametrize(("minimize", "order", "least"), [("acceleration", 2, 4), ("jerk", 3, 32)])
def test_without_limits_it_nears_the_bang_bang_law(minimize, order, least):
    assert least <= coefficients(solved(minimize=minimize)[0])[order] <= 1.02 * least


@pytest.mark.parametrize("seed", range(6))
def test_constraints_that_a_cycloid_meets_are_met_with_no_more_acceleration(seed):
    random, t = np.random.default_rng(seed), ANGLES / 120
    cycloid = 20 * (t - np.sin(math.tau * t) / math.tau)
    point, first, last = random.integers(2000, 22000), *np.sort(random.integers(1000, 23000, 2))
    motion, check = solved(
        through=[{"angle": ANGLES[point], "lift": cycloid[point]}],
        windows=[
            {
                "start": ANGLES[first],
                "end": ANGLES[last],
                "min_lift": cycloid[first],
                "max_lift": cycloid[last],
            }
        ],
        max_velocity=2.01 * 20 / SPAN,
        max_jerk=45 * 20 / SPAN**3,
    )
    assert check.status == "pass"
    assert motion[0, point] == pytest.approx(cycloid[point], abs=1e-6)
    assert cycloid[first] - 1e-6 <= motion[0, first:last].min()
    assert motion[0, first:last].max() <= cycloid[last] + 1e-6
    assert (coefficients(motion)[1:] <= [2.01 + 1e-7, math.tau, 45 + 1e-6]).all()


def test_one_segment_can_rise_and_return():
    motion, check = solved(0, windows=[{"start": 50, "end": 70, "min_lift": 5}], max_jerk=400)
    assert check.status == "pass"
    assert motion[0, 10000:14001].min() == pytest.approx(5, abs=1e-3)


def test_an_overshoot_warns_and_a_window_mends_it():
    through = [{"angle": 40, "lift": 19}]
    assert solved(through=through, minimize="jerk")[1].status == "warn"
    motion, check = solved(
        through=through, minimize="jerk", windows=[{"start": 0, "end": 120, "max_lift": 20}]
    )
    assert check.status == "pass"
    assert motion[0].max() <= 20 + 1e-6


@pytest.mark.parametrize("units", ["mm", "inch"])
@pytest.mark.parametrize(
    "limits", [{"max_velocity": 9}, {"max_jerk": 60}, {"max_velocity": 5, "max_jerk": 10}], ids=str
)
def test_a_limit_that_is_too_low_fails_with_one_that_works(limits, units):
    design = spec(units=units, **limits).generate()
    check = verdict(design, "optimal")
    assert check.status == "fail"
    assert design.figures["stroke"] == pytest.approx(20)
    mended = {key: advised(check, f"motion[1].{key}") for key in limits}
    assert verdict(spec(units=units, **mended).generate(), "optimal").status == "pass"


@pytest.mark.parametrize(
    ("keys", "named"),
    [
        ({"through": [{"angle": 60, "lift": 5}, {"angle": 60, "lift": 6}]}, "through[2]"),
        ({"through": [{"angle": 0.01, "lift": 5}]}, "through[1]"),
        (
            {"windows": [{"start": 0, "end": 9, "max_lift": 5}, {"start": 99, "end": 120, "max_lift": 5}]},
            "windows[2]",
        ),
    ],
)
def test_a_clash_is_named(keys, named):
    check = solved(**keys)[1]
    assert check.status == "fail"
    assert f"motion[1].{named}" in check.message


@pytest.mark.parametrize(
    ("keys", "named"),
    [
        ({"through": [{"angle": 130, "lift": 5}]}, "through[1].angle"),
        ({"windows": [{"start": 0, "end": 130, "max_lift": 5}]}, "windows[1].end"),
        ({"windows": [{"start": 0, "end": 30}]}, "windows[1]"),
        ({"law": "cycloidal", "max_jerk": 100}, "max_jerk"),
    ],
)
def test_wrong_input_is_named(keys, named):
    with pytest.raises(camcog.InputError) as error:
        spec(**keys)
    assert error.value.key == f"motion[1].{named}"
