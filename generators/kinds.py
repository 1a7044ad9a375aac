"""The kinds of design by name, and loading a design file as a spec."""

import os
from collections.abc import Iterator, Mapping
from difflib import get_close_matches
from importlib import import_module
from pathlib import Path
from typing import Any

from ..inputs.design_file import override, read_design
from ..inputs.errors import InputError, squashed, suggestion, within
from ..inputs.files import map_files
from ..inputs.parameters import Choice, shown
from ..inputs.specs import from_mapping
from ..inputs.stray_keys import arranged, overridden
from ..inputs.units import Units
from ..inputs.version import FORMAT
from ..templates import templates
from .kind_index import CLASSES, MODULES
from .spec import DesignSpec


class _Kinds(Mapping[str, type[DesignSpec]]):
    """Imports a kind when it is asked for, so that a command pays only for the one it uses."""

    def __getitem__(self, kind: str) -> type[DesignSpec]:
        return getattr(import_module(MODULES[CLASSES[kind]]), CLASSES[kind])

    def __iter__(self) -> Iterator[str]:
        return iter(CLASSES)

    def __len__(self) -> int:
        return len(CLASSES)


KINDS: Mapping[str, type[DesignSpec]] = _Kinds()


def load(source: str | os.PathLike[str], overrides: Mapping[str, Any] | None = None) -> DesignSpec:
    """Read a design file or a template, and return its spec. Call `generate()` on that to get the Design.

    Args:
        source: The path of a TOML design file, or a template's name such as "spur-gear". Relative paths
            inside the file start at the file's folder.
        overrides: Values that replace the file's, by dotted key and in the file's units, such as
            `{"follower.offset": 5}`.

    Returns:
        The spec of the file's `kind`, such as a `Gear` or a `DiscCam`.

    Raises:
        InputError: The file cannot be read, or a key is unknown, missing or out of range.
    """
    path = locate(source)
    keys = read_design(path)
    settings = dict(overrides or {})
    for key in [key for key in settings if squashed(key) in ("kind", "format")]:
        override(keys, key, settings.pop(key))
    kind = _take_kind(keys)
    return _made(kind, overridden(kind, keys, settings), path.parent)


def locate(source: str | os.PathLike[str]) -> Path:
    """Return the path of a design file or of a named template. Raises InputError if it is neither."""
    path, known = Path(source), templates()
    if os.path.isfile(path):
        return path
    if named := [file for name, file in known.items() if squashed(name) == squashed(source)]:
        return named[0]
    if path.suffix or path.name != str(source):
        raise InputError(str(source), "is not a file.")
    raise InputError(str(source), f"is neither a file nor a template. {suggestion(str(source), known)}")


def from_keys(given: Mapping[str, Any], folder: str | os.PathLike[str] = "") -> DesignSpec:
    """The spec that the keys of a design file describe. Relative paths start at `folder`."""
    keys = dict(given)
    return _made(_take_kind(keys), keys, folder)


def _made(kind: type[DesignSpec], keys: Mapping[str, Any], folder: str | os.PathLike[str]) -> DesignSpec:
    return from_mapping(kind, map_files(kind, arranged(kind, keys), lambda file: Path(folder, file)))


def _take_kind(keys: dict[str, Any]) -> type[DesignSpec]:
    """Remove `format` and `kind` from a design's keys, and return the class that they name."""
    version = keys.pop("format", FORMAT)
    if version not in (FORMAT, str(FORMAT)) or isinstance(version, bool):
        raise InputError("format", f"is {shown(version)}, but this camcog reads format {FORMAT}. Upgrade it.")
    if "kind" not in keys:
        near = get_close_matches("kind", list(keys), n=1, cutoff=0.7)
        misspelt = f"Is {near[0]} meant for it? " if near else ""
        raise InputError("kind", f"is missing. {misspelt}Choose from {', '.join(KINDS)}.")
    with within("kind"):
        kind = Choice(options=tuple(KINDS), help="").parse(keys.pop("kind"), Units())
    return KINDS[kind]
