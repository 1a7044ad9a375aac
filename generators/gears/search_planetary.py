"""The search for a planetary set: teeth, module, rack and shifts for a ratio."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...geometry.arrays import Reals
from ...geometry.gears.screening import Cutting, TrialMeshes, Trials
from ...inputs.errors import DesignError, InputError
from ...inputs.parameters import AUTO, choice, count, flag, number, size
from ...inputs.specs import Spec, clean
from ...inputs.units import ANGLE, NUMBER, Units
from .search import (
    FEWEST_TEETH,
    LISTED,
    MOST_TEETH,
    SHIFTS,
    STANDARD_RACKS,
    TALL_RACKS,
    Candidate,
    Condition,
    ScreenedTrial,
    TrialRack,
    gear_conditions,
    mesh_cost,
    multi_pair_target,
    screen_candidates,
    verify_candidates,
    wider_tolerances,
    with_remedy,
)
from .standard_sizes import MODULES

PLANET_GAP = 0.5
"""The least gap between the tips of neighbouring planets, in modules."""

RATIOS = {"ring": (2, 100), "sun": (1.01, 2), "carrier": (-100, -1)}
"""By the fixed member, the range of ratios that reduce the speed. Their reciprocals raise it."""


@dataclass(frozen=True, kw_only=True)
class PlanetaryTask(Spec):
    """What a set must do, in millimetres. With no size, the module is 1."""

    ratio: float = number(
        NUMBER, -100, 100, "Turns of the driving member for one of the driven. Negative reverses."
    )
    planets: int = count(2, 12, "Number of planets, equally spaced.")
    fixed: str = choice(tuple(RATIOS), "The member that stands still.", default="ring")
    helix_angle: float = number(ANGLE, -45, 45, "Positive is right-handed, on the sun.", default=0)
    center_distance: float | None = size("From the sun's axis to a planet's.", default=None)
    ring_diameter: float | None = size("The largest root diameter of the ring.", default=None)
    width: float | None = size("Face width. Default 0.3 of the centre distance.", default=None)
    tolerance: float = number(NUMBER, 0, 10, "How far the ratio may stray, in per cent.", default=2)
    multi_pair: bool = flag("Whether both meshes need a contact ratio of 2.2 or more.", default=False)

    def __post_init__(self) -> None:
        clean(self, Units)

    def _validate(self) -> None:
        if self.fixed == "carrier":
            # A fixed carrier always reverses, so a ratio without its sign means the same.
            object.__setattr__(self, "ratio", -abs(self.ratio))
        suited = [name for name, (low, high) in RATIOS.items() if low <= self.reduction <= high]
        if self.fixed not in suited:
            low, high = RATIOS[self.fixed]
            raise InputError(
                "ratio",
                f"must be from {low:g} to {high:g} with the {self.fixed} fixed, or the reciprocal of that, "
                f"not {self.ratio:g}." + (f' For this ratio, use fixed = "{suited[0]}".' if suited else ""),
            )

    @property
    def raises_speed(self) -> bool:
        return 0 < abs(self.ratio) < 1

    @property
    def reduction(self) -> float:
        """The ratio with the faster member driving."""
        return 1 / self.ratio if self.raises_speed else self.ratio

    @property
    def driver(self) -> str | None:
        """The design's `driver` key. By default the faster member drives."""
        return ("ring" if self.fixed == "carrier" else "carrier") if self.raises_speed else None

    def ratio_error(self, sun: Any, ring: Any) -> Any:
        """How far these teeth miss the ratio, as a share of it."""
        reduction = {"ring": 1 + ring / sun, "sun": 1 + sun / ring, "carrier": -ring / sun}[self.fixed]
        return abs((1 / reduction if self.raises_speed else reduction) / self.ratio - 1)


def search_planetary(task: PlanetaryTask) -> list[Candidate]:
    """Planetary sets that meet the task, best first. Raises DesignError with the reason if there is none."""
    try:
        return _search(task, LISTED)
    except DesignError as refusal:
        raise with_remedy(refusal, _easier(task), lambda **keys: _search(replace(task, **keys), 1)) from None


def _easier(task: PlanetaryTask) -> Iterator[dict[str, Any]]:
    """Changes to a task that nothing fits, the least drastic first."""
    yield from wider_tolerances(task.tolerance)
    yield from ({"planets": planets} for planets in range(task.planets - 1, 1, -1))
    for times in (1.5, 2, 4, 10, 0.5):
        for key in ("ring_diameter", "center_distance"):
            if given := getattr(task, key):
                yield {key: float(f"{times * given:.3g}")}


def _search(task: PlanetaryTask, listed: int) -> list[Candidate]:
    sun, planet, ring, module, distance = _sized(task, *_tooth_counts(task))
    helix = math.radians(task.helix_angle)

    def judge(rows: Any, rack: TrialRack) -> tuple[list[Condition], Reals]:
        cutting, apart = Cutting(rack.profile, helix), distance[rows]
        # Helical teeth are held to 1.2 in the normal section.
        single_pair = 1.2 * (1 - (math.sin(helix) * math.cos(rack.profile.pressure_angle)) ** 2)
        outer, inner = sun[rows] + planet[rows], planet[rows] - ring[rows]
        lost = cutting.lost_clearance(outer, apart)
        shortening = 0 if task.multi_pair else lost
        gears = suns, planets, rings = (
            Trials(cutting, sun[rows], cutting.shift_sum(outer, apart) - SHIFTS, shortening),
            Trials(cutting, planet[rows], SHIFTS, shortening),
            Trials(cutting, -ring[rows], cutting.shift_sum(inner, -apart) - SHIFTS),
        )
        meshes = TrialMeshes(suns, planets, apart), TrialMeshes(planets, rings, -apart)
        gap = 2 * (apart * math.sin(math.pi / task.planets) - planets.tip_radius)
        conditions = [
            (lost - shortening <= 0.05, "the shifts would use up the root clearance"),
            *gear_conditions(
                gears, meshes, multi_pair_target(module[rows]) if task.multi_pair else single_pair
            ),
            (gap >= PLANET_GAP, "neighbouring planets would collide"),
            (
                -2 * rings.root_radius * module[rows] <= (task.ring_diameter or math.inf),
                "the ring would be larger than the ring diameter",
            ),
        ]
        return conditions, mesh_cost(gears, meshes)

    def trial(lead: ScreenedTrial) -> tuple[dict[str, Any], float, TrialRack]:
        row = lead.row
        center_distance = task.center_distance or round(distance[row] * module[row], 9)
        keys = {
            "kind": "planetary",
            "module": module[row],
            "width": task.width or float(f"{0.3 * center_distance:.2g}"),
            "helix_angle": task.helix_angle,
            "fixed": task.fixed,
            "driver": task.driver,
            "planets": task.planets,
            "center_distance": center_distance,
            "tip_shortening": not task.multi_pair,
            "sun": {"teeth": sun[row], "shift": AUTO},
            "planet": {"teeth": planet[row], "shift": lead.shift},
            "ring": {"teeth": ring[row], "shift": AUTO},
        }
        return keys, float(module[row]), lead.rack

    coarseness = np.log(module) if task.center_distance or task.ring_diameter else -np.log(distance)
    in_phase = sun % task.planets == 0
    least_cost = 10 * task.ratio_error(sun, ring) + 0.05 * in_phase - coarseness
    leads = screen_candidates(least_cost, TALL_RACKS if task.multi_pair else STANDARD_RACKS, judge)
    if isinstance(leads, str):
        raise DesignError(f"Nothing fits: {leads}.")
    return verify_candidates(map(trial, leads), ("sun_planet", "planet_ring"), task.multi_pair, listed)


def _tooth_counts(task: PlanetaryTask) -> tuple[Any, Any, Any]:
    """Teeth of sun, planet and ring, as arrays (n,), that give the ratio and assemble at equal spacing."""
    sun, ring = np.mgrid[FEWEST_TEETH : MOST_TEETH + 1, FEWEST_TEETH : MOST_TEETH + 1]
    fits = (task.ratio_error(sun, ring) <= task.tolerance / 100 + 1e-12) & (ring - sun >= 2 * FEWEST_TEETH)
    near = f"within {task.tolerance:g} % of the ratio {task.ratio:g}"
    if not fits.any():
        raise DesignError(f"Nothing fits: no gears of {FEWEST_TEETH} to {MOST_TEETH} teeth come {near}.")
    # A planet's radius is (ring - sun) / (ring + sun) of the centre distance, before its addendum.
    fits &= (ring - sun) / (ring + sun) < math.sin(math.pi / task.planets)
    if not fits.any():
        raise DesignError(f"Nothing fits: {task.planets} planets collide with any teeth {near}.")
    fits &= (sun + ring) % task.planets == 0
    if not fits.any():
        raise DesignError(
            f"Nothing fits: no teeth {near} assemble with {task.planets} planets at equal spacing."
        )
    sun, ring = sun[fits, None], ring[fits, None]
    planet = (ring - sun) // 2 + np.arange(-1, 2)
    return _rows(planet >= FEWEST_TEETH, sun, planet, ring)


def _sized(task: PlanetaryTask, *teeth: Any) -> tuple[Any, ...]:
    """Arrays (n,) of the tooth counts with each module that suits them, and the distance in modules."""
    sun, planet, ring = (column[:, None] for column in teeth)
    cosine = math.cos(math.radians(task.helix_angle))
    unshifted = (sun + planet) / (2 * cosine)
    if task.center_distance:
        module, distance = MODULES, task.center_distance / MODULES
        fits = abs(distance - unshifted) <= 1.5
    else:
        distance = np.round(2 * unshifted) / 2 + np.array([0, 0.5])
        module, fits = np.ones(1), np.True_
        if task.ring_diameter:
            largest = np.searchsorted(MODULES, task.ring_diameter / (ring / cosine + 2.5), side="right") - 1
            module, fits = MODULES[largest], largest >= 0
    if not np.any(fits):
        limit = "center distance" if task.center_distance else "ring diameter"
        raise DesignError(
            f"Nothing fits: no standard module from {MODULES[0]:g} to {MODULES[-1]:g} mm suits the {limit} "
            "with teeth that give the ratio."
        )
    return _rows(fits, sun, planet, ring, module, distance)


def _rows(fits: Any, *columns: Any) -> tuple[Any, ...]:
    fits, *spread = np.broadcast_arrays(fits, *columns)
    return tuple(column[fits] for column in spread)
