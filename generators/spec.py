"""The keys and the behaviour that every kind of design shares."""

import inspect
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, ClassVar

from ..inputs.errors import InputError
from ..inputs.parameters import choice, text
from ..inputs.specs import Rows, Spec, clean, in_millimetres, parameters, table
from ..inputs.stray_keys import arranged
from ..inputs.units import Units
from .design import Design
from .hubs import check_hubs_clear
from .machining.keys import Machining
from .machining.planning import MACHINING_FIGURES, plan
from .mounting import MOUNTING_FIGURES
from .output import Output
from .sheet import Glossary, Sheet
from .tolerance import Tolerance

_UNIT_NAMES = {"in": "inch", "inches": "inch"} | {
    f"milli{metre}{plural}": "mm" for metre in ("metre", "meter") for plural in ("", "s")
}


class _TakesStrayKeys(type):
    """Lets Python keywords be misplaced or under a common name, as a design file's keys may."""

    def __call__(cls: Any, **keys: Any) -> Any:
        return type.__call__(cls, **arranged(cls, keys))

    @property
    def __signature__(cls: Any) -> inspect.Signature:
        """That of the dataclass, which `__call__` would hide from help() and editors."""
        whole = inspect.signature(cls.__init__)
        return whole.replace(parameters=list(whole.parameters.values())[1:])


@dataclass(frozen=True, kw_only=True)
class DesignSpec(Spec, metaclass=_TakesStrayKeys):
    """A whole design file. Making one checks it, and raises InputError."""

    kind: ClassVar[str]
    glossary: ClassVar[Glossary]
    shared_glossary: ClassVar[Glossary] = {**MOUNTING_FIGURES, **MACHINING_FIGURES}

    name: str = text("A title for the design.", default="")
    units: str = choice(("mm", "inch"), "The unit of every length.", default="mm", aliases=_UNIT_NAMES)
    tolerance: Tolerance = table(Tolerance, "How exact the files are.", default=Tolerance())
    output: Output = table(Output, "The form of the flat files and point files.", default=Output())
    machining: Machining | None = table(Machining, "The cutter. Without it there is no G-code.", default=None)

    def __post_init__(self) -> None:
        clean(self, lambda: self.unit_system)

    @property
    def unit_system(self) -> Units:
        return Units(self.units)

    @classmethod
    def units_of(cls, keys: Mapping[str, Any]) -> Units:
        """The units of a design whose keys are not all known yet, or not all right."""
        partial = object.__new__(cls)
        for key, parameter in parameters(cls).items():
            object.__setattr__(partial, key, parameter.default)
        for key, parameter in parameters(cls).items():
            if key in keys and not isinstance(parameter, Rows):
                with suppress(InputError):
                    object.__setattr__(partial, key, parameter.parse(keys[key], partial.unit_system))
        return partial.unit_system

    def generate(self) -> Design:
        """Work out the figures, the checks and the parts."""
        sheet = Sheet(self)
        metric = in_millimetres(self, self.unit_system)
        metric._fill(sheet)
        check_hubs_clear(sheet)
        if metric.machining:
            plan(sheet, metric.machining)
        return sheet.design()

    def _fill(self, sheet: Sheet) -> None:
        """Called on a copy whose values are in camcog's units."""
        raise NotImplementedError
