"""The way back from a spec to its design file."""

from typing import Any

from ..inputs.design_writer import toml_text
from ..inputs.specs import to_mapping
from ..inputs.version import FORMAT
from .keys import SharedKeys


def design_keys(spec: SharedKeys) -> dict[str, Any]:
    """The keys from which `from_keys` makes the same spec. Those at their defaults are left out."""
    return {"format": FORMAT, "kind": spec.kind, **to_mapping(spec)}


def design_text(spec: SharedKeys) -> str:
    """The spec's design file. A table that the spec reads is named as if it lay beside that file."""
    return toml_text(design_keys(spec))
