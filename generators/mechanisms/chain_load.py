"""The `load` key of a cam-driven chain."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace

import numpy as np

from ...analysis.cams.chain_duty import ChainDuty, Mass
from ...analysis.cams.loading import Loading
from ...geometry.linkages.backwards import Transfer
from ...geometry.linkages.chain import Link, solve
from ...geometry.linkages.jets import Jet
from ...geometry.linkages.joints import Drive, Ground, Joint, Placed
from ...geometry.motion.cycle import Motion
from ...inputs.errors import InputError, suggestion, within
from ...inputs.parameters import choice, number, size, text
from ...inputs.specs import Spec, table, tables
from ...inputs.units import FORCE, INERTIA, MASS, NUMBER, SPEED, STIFFNESS, TORQUE
from ..loads.cam_keys import TORSION_RATE, CamLoad, LoadKeys, ProcessLoad, validate_load
from ..loads.cam_loads import cam_loading
from ..loads.materials import Material, material
from .points import coordinates


@dataclass(frozen=True, kw_only=True)
class MovingMass(Spec):
    """The mass of a link, or a mass that a point carries."""

    name: str = text('A link, as in "A-B"; the follower, as "lever" or "slide"; or a moving point.')
    mass: float = number(MASS, 0, 1e5, "Its mass.", default=0)
    center: tuple[float, float] | None = coordinates(
        "A link's centre of mass, as [x, y] at cam angle 0 and zero lift. Default the mean of its points.",
        default=None,
    )
    inertia: float | None = number(
        INERTIA, 0, 1e5, "A link's, about its centre of mass. Default that of an even bar.", default=None
    )

    def _validate(self) -> None:
        if not self.mass and not self.inertia:
            raise InputError("mass", "is missing. Give it, or inertia.")
        if self.center and not self.mass:
            raise InputError("center", "has a meaning only with mass. Give that, or remove it.")


@dataclass(frozen=True, kw_only=True)
class ChainLoad(Spec):
    """How fast the cam runs, what the tool works against, and the masses of the chain."""

    speed: float | None = number(SPEED, 0.001, 1e5, "Speed of the cam. Default the design's.", default=None)
    mass: float | None = number(MASS, 1e-6, 1e5, "All that moves with a sliding tool.", default=None)
    inertia: float | None = number(
        INERTIA, 1e-12, 1e5, "All that turns with a tool that is a link, about its pivot.", default=None
    )
    force: float = number(FORCE, -1e7, 1e7, "Steady force against a sliding tool's lift.", default=0)
    torque: float = number(TORQUE, -1e7, 1e7, "Steady torque against a turning tool's lift.", default=0)
    process: tuple[ProcessLoad, ...] | None = tables(
        ProcessLoad, 50, "Further loads on the tool, each over a range of cam angle.", default=None
    )
    masses: tuple[MovingMass, ...] | None = tables(
        MovingMass, 100, "The masses of the follower, the links and the points.", default=None
    )
    spring_on: str = choice(
        ("tool", "follower"), "Where the spring acts. It presses the follower on the cam.", default="tool"
    )
    spring_rate: float = number(STIFFNESS, 0, 1e6, "Rate of a spring on what slides.", default=0)
    preload: float = number(FORCE, 0, 1e7, "That spring's force at zero lift.", default=0)
    torsion_rate: float = number(TORSION_RATE, 0, 1e6, "Rate of a spring on what turns.", default=0)
    preload_torque: float = number(TORQUE, 0, 1e7, "That spring's torque at zero lift.", default=0)
    contact_friction: float = number(NUMBER, 0, 1, "The roller's rolling resistance on the cam.", default=0)
    bearing_friction: float = number(
        NUMBER, 0, 1, "Coefficient of friction in the camshaft's bearings.", default=0
    )
    bearing_diameter: float | None = size("Diameter of the camshaft's journals.", default=None)
    contact_width: float | None = size(
        "Length of the line of contact. Default the cam's thickness, or its groove's depth.", default=None
    )


@dataclass(frozen=True, kw_only=True)
class ChainLoadKeys(Spec):
    load: ChainLoad | None = table(ChainLoad, "Masses and loads, for forces and stresses.", default=None)
    follower_material: Material | None = material("What the roller is made of. Default case-hardened steel.")
    material: Material | None = material("What the cam is made of. Default steel.")


def _plain(keys: ChainLoadKeys, speed: float, **changes: float | None) -> LoadKeys:
    """Convert a linkage's load keys to those of a plain cam, to reuse their validation and conversion.

    They are not parsed again, since their lengths may be in mm already.
    """
    plain, load = LoadKeys(), CamLoad(speed=1)
    if keys.load:
        shared = {f.name: getattr(keys.load, f.name) for f in fields(load) if hasattr(keys.load, f.name)}
        vars(load).update(shared | changes, speed=speed)
    vars(plain).update(
        load=keys.load and load, material=keys.material, follower_material=keys.follower_material
    )
    return plain


def validate_chain_load(
    keys: ChainLoadKeys,
    speed: float | None,
    joints: Sequence[Joint],
    links: Sequence[Link],
    tool_turns: bool,
    width: float,
) -> None:
    """Raise InputError for load keys that do not suit this linkage.

    `links` begin with the follower, and `width` is that of the cam's working surface.
    """
    if load := keys.load:
        if not (load.speed or speed):
            raise InputError("load.speed", "is missing. Give the speed of the cam.")
        spring = [("spring_rate", "torsion_rate"), ("preload", "preload_torque")]
        tool = [("mass", "inertia"), ("force", "torque")]
        spring_turns = tool_turns if load.spring_on == "tool" else links[0].name == "lever"
        for pairs, turns, what in (tool, tool_turns, "tool"), (spring, spring_turns, load.spring_on):
            for wrong, right in (pair if turns else pair[::-1] for pair in pairs):
                if getattr(load, wrong):
                    moves, other = (
                        "turns" if turns else "slides",
                        ", or change load.spring_on" * (pairs is spring),
                    )
                    raise InputError(
                        f"load.{wrong}", f"has no meaning on a {what} that {moves}. Use {right}{other}."
                    )
        if not (load.mass or load.inertia or load.masses):
            key = "load.inertia" if tool_turns else "load.mass"
            raise InputError(key, "is missing. Give that of all that moves with the tool, or load.masses.")
        for index, each in enumerate(load.masses or (), 1):
            with within(f"load.masses[{index}]"):
                _owner(each, joints, links)
    # What is left to check is as for a plain cam whose follower is the tool.
    rest = dict.fromkeys(("spring_rate", "preload", "torsion_rate", "preload_torque"), 0.0)
    plain = _plain(keys, 1, **rest, **{"inertia" if tool_turns else "mass": 1})
    if plain.load:
        with within("load"):
            plain.load._validate()
    validate_load(plain, tool_turns, "roller", width)


def _owner(keys: MovingMass, joints: Sequence[Joint], links: Sequence[Link]) -> Link | str:
    """The link that has this mass or, if it does not turn, the point that it moves with."""
    known: dict[str, Link | str] = {j.name: j.name for j in joints if not isinstance(j, Ground)}
    known |= {link.name: link.points[0] if link.name == "slide" else link for link in links}
    found = next((owner for name, owner in known.items() if name.lower() == keys.name.lower()), None)
    if found is None:
        raise InputError(
            "name", f'"{keys.name}" is no link or moving point. {suggestion(keys.name, list(known))}'
        )
    for key in ("center", "inertia") if isinstance(found, str) else ():
        if getattr(keys, key) is not None:
            raise InputError(key, f"has no meaning for {keys.name}, which does not turn. Remove it.")
    return found


def _masses(keys: MovingMass, joints: Sequence[Joint], links: Sequence[Link]) -> list[Mass]:
    owner = _owner(keys, joints, links)
    if isinstance(owner, str):
        return [Mass(keys.mass / 1000, lambda points: points[owner])]
    rest = solve(joints, Drive(Jet.variable(np.zeros(1))))
    corners = np.array([rest[name].value[0] for name in owner.points])
    center = complex(*keys.center) if keys.center else corners.mean()
    arm = (center - corners[0]) / owner.heading(rest).value[0]
    # For two points, a third of their variance is an even bar's length squared over 12.
    inertia = keys.mass / 1000 * corners.var() / 3 if keys.inertia is None else 1000 * keys.inertia

    def place(points: Placed) -> Jet:
        return points[owner.points[0]] + owner.heading(points) * arm

    return [Mass(keys.mass / 1000, place), Mass(inertia, lambda points: owner.heading(points).direction())]


def chain_loading(
    keys: ChainLoadKeys,
    speed: float,
    joints: Sequence[Joint],
    links: Sequence[Link],
    transfer: Transfer,
    law: Motion,
    width: float,
    clearance: float,
) -> Loading | None:
    """The loading of the cam at `speed` rpm. `links` begin with the follower, and `law` is the tool's."""
    if not keys.load or not (loading := cam_loading(_plain(keys, speed), width, clearance)):
        return None
    on_tool = keys.load.spring_on == "tool"
    torsion = isinstance(transfer.tool, Link) if on_tool else links[0].name == "lever"
    duty = ChainDuty(
        **vars(replace(loading.duty, torsion=torsion)),
        joints=tuple(joints),
        transfer=transfer,
        law=law,
        masses=tuple(mass for each in keys.load.masses or () for mass in _masses(each, joints, links)),
        spring_on_tool=on_tool,
    )
    return replace(loading, duty=duty)
