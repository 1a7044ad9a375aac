"""Exact cams and gears, from a short description to solids and cutting files.

The names here are the public interface. The subpackages are internal.
A name is imported when it is first used, so that the command loads only what its design needs.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from camcog.generators.kind_index import MODULES as _KINDS
from camcog.inputs.errors import (
    CamcogError as CamcogError,
    DesignError as DesignError,
    InputError as InputError,
    OutputError as OutputError,
)
from camcog.inputs.version import VERSION

if TYPE_CHECKING:
    from camcog.exporters.export import export as export
    from camcog.generators.catalog import *  # noqa: F403
    from camcog.generators.kinds import load as load
    from camcog.model.design import Check as Check, Design as Design, Part as Part

__version__ = VERSION

_HOMES = {
    **_KINDS,
    **dict.fromkeys(("Check", "Design", "Part"), "camcog.model.design"),
    "export": "camcog.exporters.export",
    "load": "camcog.generators.kinds",
}

if not TYPE_CHECKING:  # or a type checker would accept any name
    __all__ = sorted([*_HOMES, "CamcogError", "DesignError", "InputError", "OutputError"])

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        globals()[name] = found = getattr(import_module(_HOMES[name]), name)
        return found

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
