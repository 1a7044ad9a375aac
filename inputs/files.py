"""Keys that name a file."""

import os
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from .errors import InputError
from .parameters import Parameter, shown
from .specs import Rows, Spec, Table, parameters
from .units import Units


@dataclass(frozen=True, kw_only=True)
class FileName(Parameter):
    """A parameter that names an input file. It parses to an absolute Path, and is saved as the bare name."""

    def parse(self, value: Any, units: Units) -> Any:
        if not _is_path(value):
            raise InputError("", f"must be a file's name in quotes, not {shown(value)}.")
        if re.search("[\0-\x1f]", str(value)):
            raise InputError("", "has a backslash that TOML reads as a code. Write / between the folders.")
        return Path(value).absolute()

    def plain(self, value: Any) -> Any:
        return value.name


def file(help: str, **more: Any) -> Any:
    return FileName(help=help, **more).field()


def map_files(kind: type[Spec], keys: Mapping[str, Any], change: Callable[[Path], Any]) -> dict[str, Any]:
    """Return a copy of a design's keys with `change` applied to every file path, at any depth.

    Invalid keys and values are left as they are, so that the spec reports them.
    """

    def mapped(parameter: Parameter | None, value: Any) -> Any:
        if isinstance(parameter, FileName) and _is_path(value):
            return change(Path(value.strip().replace("\\", "/") if isinstance(value, str) else value))
        if isinstance(parameter, Table) and isinstance(value, Mapping):
            return map_files(parameter.spec, value, change)
        if isinstance(parameter, Rows) and isinstance(value, list | tuple):
            return [mapped(parameter.row, row) for row in value]
        return value

    known = parameters(kind)
    return {key: mapped(known.get(key), value) for key, value in keys.items()}


def files_of(value: Any) -> list[Path]:
    """Return the paths of all files that a validated spec names, at any depth."""
    if isinstance(value, Spec):
        return [path for key in parameters(type(value)) for path in files_of(getattr(value, key))]
    if isinstance(value, tuple) and value and isinstance(value[0], Spec):
        return [path for row in value for path in files_of(row)]
    return [value] if isinstance(value, Path) else []


def _is_path(value: Any) -> bool:
    name = os.fspath(value) if isinstance(value, os.PathLike) else value
    return isinstance(name, str) and bool(name.strip()) and "\0" not in name
