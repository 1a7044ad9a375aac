"""Numbers and units as people type them."""

# ruff: noqa: RUF001

import math
import re
import unicodedata
from fractions import Fraction

from .errors import InputError
from .units import INCH

POUND = 0.45359237
POUND_FORCE = 9.80665 * POUND

_LENGTHS = {
    "mm millimetre millimeter мм 毫米": 1,
    "cm centimetre centimeter см": 10,
    "m metre meter м": 1000,
    "um μm micron micrometre micrometer мкм 微米": 1e-3,
    "in inch inches \" '' ″ ” zoll дюйм 英寸": INCH,
    "thou mil": INCH / 1000,
    "ft foot feet": 12 * INCH,
}
_SORTS: list[dict[str, float]] = [
    _LENGTHS,
    # "grad" is German for degree. Nobody here means a hundredth of a right angle.
    {"deg degree ° º o grad град градус градусы 度 도": 1, "rad radian рад 弧度": math.degrees(1)},
    {"rpm 1/min r/min rev/min u/min об/мин": 1, "rad/s": 60 / math.tau},
    {"mm/min мм/мин": 1, "in/min inch/min ipm": INCH, "mm/s": 60, "m/min": 1000},
    {"n н": 1, "kn кн": 1000, "lbf": POUND_FORCE, "kgf кгс": 9.80665},
    {
        "nm нм": 1,
        "knm": 1000,
        "nmm": 1e-3,
        "lbfin inlbf inlb": POUND_FORCE * INCH / 1000,
        "lbfft ftlbf ftlb": POUND_FORCE * 12 * INCH / 1000,
    },
    {"mpa n/mm2 мпа": 1, "gpa гпа": 1000, "psi": POUND_FORCE / INCH**2, "ksi": 1000 * POUND_FORCE / INCH**2},
    {"kg кг": 1, "g г": 1e-3, "lb": POUND},
    {"kg/m3 кг/м3": 1, "g/cm3": 1000},
    {"n/mm н/мм": 1, "n/m": 1e-3, "kn/mm": 1000, "n/in": 1 / INCH, "lbf/in": POUND_FORCE / INCH},
    {"h hr hour ч": 1},
    {"mm2/s cst": 1},
]


def _spelling(unit: str) -> str:
    return re.sub(r"[\s.*·⋅^-]", "", unicodedata.normalize("NFKC", unit)).lower()


_UNITS = {
    _spelling(name): (sort, size)
    for sort, units in enumerate(_SORTS)
    for names, size in units.items()
    for name in names.split()
}


def unit_factor(unit: str, wanted: str) -> float | None:
    """Return the factor from `unit` to `wanted`, or None if it is unknown or of another dimension."""
    given, needed = _spelling(unit), _spelling(wanted)
    if given == needed:
        return 1
    found = _UNITS.get(given) or (_UNITS.get(given.removesuffix("s")) if len(given) > 2 else None)
    if found is None or needed not in _UNITS or found[0] != _UNITS[needed][0]:
        return None
    return found[1] / _UNITS[needed][1]


_NUMBER = re.compile(
    r"(?P<sign>[-+]?) ?(?:(?:(?P<whole>\d+)[ -])?(?P<fraction>\d+/\d+)"
    r"|(?P<digits>(?:\d{1,3}(?:[ '_]\d{3})+|\d*)[\d.,]*)(?P<power>[eE][-+]?\d{1,3})?)"
    r" ?(?P<unit>[^\d\s].*|1/min)?",
    re.ASCII,
)


def typed_number(words: str, unit: str) -> float | None:
    """Parse text such as "2,5", "1 1/4 in" or "20°", and convert it to `unit`. None if it is not a number.

    Raises InputError if it is ambiguous ("1,000") or has a unit of the wrong dimension.
    """
    plain = " ".join(words.replace("\N{MINUS SIGN}", "-").split())
    found = _NUMBER.fullmatch(plain) if len(plain) < 100 else None
    if not found or not re.search(r"\d", found["fraction"] or found["digits"]):
        return None
    if found["fraction"]:
        above, below = map(int, found["fraction"].split("/"))
        value = float(int(found["whole"] or 0) + Fraction(above, below)) if below else None
    else:
        value = _decimal(re.sub("[ '_]", "", found["digits"]), found["power"] or "", words)
    if value is None:
        return None
    factor = unit_factor(found["unit"], unit) if found["unit"] else 1
    if factor is None:
        takes = f"This key is in {unit}." if unit else "This key has none."
        raise InputError("", f'"{words}" has the unit "{found["unit"]}", which does not suit. {takes}')
    return float(f"{value * factor:.15g}") * (-1 if found["sign"] == "-" else 1)


def _decimal(digits: str, power: str, words: str) -> float | None:
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}", digits):
        whole, decimal = digits.replace(",", ""), digits.replace(",", ".")
        raise InputError("", f'"{words}" could be {decimal} or {whole}. Write the one that you mean.')
    if re.fullmatch(r"[1-9]\d{0,2}(,\d{3})+(\.\d*)?", digits):
        digits = digits.replace(",", "")
    elif re.fullmatch(r"[1-9]\d{0,2}(\.\d{3})+,\d*", digits):
        digits = digits.replace(".", "")
    return float(digits.replace(",", ".") + power) if len(re.findall("[.,]", digits)) < 2 else None
