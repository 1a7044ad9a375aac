"""The first comments of every program."""

from collections.abc import Iterator

from ..inputs.version import VERSION
from ..model.design import Design
from ..model.machining_keys import Machining


def title(design: Design, keys: Machining, name: str) -> Iterator[str]:
    """A later build knows camcog's programs by the first line."""
    yield f"camcog {VERSION} for {keys.dialect}, part {name}"
    if design.spec.name:
        yield f"Design {design.spec.name}"
    if design.failures:
        yield "WARNING - this design fails its checks"
