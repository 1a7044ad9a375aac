"""An ezdxf document as bytes that are the same at every build."""

import io
from collections.abc import Iterator
from contextlib import contextmanager

from ezdxf._options import options
from ezdxf.document import Drawing


@contextmanager
def fixed_metadata() -> Iterator[None]:
    """Keep the clock and random identifiers out of a document that is both made and written in the block."""
    before, options.write_fixed_meta_data_for_testing = options.write_fixed_meta_data_for_testing, True
    try:
        yield
    finally:
        options.write_fixed_meta_data_for_testing = before


def document_bytes(document: Drawing) -> bytes:
    # ezdxf would list these classes in the order of a set, which differs from run to run.
    for name in sorted(document.entitydb.dxf_types_in_use()):
        document.classes.add_class(name)
    stream = io.StringIO()
    document.write(stream)
    return document.encode(stream.getvalue())
