"""The figures and checks of one mesh."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

from ...geometry.gears.internal import cleared, tip_margin, trimming_margin
from ...geometry.gears.mesh import GRAZE, Mesh
from ...geometry.solving import first_that_holds
from ...inputs.units import ANGLE, LENGTH, NUMBER
from ..sheet import Glossary, Sheet
from .cutting import Cut, Member, cut
from .keys import TeethKeys, toothed_width

MESH_FIGURES: Glossary = {
    "center_distance": (LENGTH, "Distance between the axes."),
    "working_pressure_angle": (ANGLE, "Transverse pressure angle at the pitch point."),
    "contact_ratio": (NUMBER, "Transverse contact ratio, over the involute that is really there."),
    "overlap_ratio": (NUMBER, "Overlap ratio. For a herringbone, that of one half."),
    "backlash": (LENGTH, "Play on the working circle."),
    "clearance": (LENGTH, "The smaller of the two gaps between tip and root."),
    "specific_sliding": (NUMBER, "Specific sliding at the root of the flank: for a planet, its worse mesh."),
}

TOUCH = 1e-6
"""An overlap of fewer modules than this is rounding."""
LOW_CONTACT_RATIO = 1.1
LOW_CLEARANCE = 0.045
LOOSE = 0.2
"""More modules of backlash than this, beyond what was asked for, look like a mistake."""


@dataclass(frozen=True)
class Pairing:
    """Two cut gears in mesh. `name` groups the mesh's figures, and `prefix` comes before its checks."""

    name: str
    prefix: str
    pinion: Cut
    wheel: Cut
    distance: float

    @cached_property
    def mesh(self) -> Mesh:
        return Mesh(self.pinion.gear, self.wheel.gear, self.distance)

    @cached_property
    def path(self) -> tuple[float, float]:
        return self.mesh.path(self.pinion.root.form_radius, self.wheel.root.form_radius)

    @property
    def contact_ratio(self) -> float:
        return max(self.path[1] - self.path[0], 0) / self.pinion.gear.base_pitch

    @property
    def sliding(self) -> tuple[float, float]:
        """The specific sliding at the root of each flank."""
        first, last = (self.mesh.speed_ratio(place) for place in self.path)
        return 1 - 1 / first if first else -math.inf, 1 - last


def cut_mate(sheet: Sheet, pinion: Cut | None, wheel: Member, distance: float) -> Cut | None:
    """Cut the second gear of a mesh. A ring's tips and cutter are made to suit the first."""
    if not wheel.gear.internal:
        return cut(sheet, wheel)
    if pinion is None:
        return None
    mesh = Mesh(pinion.gear, wheel.gear, distance)
    if not wheel.keys.tip_diameter:
        mesh = replace(mesh, wheel=cleared(mesh, pinion.root))
    return cut(sheet, replace(wheel, gear=mesh.wheel), mesh)


def overlap_ratio(shared: TeethKeys, pairing: Pairing) -> float:
    gear = pairing.pinion.gear
    width = toothed_width(shared, pairing.pinion.keys, pairing.wheel.keys)
    return width * abs(math.sin(gear.helix)) / (math.pi * gear.module)


def check_mesh(sheet: Sheet, shared: TeethKeys, pairing: Pairing) -> None:
    mesh, overlap = pairing.mesh, overlap_ratio(shared, pairing)
    sheet.record(
        pairing.name,
        working_pressure_angle=math.degrees(mesh.pressure_angle),
        contact_ratio=pairing.contact_ratio,
        overlap_ratio=overlap,
        backlash=round(mesh.backlash, 10),
        clearance=min(mesh.clearances),
    )
    _check_contact(sheet, pairing, overlap)
    _check_backlash(sheet, pairing, shared.backlash)
    _check_clearance(sheet, pairing)
    _check_fillets(sheet, pairing)
    if mesh.wheel.internal:
        _check_ring(sheet, pairing)


def _check_contact(sheet: Sheet, pairing: Pairing, overlap: float) -> None:
    name, ratio = f"{pairing.prefix}contact_ratio", pairing.contact_ratio
    said = f"The contact ratio is {ratio:.3f}" + (f", and the overlap ratio {overlap:.3f}" if overlap else "")
    advice = "Use more teeth, less shift, or a rack with a larger addendum."
    if ratio + overlap < 1 or not ratio:
        sheet.fails(name, f"{said}, so the drive is not continuous. {advice}")
    elif ratio < LOW_CONTACT_RATIO:
        sheet.warns(name, f"{said}: under {LOW_CONTACT_RATIO}, little is left for errors. {advice}")
    else:
        sheet.passes(name, f"{said}.")


def _check_backlash(sheet: Sheet, pairing: Pairing, asked: float) -> None:
    mesh, name = pairing.mesh, f"{pairing.prefix}backlash"
    shift = f"{pairing.wheel.prefix}shift"
    advice = f'Set {shift} = {mesh.tight_shift_sum - mesh.pinion.shift:.4f}, or "auto".'
    if mesh.backlash < -TOUCH * mesh.pinion.module:
        sheet.fails(
            name,
            f"The teeth are {sheet.units.show(-mesh.backlash)} too thick for this center_distance. {advice}",
        )
    elif mesh.backlash > asked + LOOSE * mesh.pinion.module:
        sheet.warns(name, f"The shifts leave {sheet.units.show(mesh.backlash)} of backlash. {advice}")


def _shorter_tips(sheet: Sheet, member: Cut, radius: float) -> str:
    bound = sheet.units.at_least if member.gear.internal else sheet.units.at_most
    return f"Set {bound(f'{member.prefix}tip_diameter', 2 * radius)}."


def _check_clearance(sheet: Sheet, pairing: Pairing) -> None:
    gap, member = min(
        zip(pairing.mesh.clearances, (pairing.wheel, pairing.pinion), strict=True), key=lambda c: c[0]
    )
    gear, name = member.gear, f"{pairing.prefix}clearance"
    advice = _shorter_tips(sheet, member, gear.tip_radius - gear.sign * (0.1 * gear.module - gap))
    if gap < -TOUCH * gear.module:
        sheet.fails(name, f"The {member.name}'s tips strike the root of its mate. {advice}")
    elif gap < LOW_CLEARANCE * gear.module:
        sheet.warns(
            name, f"The {member.name}'s tips clear the root by only {sheet.units.show(gap)}. {advice}"
        )


def _fouls(pairing: Pairing, tips: Cut, radius: float) -> bool:
    """Whether one gear of the mesh, with this tip radius, digs into the other's root fillet."""
    gear = replace(tips.gear, tip=radius)
    if tips is pairing.wheel:
        mesh, roots = replace(pairing.mesh, wheel=gear), pairing.pinion
        past = mesh.pinion_place(roots.root.form_radius) - mesh.between_tips[0]
        depth = mesh.digs_into(roots.root)
    else:
        mesh, roots = replace(pairing.mesh, pinion=gear), pairing.wheel
        past = mesh.between_tips[1] - mesh.wheel_place(roots.root.form_radius)
        depth = mesh.digs_into_wheel(roots.root)
    # An undercut root may leave room for a tip that reaches past the involute.
    return depth > GRAZE * gear.module or (past > TOUCH * gear.module and not roots.gear.undercut)


def _check_fillets(sheet: Sheet, pairing: Pairing) -> None:
    name, both = f"{pairing.prefix}fillet_interference", (pairing.pinion, pairing.wheel)
    faults = [
        (tips, roots) for tips, roots in (both[::-1], both) if _fouls(pairing, tips, tips.gear.tip_radius)
    ]
    for tips, roots in faults:
        advice = _sparing_tips(sheet, pairing, tips)
        sheet.fails(name, f"The {tips.name}'s tips dig into the {roots.name}'s root fillet. {advice}")
    if not faults:
        sheet.passes(name, "Each tip clears the other's root fillet.")


def _sparing_tips(sheet: Sheet, pairing: Pairing, tips: Cut) -> str:
    radius = first_that_holds(
        lambda radius: not _fouls(pairing, tips, radius), tips.gear.tip_radius, tips.root.form_radius
    )
    return _shorter_tips(sheet, tips, radius) if radius else "Use a rack with a larger dedendum."


def _check_ring(sheet: Sheet, pairing: Pairing) -> None:
    mesh, prefix, ring, pinion = pairing.mesh, pairing.prefix, pairing.wheel, pairing.pinion
    touch, clear = TOUCH * ring.gear.module, cleared(mesh, pinion.root)
    works = tip_margin(replace(mesh, wheel=clear)) >= 0
    advice = _shorter_tips(sheet, ring, clear.tip_radius) if works else f"Give the {ring.name} more teeth."
    if mesh.between_tips[0] < -touch and (
        not pinion.gear.undercut or mesh.digs_into(pinion.root) > GRAZE * ring.gear.module
    ):
        sheet.fails(
            f"{prefix}involute_interference",
            f"The {ring.name}'s tips reach past the {pinion.name}'s base circle. {advice}",
        )
    if tip_margin(mesh) < -touch:
        sheet.fails(f"{prefix}tip_interference", f"The tips collide as they leave the mesh. {advice}")
        return
    sheet.passes(f"{prefix}tip_interference", "The tips pass one another.")
    if trimming_margin(mesh) < -touch:
        sheet.warns(
            f"{prefix}trimming",
            f"The {pinion.name} cannot be moved into mesh radially. Slide it in along its axis, or give the "
            f"{ring.name} more teeth.",
        )
