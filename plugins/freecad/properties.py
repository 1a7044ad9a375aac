"""Reading a design's keys from an object's properties, and writing them and its figures there."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

from ...generators.kinds import KINDS
from ...inputs.files import FileName
from ...inputs.specs import Spec, parameters
from ...inputs.units import INCH
from ...model.design import Figure
from .embedded import readable
from .fields import Field, Path, camel, value_at, walk

READ_ONLY, HIDDEN, OUTPUT = 1, 4, 8
FIGURE = "Figure"

_busy: set[tuple[str, str]] = set()


def is_busy(obj: Any) -> bool:
    """Whether properties are being written by camcog or by FreeCAD itself, and not by the user."""
    document = obj.Document
    return (
        (document.Name, obj.Name) in _busy
        or document.Restoring
        or document.Transacting
        or "Restore" in obj.State
    )


@contextmanager
def writing(obj: Any) -> Iterator[None]:
    key = obj.Document.Name, obj.Name
    outermost = key not in _busy
    _busy.add(key)
    try:
        yield
    finally:
        if outermost:
            _busy.discard(key)


def _visit(obj: Any, source: Mapping[str, Any] | None = None) -> tuple[list[Field], dict[str, Any]]:
    """The properties that apply and the keys that they give, after writing `source` into them.

    Those that are missing are added. Those that no longer apply are hidden, and keep their values.
    """
    found: list[Field] = []
    present = set(obj.PropertiesList)

    def read(field: Field) -> Any:
        name = field.name
        if name not in present:
            obj.addProperty(field.type, name, field.group, field.help)
        if field.type.endswith("Enumeration") and obj.getEnumerationsOfProperty(name) != field.options:
            chosen = getattr(obj, name) if name in present else None
            setattr(obj, name, field.options)
            if chosen in field.options:
                setattr(obj, name, chosen)
        if source is not None or name not in present:
            setattr(obj, name, field.stored(value_at(source or {}, field.path)))
        found.append(field)
        held = readable(obj, name) if isinstance(field.parameter, FileName) else getattr(obj, name)
        return getattr(held, "Value", held)

    with writing(obj):
        keys = walk(KINDS[obj.Kind], read)
        names = [field.name for field in found]
        if names != obj.Shown:
            for name in {*names} ^ {*obj.Shown}:
                if name in obj.PropertiesList:
                    obj.setEditorMode(name, 0 if name in names else 2)
            obj.Shown = names
    return found, keys


def fields(obj: Any) -> list[Field]:
    return _visit(obj)[0]


def read_keys(obj: Any) -> dict[str, Any]:
    return _visit(obj)[1]


def write_keys(obj: Any, keys: Mapping[str, Any]) -> None:
    _visit(obj, keys)


def spec_keys(value: Any) -> Any:
    """Every key of a spec as plain data, with the full paths of its files."""
    if isinstance(value, Spec):
        return {key: spec_keys(getattr(value, key)) for key in parameters(type(value))}
    return [spec_keys(row) for row in value] if isinstance(value, tuple) else value


def insert_row(obj: Any, path: Path, index: int) -> None:
    """Put a copy of a neighbouring row at `index`, counted from 1."""
    count = getattr(obj, f"{camel(*path)}Count")
    rows = list(range(1, count + 1))
    _reorder(obj, path, [*rows[: index - 1], -min(index, count), *rows[index - 1 :]])


def remove_row(obj: Any, path: Path, index: int) -> None:
    count = getattr(obj, f"{camel(*path)}Count")
    _reorder(obj, path, [row for row in range(1, count + 1) if row != index])


def _reorder(obj: Any, path: Path, order: Sequence[int]) -> None:
    """Make the rows those of `order`. Expressions move with them, but not to a copy, which is negative."""
    keys, stem = read_keys(obj), camel(*path)
    rows = value_at(keys, path) or []
    value_at(keys, path[:-1])[path[-1]] = [rows[abs(row) - 1] if row else {} for row in order]
    bound = [
        (m, text) for name, text in obj.ExpressionEngine if (m := re.fullmatch(rf"{stem}(\d+)(\D.*)", name))
    ]
    for match, _ in bound:
        obj.setExpression(match[0], None)
    write_keys(obj, keys)
    for match, text in bound:
        if int(match[1]) in order:
            obj.setExpression(f"{stem}{order.index(int(match[1])) + 1}{match[2]}", text)


def write_figures(obj: Any, figures: Sequence[Figure]) -> None:
    """One read-only property for each figure. Those that the design no longer has are removed."""
    stale = {name for name in obj.PropertiesList if name.startswith(FIGURE)}
    with writing(obj):
        for figure in figures:
            group, name = figure.name.rpartition(".")[0], FIGURE + camel(*figure.name.split("."))
            length = figure.unit in ("mm", "in")
            kind = "Distance" if length else "Integer" if isinstance(figure.value, int) else "Float"
            kind = "Angle" if figure.unit == "deg" and abs(figure.value) <= 360 else kind
            if name in stale and obj.getTypeIdOfProperty(name) != f"App::Property{kind}":
                obj.removeProperty(name)
                stale.remove(name)
            if name not in stale:
                unit = f" In {figure.unit}." if kind == "Float" and figure.unit else ""
                title = f"Figures {group}".replace("_", " ").strip()
                obj.addProperty(f"App::Property{kind}", name, title, figure.help + unit, READ_ONLY | OUTPUT)
            stale.discard(name)
            setattr(obj, name, figure.value * INCH if figure.unit == "in" else figure.value)
        for name in stale:
            obj.removeProperty(name)
