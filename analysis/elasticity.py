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
    return 1 / sum((1 - each.poisson**2) / each.youngs_modulus for each in (one, other))


def hertz_stress(line_load: Any, curvature: Any, modulus: float) -> Any:
    """The peak pressure of a line contact, from N/mm, the sum of the curvatures and the contact modulus."""
    return np.sqrt(np.maximum(line_load * curvature, 0) * modulus / math.pi)
