"""Parameter types, and the functions that declare them. Each type validates and normalises a value."""

import math
import numbers
from collections.abc import Mapping, Sequence
from dataclasses import MISSING, dataclass, field
from typing import Any, Final, Literal

from .errors import InputError, squashed, suggestion
from .numerals import typed_number
from .units import LENGTH, NUMBER, Quantity, Units

AUTO: Final = "auto"
Auto = Literal["auto"]

LONGEST = 100_000.0
"""No length may exceed this many millimetres."""

SHORTEST = 0.01
"""No size may be less than this many millimetres."""


@dataclass(frozen=True, kw_only=True)
class Parameter:
    """The declaration of one key of a design file.

    Attributes:
        help: Its description, for errors, the reference and FreeCAD.
        default: Its value if it is left out. Without a default the key is required.
        only: (sibling key, values). The key applies only if that sibling has one of those values, and giving
            it otherwise is an error.
        needed: Whether the key is required whenever it applies.
    """

    help: str
    default: Any = field(default_factory=lambda: MISSING)
    only: tuple[str, tuple[Any, ...]] | None = None
    needed: bool = False

    def parse(self, value: Any, units: Units) -> Any:
        """Validate a value and return it normalised, still in the design's units. Raises InputError."""
        raise NotImplementedError

    def in_millimetres(self, value: Any, units: Units) -> Any:
        return value

    def plain(self, value: Any) -> Any:
        """Convert a parsed value back to the form that a design file holds."""
        return value

    def field(self) -> Any:
        """The dataclass field that declares this parameter."""
        return field(default=self.default, metadata={"parameter": self})


@dataclass(frozen=True, kw_only=True)
class Number(Parameter):
    """A number from `least` to `most` (lengths in mm). `whole` requires an integer; `auto` allows "auto"."""

    quantity: Quantity = NUMBER
    least: float
    most: float
    whole: bool = False
    auto: bool = False

    def parse(self, value: Any, units: Units) -> Any:
        if isinstance(value, str):
            if self.auto and squashed(value) == AUTO:
                return AUTO
            typed = typed_number(value, units.label(self.quantity))
            value = value if typed is None else typed
        if isinstance(value, bool) or not isinstance(value, numbers.Real):
            wanted = 'a number or "auto"' if self.auto else "a number"
            raise InputError("", f"must be {wanted}, not {shown(value)}.")
        scale = units.scale(self.quantity)
        least, most = self.least / scale, self.most / scale
        if value < least or not value <= most:
            unit = f" {units.label(self.quantity)}".rstrip()
            raise InputError("", f"must be from {least:g} to {most:g}{unit}, not {shown(value)}.")
        if self.whole and value != math.floor(value):
            raise InputError("", f"must be a whole number, not {value}.")
        return math.floor(value) if self.whole else float(value)

    def in_millimetres(self, value: Any, units: Units) -> Any:
        return value if value == AUTO or self.whole else value * units.scale(self.quantity)


@dataclass(frozen=True, kw_only=True)
class Choice(Parameter):
    """One of `options` or their `aliases`, ignoring letter case, hyphens, underscores and spaces."""

    options: tuple[str, ...]
    aliases: Mapping[str, str] = field(default_factory=dict, compare=False)

    def parse(self, value: Any, units: Units) -> Any:
        if not isinstance(value, str):
            raise InputError(
                "", f"must be a name in quotes, not {shown(value)}. {suggestion('', self.options)}"
            )
        known = {**self.aliases, **{squashed(option): option for option in self.options}}
        if squashed(value) not in known:
            raise InputError("", f"{shown(value)} is not known. {suggestion(value, self.options)}")
        return known[squashed(value)]


@dataclass(frozen=True, kw_only=True)
class Flag(Parameter):
    def parse(self, value: Any, units: Units) -> Any:
        if isinstance(value, str):
            value = {"true": True, "yes": True, "false": False, "no": False}.get(squashed(value), value)
        if not isinstance(value, bool):
            raise InputError("", f"must be true or false, not {shown(value)}.")
        return value


@dataclass(frozen=True, kw_only=True)
class Text(Parameter):
    longest: int = 200

    def parse(self, value: Any, units: Units) -> Any:
        if not isinstance(value, str):
            raise InputError("", f"must be text in quotes, not {shown(value)}.")
        if len(value) > self.longest:
            raise InputError("", f"must have at most {self.longest} characters, not {len(value)}.")
        return value


def shown(value: Any) -> str:
    """Format a user's value for a message, cut to 60 characters."""
    try:
        words = f'"{value}"' if isinstance(value, str) else str(value)
    except ValueError:
        words = "a number of thousands of digits"
    return words if len(words) <= 60 else words[:57] + "..."


def number(quantity: Quantity, least: float, most: float, help: str, **more: Any) -> Any:
    return Number(quantity=quantity, least=least, most=most, help=help, **more).field()


def size(help: str, **more: Any) -> Any:
    """A length greater than zero."""
    return number(LENGTH, SHORTEST, LONGEST, help, **more)


def count(least: int, most: int, help: str, **more: Any) -> Any:
    return number(NUMBER, least, most, help, whole=True, **more)


def choice(options: Sequence[str], help: str, **more: Any) -> Any:
    return Choice(options=tuple(options), help=help, **more).field()


def flag(help: str, **more: Any) -> Any:
    return Flag(help=help, **more).field()


def text(help: str, **more: Any) -> Any:
    return Text(help=help, **more).field()
