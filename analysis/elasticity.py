"""Materials, and the Hertz stress between two of them. Stresses are in MPa."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np


@dataclass(frozen=True)
class MaterialProperties:
    """`density` is in kg/m^3. The limits are ISO 6336-5's endurance limits, sigma_H lim and sigma_F lim.

    `treatment` is that standard's class, such as "Eh" for case-hardened steel, or "" where it has none.
    """

    youngs_modulus: float
    poisson: float
    density: float
    contact_limit: float | None = None
    bending_limit: float | None = None
    treatment: str = ""


def contact_modulus(one: MaterialProperties, other: MaterialProperties) -> float:
    """Return the effective modulus E* of a Hertz contact, in MPa: 1/E* = sum of (1 - nu^2) / E."""
    return 1 / sum((1 - each.poisson**2) / each.youngs_modulus for each in (one, other))


def hertz_stress(line_load: Any, curvature: Any, modulus: float) -> Any:
    """Return the peak Hertz pressure of a line contact, in MPa. Works on numbers or arrays.

    `line_load` is in N/mm, `curvature` is the sum of both surfaces' in 1/mm, and `modulus` is E* in MPa.
    """
    return np.sqrt(np.maximum(line_load * curvature, 0) * modulus / math.pi)
