"""The keys that every kind of design has."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import ClassVar

from ..inputs.parameters import choice, text
from ..inputs.specs import Spec, table
from ..inputs.units import Quantity, Units
from .machining_keys import Machining
from .output import Output
from .tolerance import Tolerance

Glossary = Mapping[str, tuple[Quantity, str]]
"""The figures that a kind of design may report: each name, without its group, to its quantity and help.

A name that means something else in one group is given again with that group's first word: "point.stroke".
"""

_UNIT_NAMES = {"in": "inch", "inches": "inch"} | {
    f"milli{metre}{plural}": "mm" for metre in ("metre", "meter") for plural in ("", "s")
}


@dataclass(frozen=True, kw_only=True)
class SharedKeys(Spec):
    """The part of a design's spec that exporters and machining may read, whatever its kind."""

    kind: ClassVar[str]
    glossary: ClassVar[Glossary]
    shared_glossary: ClassVar[Glossary]

    name: str = text("A title for the design.", default="")
    units: str = choice(("mm", "inch"), "The unit of every length.", default="mm", aliases=_UNIT_NAMES)
    tolerance: Tolerance = table(Tolerance, "How exact the files are.", default=Tolerance())
    output: Output = table(Output, "The form of the flat files and point files.", default=Output())
    machining: Machining | None = table(Machining, "The cutter. Without it there is no G-code.", default=None)

    @property
    def unit_system(self) -> Units:
        return Units(self.units)
