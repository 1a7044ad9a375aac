"""Root stress and the strength against breakage, by ISO 6336-3:2006 method B."""

import math
from dataclasses import dataclass

from ...geometry.gears.teeth import involute
from .duty import Duty, RatedGear, strength_at

TEST_GEAR = 2
"""Y_ST, the stress correction factor of the gears on which the limits were measured."""
REVERSED = 0.7
"""Y_M, for teeth that are bent both ways in each cycle."""
SLIP_LAYER = {"St": 0.0833, "V": 0.0194, "GGG": 0.0281, "Eh": 0.003, "IF": 0.003, "NT": 0.1005, "GG": 0.3124}
"""The slip-layer thickness rho' in mm. St, V and GGG assume yield strengths of 300, 600 and 500 MPa."""


@dataclass(frozen=True)
class RootForm:
    """The critical section in modules, s_Fn, h_Fe and rho_F, and the form factor Y_F."""

    chord: float
    arm: float
    fillet: float
    form_factor: float

    @property
    def notch(self) -> float:
        """The notch parameter q_s. The formula for Y_S is valid from 1 to 8."""
        return self.chord / (2 * self.fillet)

    @property
    def stress_correction(self) -> float:
        """The stress correction factor Y_S."""
        stubby = self.chord / self.arm
        return (1.2 + 0.13 * stubby) * self.notch ** (1 / (1.21 + 2.3 / stubby))


def root_form(rated: RatedGear, virtual_contact_ratio: float) -> RootForm | None:
    """Find the critical root section at the 30 degree tangent (60 for a ring). None if there is none."""
    gear, teeth, corner = rated.teeth, rated.virtual_teeth, rated.corner
    alpha, depth, thinning = gear.rack.pressure_angle, gear.rack.dedendum, gear.thinning / gear.module
    if rated.cutter:
        count, shift = rated.cutter
        corner += max(shift + depth - corner, 0) ** 1.95 / (3.156 * 1.036**count)
    land = (
        math.pi / 4
        + thinning / 2
        - depth * math.tan(alpha)
        - (1 - math.sin(alpha)) * corner / math.cos(alpha)
    )
    normal = math.pi / 6 if gear.internal else math.pi / 3
    g, h = corner - depth + gear.shift, 2 / teeth * (math.pi / 2 - land) - normal
    theta = normal
    for _ in range(50):
        slope = 1 - 2 * g / teeth / math.cos(theta) ** 2
        if slope <= 0:
            return None
        step = (theta - 2 * g / teeth * math.tan(theta) + h) / slope
        theta -= step
        if abs(step) < 1e-12:
            break
    if abs(step) > 1e-9 or not 0 < theta < math.pi / 2:
        return None
    offset = g / math.cos(theta) - corner
    chord = teeth * math.sin(normal - theta) + 2 * math.sin(normal) * offset
    level = teeth / 2 * math.cos(normal - theta) + math.cos(normal) * offset
    # Rolling widens the tool's corner on a ring too, whose number of teeth is negative.
    fillet = corner + 2 * g**2 / abs(math.cos(theta) * (teeth * math.cos(theta) ** 2 - 2 * g))

    base, tip = (
        abs(teeth) / 2 * math.cos(alpha),
        abs(teeth) / 2 + (gear.top_radius - gear.radius) / gear.module,
    )
    below_tip = math.pi * math.cos(alpha) * (virtual_contact_ratio - 1)
    pressure = math.atan((math.sqrt(max(tip**2 - base**2, 0)) - gear.sign * below_tip) / base)
    half = gear.thickness / gear.module / teeth + float(involute(alpha) - involute(pressure))
    arm = gear.sign * base / math.cos(pressure - half) - level
    if min(chord, arm, fillet, pressure) <= 0:
        return None
    return RootForm(chord, arm, fillet, 6 * arm * math.cos(pressure - half) / (chord**2 * math.cos(alpha)))


def rim_factor(gear: RatedGear) -> float | None:
    """Return the rim thickness factor Y_B, or None if the rim is too thin to be rated."""
    if gear.teeth.internal:
        backing = gear.rim / gear.teeth.module
        return None if backing < 1.75 else 1 if backing > 3.5 - 1e-6 else 1.15 * math.log(8.324 / backing)
    backing = gear.rim / gear.height
    return (
        1 if backing >= 1.2 or not gear.back else None if backing <= 0.5 else 1.6 * math.log(2.242 / backing)
    )


def nominal_root_stress(duty: Duty, rated: RatedGear, form: RootForm, rim: float, quality: int) -> float:
    """Return the nominal root stress sigma_F0 in MPa. `rim` is Y_B, and `quality` the ISO 1328 grade.

    The deep tooth factor Y_DT applies only to accurate teeth with tip relief.
    """
    gear, ratio = duty.pinion.teeth, duty.virtual_contact_ratio
    helix = 1 - min(duty.overlap, 1) * min(abs(math.degrees(gear.helix)), 30) / 120
    shares = quality <= 4 and ratio > 2.05 and all(each.teeth.relief for each in duty.gears)
    deep = max(2.366 - 0.666 * ratio, 0.7) if shares else 1
    shape = form.form_factor * form.stress_correction
    return duty.force / (duty.root_width(rated) * gear.module) * shape * helix * rim * deep


def root_strength(gear: RatedGear, form: RootForm, roughness: float) -> float | None:
    """Return the root stress limit sigma_FG in MPa, or None if the material has no bending limit."""
    kind, limit = gear.treatment, gear.substance.bending_limit
    if not limit:
        return None
    layer = SLIP_LAYER[kind]
    notch = (1 + math.sqrt(layer * (1 + 2 * form.notch) / 5)) / (1 + math.sqrt(layer * 1.2))
    reference = notch * _surface_factor(kind, roughness) * _size_factor(kind, gear.teeth.module)
    static = (1.6 if kind in ("GG", "NT") else 2.5) * _static_notch_factor(kind, form.stress_correction)
    knees = 1e4 if kind in ("St", "V", "GGG") else 1e3, 3e6
    reference *= REVERSED if gear.reversed_bending else 1
    return TEST_GEAR * limit * strength_at(gear.cycles, knees, static, reference)


def _static_notch_factor(kind: str, correction: float) -> float:
    yielding = {"St": 0.93 * (200 / 300) ** 0.25, "V": 0.82 * 0.5**0.25, "GGG": 0.82 * 0.6**0.25}.get(kind)
    if yielding:
        return (1 + yielding * (correction - 1)) / (1 + yielding)
    return {"GG": 1, "NT": 0.2 * correction + 0.6}.get(kind, 0.44 * correction + 0.12)


def _surface_factor(kind: str, roughness: float) -> float:
    """Return the relative surface factor Y_R rel T, for a roughness Rz in microns."""
    if kind == "St":
        return 1.07 if roughness < 1 else 5.306 - 4.203 * (roughness + 1) ** 0.01
    if kind in ("GG", "NT"):
        return 1.025 if roughness < 1 else 4.299 - 3.259 * (roughness + 1) ** 0.0058
    return 1.12 if roughness < 1 else 1.674 - 0.529 * (roughness + 1) ** 0.1


def _size_factor(kind: str, module: float) -> float:
    """Return the size factor Y_X."""
    fall, least = (
        (0.015, 0.7) if kind == "GG" else (0.01, 0.8) if kind in ("Eh", "IF", "NT") else (0.006, 0.85)
    )
    return max(1 - fall * max(module - 5, 0), least)
