"""The first comments of every program."""

from collections.abc import Iterator

from ..generators.design import Design
from ..generators.machining.keys import Machining
from ..inputs.version import VERSION


def title(design: Design, keys: Machining, name: str) -> Iterator[str]:
    """A later build knows camcog's programs by the first line."""
    yield f"camcog {VERSION} for {keys.dialect}, part {name}"
    if design.spec.name:
        yield f"Design {design.spec.name}"
    if design.failures:
        yield "WARNING - this design fails its checks"
