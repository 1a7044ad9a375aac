"""K_Hbeta of planetary sets, against a model of slices that shares no formula with camcog's."""

import math

import numpy as np
import pytest

import camcog
from camcog.analysis.elasticity import MaterialProperties
from camcog.analysis.gears.duty import Duty, Pin, RatedGear
from camcog.analysis.gears.misalignment import elastic_gap
from camcog.geometry.gears.teeth import RackProfile, Toothing

E, POISSON = 206_000, 0.3
LOAD, STIFFNESS = 200, 17
"""N/mm, and N/(mm um)."""
SLICES = 200


def duty(width, planets, bore=0, pin=None, ring=False, runs=1):
    """A mesh of a gear of diameter 60."""
    rack, steel = RackProfile(math.radians(20), 1, 1.25, 0.38), MaterialProperties(E, POISSON, 7850)
    first = RatedGear(Toothing(2, 30, rack), steel, bore / 2, 0.38, 1)
    second = RatedGear(Toothing(2, 90 if ring else 30, rack, internal=ring), steel, 0, 0.38, 1)
    return Duty(first, second, 60, (0, 1), width, 1, 1, runs, planets, pin)


def peak_factor(mesh):
    tilt = elastic_gap(mesh, LOAD, STIFFNESS) * STIFFNESS / (2 * LOAD)
    return 1 + tilt if tilt <= 1 else 2 * math.sqrt(tilt)


def sliced(compliance, width, runs=1):
    """The peak load over the mean, on springs that only push. Each run of teeth takes an equal share.

    `compliance` is the give at each slice, in mm, for 1 N on each slice.
    """
    step, touching = width / SLICES, np.ones(SLICES, bool)
    give = compliance + np.eye(SLICES) / (1000 * STIFFNESS * step)
    run = np.repeat(np.eye(runs), SLICES // runs, axis=0)
    while True:
        system = np.block(
            [[give[touching][:, touching], -run[touching]], [run[touching].T, 0 * np.eye(runs)]]
        )
        forces = np.linalg.solve(system, [0] * touching.sum() + [LOAD * width / runs] * runs)[:-runs]
        if forces.min() >= 0:
            return forces.max() / step / LOAD
        touching[np.flatnonzero(touching)[forces < 0]] = False


def places(width):
    return (np.arange(SLICES) + 0.5) * width / SLICES


@pytest.mark.parametrize(
    ("width", "planets", "bore", "runs"), [(20, 3, 0, 1), (20, 6, 0, 1), (25, 4, 40, 1), (40, 3, 0, 2)]
)
def test_the_sun_twists_as_a_bar_does(width, planets, bore, runs):
    rigidity = E / (2 * (1 + POISSON)) * math.pi * (60**4 - bore**4) / 32
    twist = planets * 30**2 * np.minimum.outer(places(width), places(width)) / rigidity
    found = peak_factor(duty(width, planets, bore, runs=runs))
    # Method C leaves out that the uneven load itself eases the twist, so it lies a little above.
    assert 1 <= (found - 1) / (sliced(twist, width, runs) - 1) < 1.06


def pin_compliance(width, pin):
    """A rigid planet on two bearings, on a cantilever of two beam elements. It carries two meshes."""
    stiffness = np.zeros((6, 6))
    for start, n in ((0, pin.standoff + width / 4), (2, width / 2)):
        element = [[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]]
        scale = np.outer([1, n, 1, n], [1, n, 1, n]) * E * math.pi * pin.diameter**4 / 64 / n**3
        stiffness[start : start + 4, start : start + 4] += scale * element
    far = (places(width) - width / 4) / (width / 2)
    lever = np.column_stack([1 - far, far])
    return 2 * lever @ np.linalg.inv(stiffness[2:, 2:])[::2, ::2] @ lever.T


@pytest.mark.parametrize(("width", "pin"), [(15, Pin(22, 0.5)), (30, Pin(22, 4)), (45, Pin(16, 0.5))])
def test_the_planet_tilts_as_on_a_beam(width, pin):
    found = peak_factor(duty(width, 3, pin=pin, ring=True))
    assert found - 1 == pytest.approx(sliced(pin_compliance(width, pin), width) - 1, rel=0.02)


def face_factors(planets, load=None, **keys):
    """Of both meshes, at the same force in each whatever the number of planets."""
    load = {"torque": 300 * planets, "speed": 500, "mesh_load_factor": 1, "dynamic_factor": 1} | (load or {})
    teeth = {"sun": {"teeth": 42}, "planet": {"teeth": 24}, "ring": {"teeth": 90}}
    figures = (
        camcog.Planetary(module=2, width=30, planets=planets, load=load, **teeth | keys).generate().figures
    )
    return np.array([figures[mesh]["face_load_factor"] for mesh in ("sun_planet", "planet_ring")])


def test_more_planets_twist_the_sun_more_and_leave_the_ring_alone():
    two, three, six = (face_factors(planets, {"pin_support": "both-ends"}) for planets in (2, 3, 6))
    assert six[0] > three[0] + 0.05
    assert six[0] - three[0] == pytest.approx(3 * (three[0] - two[0]))
    assert six[1] == pytest.approx(three[1])
    assert face_factors(6)[0] > face_factors(3)[0]


def test_a_stouter_pin_eases_both_meshes():
    assert all(face_factors(3, planet={"teeth": 24, "bore": 28}) < face_factors(3))
    assert all(
        face_factors(3, {"pin_support": "both-ends"}) < face_factors(3, planet={"teeth": 24, "bore": 28})
    )
    with pytest.raises(camcog.InputError, match="pin_support"):
        face_factors(3, {"pin_support": "both-ends", "face_load_factor": 1.2})
