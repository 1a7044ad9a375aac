"""Contact stress and the strength against pitting, by ISO 6336-2:2006 method B with its 2008 corrigendum."""

import math

from ..elasticity import contact_modulus
from .duty import Duty, RatedGear, strength_at


def contact_ratio_factor(duty: Duty) -> float:
    """Return the contact ratio factor Z_epsilon."""
    ratio, overlap = duty.contact_ratio, min(duty.overlap, 1)
    return math.sqrt((4 - ratio) / 3 * (1 - overlap) + overlap / ratio)


def nominal_contact_stress(duty: Duty) -> float:
    """Return the nominal contact stress sigma_H0 at the pitch point, in MPa."""
    pinion, wheel, working = duty.pinion.teeth, duty.wheel.teeth, duty.mesh.pressure_angle
    zone = 2 * math.cos(pinion.base_helix) / (math.cos(pinion.pressure_angle) ** 2 * math.tan(working))
    elasticity = contact_modulus(duty.pinion.substance, duty.wheel.substance) / math.pi
    load = duty.force / (2 * pinion.radius * duty.width) * (1 + wheel.sign * pinion.teeth / wheel.teeth)
    return contact_ratio_factor(duty) * math.sqrt(zone * elasticity * load / math.cos(pinion.helix))


def single_pair_factors(duty: Duty) -> tuple[float, float]:
    """Return Z_B and Z_D, which convert pitch point stress to each gear's inner point of single contact.

    With a contact ratio over 2, that is the inner point of double contact.
    """
    mesh, (start, end) = duty.mesh, duty.path
    step = math.floor(duty.contact_ratio) * mesh.pinion.base_pitch

    def factor(place: float) -> float:
        pitch, inner = (abs(at * (mesh.action - at)) for at in (mesh.pitch_point, place))
        spur = math.sqrt(pitch / max(inner, 1e-12 * pitch))
        return max(spur - min(duty.overlap, 1) * (spur - 1), 1)

    return factor(end - step), 1 if mesh.wheel.internal else factor(start + step)


def film_factor(duty: Duty, viscosity: float, roughness: float) -> float:
    """Return the lubricant film factors Z_L Z_v Z_R for long life, based on the softer material."""
    mesh = duty.mesh
    softer = min(gear.substance.contact_limit or math.inf for gear in duty.gears)
    hardness = (min(max(softer, 850), 1200) - 850) / 350
    oil, speed = 0.83 + 0.08 * hardness, 0.85 + 0.08 * hardness
    radius = mesh.pitch_point * (mesh.action - mesh.pitch_point) / mesh.action
    return (
        (oil + 4 * (1 - oil) / (1.2 + 134 / viscosity) ** 2)
        * (speed + 2 * (1 - speed) / math.sqrt(0.8 + 32 / duty.velocity))
        * (3 / (roughness * (10 / radius) ** (1 / 3))) ** (0.15 - 0.07 * hardness)
    )


def contact_strength(gear: RatedGear, film: float) -> float | None:
    """Return the pitting stress limit sigma_HG in MPa, or None if the material has no contact limit.

    No pitting is allowed, and Z_W = Z_X = 1.
    """
    static, knee = (1.3, 2e6) if gear.treatment in ("GG", "NT") else (1.6, 5e7)
    limit = gear.substance.contact_limit
    return limit and limit * strength_at(gear.cycles, (1e5, knee), static, film)
