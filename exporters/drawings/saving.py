"""A finished sheet as the bytes of a DXF and of a PDF, which are the same at every build."""

import io
import random
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib.style
from ezdxf.addons.drawing.config import BackgroundPolicy, ColorPolicy, Configuration
from ezdxf.addons.drawing.frontend import Frontend
from ezdxf.addons.drawing.matplotlib import MatplotlibBackend
from ezdxf.addons.drawing.properties import RenderContext
from ezdxf.npshapes import to_matplotlib_path
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch

from ...inputs.units import INCH
from ...inputs.version import VERSION
from ..dxf_document import document_bytes, fixed_metadata
from .paper import Paper


class _Backend(MatplotlibBackend):
    """Adds curves without finding their bounds, which is slow and of no use on a fixed page."""

    def draw_path(self, path: Any, properties: Any) -> None:
        weight = self.get_lineweight(properties)
        self.ax.add_artist(PathPatch(to_matplotlib_path([path]), fill=False, color="black", linewidth=weight))

    def draw_filled_paths(self, paths: Iterable[Any], properties: Any) -> None:
        # Letters keep their font's winding. ezdxf's search for holes would fill half of a diameter sign.
        if drawn := [path for path in paths if len(path)]:
            self.ax.add_artist(PathPatch(to_matplotlib_path(drawn), color="black", linewidth=0))


@contextmanager
def repeatable() -> Iterator[None]:
    """Keep the clock, random identifiers and the user's matplotlib settings out of the files."""
    state = random.getstate()
    random.seed(0)  # ezdxf nudges hatch lines at random, to keep them off corners.
    try:
        with fixed_metadata(), matplotlib.style.context("default"):
            yield
    finally:
        random.setstate(state)


def dxf_bytes(paper: Paper) -> bytes:
    return document_bytes(paper.document)


def pdf_bytes(paper: Paper, title: str) -> bytes:
    """One page of the sheet's true size, so that it prints to scale."""
    figure = Figure(figsize=(paper.size.real / INCH, paper.size.imag / INCH))
    axes = figure.add_axes((0, 0, 1, 1))
    settings = Configuration(
        background_policy=BackgroundPolicy.WHITE,
        color_policy=ColorPolicy.BLACK,
        lineweight_scaling=72 / INCH,
        min_lineweight=0.1,
        min_dash_length=0.1 * paper.unit,
        max_flattening_distance=0.01 * paper.unit,
    )
    backend = _Backend(axes, adjust_figure=False)
    Frontend(RenderContext(paper.document), backend, settings).draw_layout(paper.space, finalize=False)
    axes.set_aspect("auto")
    axes.set(xlim=(0, paper.size.real * paper.unit), ylim=(0, paper.size.imag * paper.unit))
    stream = io.BytesIO()
    about = {"Title": title, "Creator": f"camcog {VERSION}", "CreationDate": None}
    figure.savefig(stream, format="pdf", metadata=about)
    return stream.getvalue()
