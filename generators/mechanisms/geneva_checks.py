"""The default sizes of a Geneva drive, and its checks."""

from collections.abc import Callable
from dataclasses import replace

from ...geometry.geneva import Drive, Indexing
from ...geometry.solving import boundary
from ...inputs.parameters import SHORTEST
from ...model.builder import DesignBuilder
from ..bolts import THINNEST

ADVISED_WEB, ADVISED_TIP, ADVISED_SHIFT = 0.5, 0.2, 0.25
"""In pin radii: the least web between slots, the least tip, and the most that play may move a slot's mouth.
"""


def size_drive(slots: int, distance: float, pin: float, clearance: float | None, lock: float | None) -> Drive:
    """The geometry of a Geneva drive, with defaults for a `clearance` or a `lock` that is None.

    `distance` is between the axes. `pin` and `lock` are the diameters of the pin and the locking disc. All
    are in mm.
    """
    motion = Indexing(slots)
    crank = distance * motion.crank
    gap = min(pin / 100, distance / 1000) if clearance is None else clearance
    tip = max(min(pin / 2, crank / 10), 2 * THINNEST)
    return Drive(motion, distance, pin / 2, lock / 2 if lock else crank - pin / 2 - 2 * gap - tip, gap)


def drive_fault(drive: Drive) -> str:
    """A sentence on why the drive cannot work, or "" if it can."""
    if drive.web < THINNEST:
        return "The slots run into one another."
    if drive.tip_width < THINNEST:
        return "The locking arcs break into the slots."
    if not drive.locks:
        return "The locking disc does not reach the wheel."
    if _shift(drive) > drive.mouth.imag:
        return "The locked wheel has so much play that the pin can miss the slot."
    if not drive.can_be_relieved:
        return "The wheel's tips strike the horns of the locking disc, however it is relieved."
    return ""


def check_drive(builder: DesignBuilder, drive: Drive, clearance: float | None, lock: float | None) -> bool:
    """Add the drive's checks, and return whether it works. `clearance` and `lock` are as given, in mm."""
    if found := drive_fault(drive):
        builder.fails("indexing", f"{found} {_remedy(builder, drive, clearance, lock)}")
        return False
    units, pin, gap = builder.units, drive.pin_radius, drive.clearance
    builder.passes("indexing", f"The wheel clears the pin and the locking disc by {units.show(gap)}.")

    if drive.web < ADVISED_WEB * pin:
        most = 2 * (drive.web + 2 * pin) / (2 + ADVISED_WEB)
        advice = f"Set {units.at_most('pin_diameter', most)}."
        builder.warns("web", f"Only {units.show(drive.web)} is left between the slots. {advice}")
    else:
        builder.passes("web", f"{units.show(drive.web)} is left between the slots.")

    if drive.tip_width < ADVISED_TIP * pin:
        thicker = replace(drive, lock_radius=drive.lock_radius + drive.tip_width - ADVISED_TIP * pin)
        advice = f"Set {units.at_most('lock_diameter', 2 * thicker.lock_radius)}."
        advice = "Use a thinner pin." if drive_fault(thicker) else advice
        builder.warns("tips", f"The wheel's tips are only {units.show(drive.tip_width)} wide. {advice}")
    else:
        builder.passes("tips", f"The wheel's tips are {units.show(drive.tip_width)} wide.")

    moves = f"In the lock, a slot's mouth can stand {units.show(_shift(drive))} off the pin's path."
    if not gap:
        usual = size_drive(drive.motion.slots, drive.distance, 2 * pin, None, None).clearance
        builder.warns(
            "clearance", f"With no clearance the parts bind. Set {units.at_least('clearance', usual)}."
        )
    elif _shift(drive) > ADVISED_SHIFT * pin:

        def snug(gap: float) -> bool:
            tighter = size_drive(drive.motion.slots, drive.distance, 2 * pin, gap, lock)
            return not drive_fault(tighter) and _shift(tighter) <= ADVISED_SHIFT * pin

        most = boundary(snug, 0, gap, 1e-5)
        advice = f"Set {units.at_most('clearance', most)}." if most else "Make lock_diameter larger."
        builder.warns("clearance", f"{moves} The pin will knock as it enters. {advice}")
    else:
        builder.passes("clearance", moves)
    return True


def _shift(drive: Drive) -> float:
    return drive.play / 2 * drive.wheel_radius


def _remedy(builder: DesignBuilder, drive: Drive, clearance: float | None, lock: float | None) -> str:
    """Advice that fixes the drive, by its locking disc, clearance, pin or centre distance, in that order."""
    units, slots, distance, pin = builder.units, drive.motion.slots, drive.distance, 2 * drive.pin_radius

    def works(pin: float, clearance: float | None, lock: float | None = None) -> bool:
        return not drive_fault(size_drive(slots, distance, pin, clearance, lock))

    def limit(key: str, holds: Callable[[float], bool], good: float, bad: float) -> str:
        nearest = boundary(holds, good, bad, 1e-5)
        return f"Set {(units.at_most if good < bad else units.at_least)(key, nearest)}"

    def removing(**keys: float | None) -> str:
        given = [key for key, value in keys.items() if value is not None]
        return f", and remove {' and '.join(given)}." if given else "."

    if lock and works(pin, clearance):
        usual = 2 * size_drive(slots, distance, pin, clearance, None).lock_radius
        return limit("lock_diameter", lambda lock: works(pin, clearance, lock), usual, lock) + "."
    if clearance and works(pin, 0):
        return limit("clearance", lambda gap: works(pin, gap), 0, clearance) + removing(lock_diameter=lock)
    thin = max(drive.crank_radius / 20, SHORTEST)
    if thin < pin and works(thin, None):
        kept = clearance if works(thin, clearance) else None
        advice = limit("pin_diameter", lambda pin: works(pin, kept), thin, pin)
        return advice + removing(lock_diameter=lock, clearance=None if kept is not None else clearance)
    larger = max(2 * distance, 20 * pin / drive.motion.crank)
    advice = f"Set {units.at_least('center_distance', larger)}"
    return advice + removing(lock_diameter=lock, clearance=clearance)
