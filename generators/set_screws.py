"""Radial set screws through a hub: their keys, their tapping drills, and the check that they fit."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations, product
from typing import NamedTuple

import numpy as np

from ..geometry.arrays import Points
from ..geometry.bodies.drilled import DrilledHub
from ..geometry.meshes.radial_holes import RadialHole
from ..geometry.outlines import Outline, circle
from ..geometry.walls import Wall
from ..inputs import parameters
from ..inputs.errors import InputError, squashed
from ..inputs.parameters import choice, number
from ..inputs.specs import Spec
from ..inputs.units import ANGLE, INCH, LENGTH, Units
from ..model.builder import DesignBuilder
from ..model.keys import Glossary
from .bolts import THINNEST

SET_SCREW_FIGURES: Glossary = {
    "set_screw_drill": (LENGTH, "Diameter of each set screw's hole, before it is tapped."),
    "set_screw_height": (LENGTH, "From the top face up to the axis of the set screws."),
    "set_screw_thread": (LENGTH, "The shortest length of thread between the hub's outside and the bore."),
}

FEWEST_TURNS, SOUND_TURNS = 1, 3
"""A screw with fewer turns of thread than these fails, or warns."""


class Thread(NamedTuple):
    """The major diameter, the pitch and the tapping drill, in millimetres."""

    major: float
    pitch: float
    drill: float


_METRIC = {  # major diameter: pitch, drill
    1.6: (0.35, 1.25), 2: (0.4, 1.6), 2.5: (0.45, 2.05), 3: (0.5, 2.5), 4: (0.7, 3.3), 5: (0.8, 4.2),
    6: (1, 5), 8: (1.25, 6.8), 10: (1.5, 8.5), 12: (1.75, 10.2), 16: (2, 14), 20: (2.5, 17.5), 24: (3, 21),
}  # fmt: skip
_UNIFIED = {  # name: major diameter and drill, in inches
    "#2-56": (0.086, 0.07), "#4-40": (0.112, 0.089), "#4-48": (0.112, 0.0935), "#5-40": (0.125, 0.1015),
    "#6-32": (0.138, 0.1065), "#6-40": (0.138, 0.113), "#8-32": (0.164, 0.136), "#8-36": (0.164, 0.136),
    "#10-24": (0.19, 0.1495), "#10-32": (0.19, 0.159), "1/4-20": (0.25, 0.201), "1/4-28": (0.25, 0.213),
    "5/16-18": (0.3125, 0.257), "5/16-24": (0.3125, 0.272), "3/8-16": (0.375, 0.3125),
    "3/8-24": (0.375, 0.332), "7/16-14": (0.4375, 0.368), "1/2-13": (0.5, 0.4219), "1/2-20": (0.5, 0.4531),
    "5/8-11": (0.625, 0.5312), "3/4-10": (0.75, 0.6562),
}  # fmt: skip
THREADS = {f"M{major}": Thread(major, *sizes) for major, sizes in _METRIC.items()} | {
    name: Thread(major * INCH, INCH / int(name.partition("-")[2]), drill * INCH)
    for name, (major, drill) in _UNIFIED.items()
}
_SPELLINGS = {f"m{major}x{pitch}": f"M{major}" for major, (pitch, _) in _METRIC.items()} | {
    squashed(start + series): name
    for name in _UNIFIED
    for start, series in product((name, name.lstrip("#")), ("", "unc", "unf"))
}


@dataclass(frozen=True, kw_only=True)
class SetScrews(Spec):
    """Holes from the outside of the hub into the bore, at the size of the tapping drill."""

    size: str | None = choice(
        tuple(THREADS), 'The thread, such as "M4", "#10-32" or "1/4-20".', default=None, aliases=_SPELLINGS
    )
    diameter: float | None = parameters.size("Diameter of the hole, in place of a size.", default=None)
    count: int = parameters.count(1, 6, "Number of screws.", default=1)
    angle: float | None = number(
        ANGLE,
        -360,
        360,
        "Direction of the first screw, from +X toward +Y. Default over the keyway or a flat, or else 0.",
        default=None,
    )
    spacing: float | None = number(
        ANGLE,
        -360,
        360,
        "Angle from each screw to the next. Default 90 for two screws. More are equally spaced.",
        default=None,
        only=("count", (2, 3, 4, 5, 6)),
    )
    height: float | None = parameters.size(
        "From the top face up to the screws' axis. Default the middle of the hub.", default=None
    )

    def _validate(self) -> None:
        if self.size and self.diameter:
            raise InputError("diameter", "cannot be given together with size. Remove one.")
        if not (self.size or self.diameter):
            raise InputError("size", 'is missing. Give a thread such as "M4", or give diameter.')


@dataclass(frozen=True)
class HubSite:
    """The hub that the screws go through, in millimetres.

    `face` is the Z of the part's top face, and `others` are the part's other holes. `facing` is the default
    direction in degrees. Advice keeps the hub within the radius `room`.
    """

    hub: Wall
    bore: Wall | None
    others: Sequence[Wall]
    face: float
    facing: float
    room: float


@dataclass(frozen=True)
class _Layout:
    """Screws in a hub of a `radius` that ends at Z = `top`, and the room round them. `rim` is the bore."""

    keys: SetScrews
    site: HubSite
    rim: Points
    radius: float
    top: float

    @cached_property
    def thread(self) -> Thread:
        """A hole that is given by its diameter is judged as if its pitch were a fifth of that."""
        plain = self.keys.diameter or 0
        return THREADS[self.keys.size] if self.keys.size else Thread(plain, plain / 5, plain)

    @property
    def angle(self) -> float:
        return self.site.facing if self.keys.angle is None else self.keys.angle

    @property
    def level(self) -> float:
        given = self.keys.height
        return self.site.face + given if given else (self.site.hub.bottom + self.top) / 2

    @cached_property
    def holes(self) -> tuple[RadialHole, ...]:
        count, spacing = self.keys.count, self.keys.spacing
        spacing = (90 if count == 2 else 360 / count) if spacing is None else spacing
        angles = (math.radians(self.angle + spacing * index) for index in range(count))
        return tuple(RadialHole(angle, self.level, self.thread.drill / 2) for angle in angles)

    @cached_property
    def local(self) -> Points:
        """The bore as each hole sees it, of shape (holes, points): along the hole, and across it."""
        return np.outer([hole.to_local for hole in self.holes], self.rim)

    @cached_property
    def mouths(self) -> Points:
        """The points of `local` that the drills remove."""
        return self.local[(self.local.real > 0) & (abs(self.local.imag) <= self.thread.drill / 2)]

    @cached_property
    def beside_bore(self) -> float:
        """How far the end of a drill, on the part's axis, is from the bore's sides."""
        beside = np.maximum(abs(self.local.imag) - self.thread.drill / 2, 0)
        return float(np.hypot(self.local.real, beside).min()) - _step(self.rim) / 2

    @cached_property
    def between(self) -> float:
        """The thinnest wall between two of the drilled holes, which is at the bore."""
        offsets = np.where(self.local.real > 0, abs(self.local.imag), np.inf)
        nearest = min((np.maximum(*pair).min() for pair in combinations(offsets, 2)), default=math.inf)
        return float(2 * nearest - self.thread.drill - _step(self.rim))

    @property
    def to_ends(self) -> float:
        """From the thread to the nearer end of the hub."""
        return min(self.top - self.level, self.level - self.site.hub.bottom) - self.thread.major / 2

    @property
    def to_others(self) -> tuple[float, str]:
        """From the thread to the nearest other hole in the hub's top, and that hole's name."""
        gaps = [(math.inf, "")]
        for wall, hole in product(self.site.others, self.holes):
            if (arc := wall.outline.circle) and wall.top > self.site.hub.bottom + 1e-9:
                at = arc.center * hole.to_local
                across = (abs(at.imag) if at.real > 0 else abs(at)) - arc.radius
                above = wall.bottom and wall.bottom + self.top - self.site.hub.top - self.level
                gaps.append((math.hypot(max(across, 0), max(above, 0)) - self.thread.major / 2, wall.name))
        return min(gaps)

    @property
    def length(self) -> float:
        """The shortest thread."""
        outside = np.sqrt((self.radius**2 - self.mouths.imag**2).clip(0))
        return float((outside - self.mouths.real).min(initial=self.radius))

    @property
    def sound_wall(self) -> float:
        return max(self.thread.pitch, THINNEST)

    def faults(self, units: Units) -> Iterator[tuple[bool, str]]:
        """What is wrong, and whether each is a failure or only poor practice."""
        if self.beside_bore < THINNEST:
            yield True, f"A set screw's hole of {units.show(self.thread.drill)} is too wide for the bore."
            return
        if self.between < THINNEST:
            yield True, "The set screws' holes run into one another."
        for wall, name in (self.to_ends, "end of the hub"), self.to_others:
            if wall < THINNEST:
                yield True, f"A set screw breaks through to the {name}."
            elif wall < self.sound_wall - 1e-9:
                yield False, f"Only {units.show(wall)} is left between a set screw and the {name}."
        if (turns := self.length / self.thread.pitch) < SOUND_TURNS:
            said = f"A set screw has only {units.show(self.length)} of thread, or {turns:.1f} turns."
            yield turns < FEWEST_TURNS, said


def drill_hub(builder: DesignBuilder, keys: SetScrews, site: HubSite, group: str) -> Wall:
    """Check set screws, and return the hub's wall with their holes: without them if they do not fit."""
    units, prefix, hub = builder.units, f"{group}." if group else "", site.hub
    name, radius = f"{prefix}hub.set_screws", abs(hub.outline.pattern[0].start)
    layout = _Layout(keys, site, _rim(site.bore.outline if site.bore else circle(radius)), radius, hub.top)
    if not site.bore:
        bore = f"{prefix}bore = {units.show(radius).split()[0]}"
        builder.fails(name, f"Set screws need a bore. {_advice(layout, units, prefix, [bore])}")
        return hub
    if faults := list(layout.faults(units)):
        said = " ".join([*(words for _, words in faults), _advice(layout, units, prefix, [])])
        if any(fails for fails, _ in faults):
            builder.fails(name, said)
            return hub
        builder.warns(name, said)
    else:
        drill, length = units.show(layout.thread.drill), units.show(layout.length)
        tap = f" Tap {keys.size}: the thread is not modelled." if keys.size else ""
        builder.passes(name, f"Each set screw's hole is {drill} across and at least {length} long.{tap}")
    builder.record(
        group,
        set_screw_drill=layout.thread.drill,
        set_screw_height=layout.level - site.face,
        set_screw_thread=round(layout.length, 3),
    )
    clearance = min(layout.beside_bore, layout.between, layout.length)
    return DrilledHub(**vars(hub), bore=site.bore, holes=layout.holes, clearance=clearance)


def _rim(bore: Outline) -> Points:
    """A bore's corners, and about 8000 points between them."""
    corners = bore.polygon(1e-4)
    closed = np.r_[corners, corners[0]]
    run = np.r_[0, np.cumsum(abs(np.diff(closed)))]
    return np.asarray(np.interp(np.union1d(run, np.linspace(0, run[-1], 8000)), run, closed))


def _step(rim: Points) -> float:
    """The longest step between a bore's points, by which a clearance to them may be too large."""
    return float(abs(np.diff(rim)).max())


def _advice(layout: _Layout, units: Units, prefix: str, changes: list[str]) -> str:
    """The least change that leaves no fault: a larger hub, a turn, even spacing, one screw, a smaller one."""
    keys, site, name = layout.keys, layout.site, f"{prefix}hub.set_screws"
    outside = [wall for wall in site.others if wall.top <= site.hub.bottom + 1e-9 and not wall.bottom]
    arcs = [arc for wall in outside if (arc := wall.outline.circle)]
    room = min([site.room, *(abs(arc.center) - 1.5 * arc.radius for arc in arcs)])
    for sized in _same_or_smaller(keys, units):
        even = replace(sized, spacing=round(360 / keys.count, 2))
        for spread in (sized, even, replace(sized, count=1)) if keys.count > 1 else (sized,):
            for turn in (0, 90, 180, 45, 30, 60, 15, 75, 7.5, 22.5, 135):
                turned = replace(spread, angle=round((layout.angle + turn) % 360, 2)) if turn else spread
                trial = _in_larger_hub(replace(layout, keys=turned), units)
                if min(trial.beside_bore, trial.between) < THINNEST:
                    break
                if trial.radius <= max(room, layout.radius) and not any(trial.faults(units)):
                    return f"Set {' and '.join(changes + _changes(layout, trial, units, prefix))}" + (
                        f", and remove {name}.spacing."
                        if keys.spacing is not None and turned.count == 1
                        else "."
                    )
    return f"No screw fits soundly: remove {name}, or make the part larger."


def _same_or_smaller(keys: SetScrews, units: Units) -> list[SetScrews]:
    if not keys.size:
        smaller = (_printed((keys.diameter or 0) * 0.8**power, units) for power in range(1, 16))
        return [keys, *(replace(keys, diameter=size) for size in smaller if size > 10 * THINNEST)]
    family = [name for name in THREADS if (name in _UNIFIED) == (keys.size in _UNIFIED)]
    return [replace(keys, size=name) for name in family[family.index(keys.size) :: -1]]


def _in_larger_hub(layout: _Layout, units: Units) -> _Layout:
    """The same screws, in a hub that is wide and high enough for them."""
    site, half = layout.site, layout.thread.major / 2 + layout.sound_wall
    needed = float(abs(layout.mouths + SOUND_TURNS * layout.thread.pitch).max(initial=0))
    if needed > layout.radius:
        layout = replace(layout, radius=_printed(2.004 * needed, units) / 2)
    if layout.to_ends >= layout.sound_wall - 1e-9:
        return layout
    # A wider or a higher hub may stand on a neck, or on a higher one, of up to 0.5 mm.
    neck = 0.5 if site.hub.bottom > site.face or layout.radius > abs(site.hub.outline.pattern[0].start) else 0
    top = max(layout.top, site.face + _printed(1.002 * (neck + 2 * half), units))
    middle = _printed((neck + top - site.face) / 2, units) if layout.keys.height else None
    return replace(layout, top=top, keys=replace(layout.keys, height=middle))


def _printed(length: float, units: Units) -> float:
    """A length in millimetres, rounded as a message prints it."""
    return float(units.show(length).split()[0]) * units.scale()


def _changes(old: _Layout, new: _Layout, units: Units, prefix: str) -> list[str]:
    """Each key that differs, as `key = value`."""

    def values(layout: _Layout) -> dict[str, object]:
        keys = layout.keys
        lengths = {
            "diameter": 2 * layout.radius,
            "height": layout.top - layout.site.face,
            "set_screws.diameter": keys.diameter,
            "set_screws.height": keys.height,
        }
        return {key: length and units.show(length).split()[0] for key, length in lengths.items()} | {
            "set_screws.size": f'"{keys.size}"',
            "set_screws.count": keys.count,
            "set_screws.spacing": keys.spacing,
            "set_screws.angle": keys.angle,
        }

    before = values(old)
    return [f"{prefix}hub.{key} = {value}" for key, value in values(new).items() if value != before[key]]
