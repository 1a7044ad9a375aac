"""A drawing sheet in an ezdxf document.

Callers give points in millimetres on the paper, as complex numbers from its lower left corner. The DXF holds
the part at full size in the design's units, with the frame and the lettering scaled to suit. So a DIMENSION
measures the true size, and so does a CAD program.
"""

import cmath
import math
from collections.abc import Iterable, Sequence
from pathlib import Path

import matplotlib
from ezdxf.enums import TextEntityAlignment
from ezdxf.filemanagement import new
from ezdxf.fonts import fonts

from ...geometry.curves import Arc
from ...geometry.outlines import Outline
from ...inputs.units import INCH

FONT = "DejaVuSans.ttf"
LETTER = 2.5
"""The height of capitals, in millimetres."""

SHEETS = {False: ("A3", 420 + 297j), True: ("ANSI B", (17 + 11j) * INCH)}
"""The name and the size of the sheet, by whether the design is in inches."""

LAYERS = {
    "OUTLINE": (50, "Continuous"),
    "HIDDEN": (25, "HIDDEN"),
    "CENTER": (18, "CENTER"),
    "HATCH": (18, "Continuous"),
    "DIMENSIONS": (18, "Continuous"),
    "TEXT": (18, "Continuous"),
    "FRAME": (35, "Continuous"),
    "CHART": (35, "Continuous"),
    "GRID": (9, "Continuous"),
}
"""Each layer's line weight in hundredths of a millimetre, and its line type."""

ALIGNMENTS = {
    "left": TextEntityAlignment.MIDDLE_LEFT,
    "center": TextEntityAlignment.MIDDLE_CENTER,
    "right": TextEntityAlignment.MIDDLE_RIGHT,
}


class Paper:
    """`scale` is a length on the paper over that on the part."""

    def __init__(self, inch: bool, scale: float) -> None:
        self.scale, (self.size_name, self.size) = scale, SHEETS[inch]
        self.unit = unit = 1 / scale / (INCH if inch else 1)
        """DXF units for each millimetre of paper."""
        if not fonts.font_manager.has_font(FONT):
            fonts.font_manager.scan_folder(Path(matplotlib.get_data_path(), "fonts", "ttf"))
        self._places = 4 if inch else 3
        self._font = fonts.make_font(FONT, 1)
        self.document = document = new("R2010", units=1 if inch else 4)
        self.space = document.modelspace()
        self.space.dxf.limmax = document.header["$LIMMAX"] = self._at(self.size)
        document.header["$LWDISPLAY"] = 1
        document.set_modelspace_vport(self.size.imag * unit, self._at(self.size / 2))
        document.styles.add("CAMCOG", font=FONT)
        for name, dashes in ("CENTER", (8, -1, 1, -1)), ("HIDDEN", (3, -1)):
            document.linetypes.add(name, [sum(map(abs, dashes)) * unit, *(dash * unit for dash in dashes)])
        for name, (weight, linetype) in LAYERS.items():
            document.layers.add(name, lineweight=weight, linetype=linetype)
        sizes = {"dimtxt": LETTER, "dimasz": 2.5, "dimexo": 1, "dimexe": 1.5, "dimgap": 0.8, "dimcen": 0}
        form = {"dimdec": self._places, "dimzin": 8, "dimdsep": ord("."), "dimtad": 1, "dimlfac": 1}
        level = {"dimtih": 0, "dimtoh": 0, "dimtxsty": "CAMCOG", "dimscale": unit}
        document.dimstyles.new("CAMCOG", dxfattribs={**sizes, **form, **level})

    @property
    def scale_text(self) -> str:
        return f"{self.scale:g}:1" if self.scale >= 1 else f"1:{1 / self.scale:g}"

    def _at(self, point: complex) -> tuple[float, float]:
        return float(point.real * self.unit), float(point.imag * self.unit)

    def line(self, points: Iterable[complex], layer: str, closed: bool = False) -> None:
        self.space.add_lwpolyline(map(self._at, points), close=closed, dxfattribs={"layer": layer})

    def box(self, low: complex, high: complex, layer: str) -> None:
        self.line([low, complex(high.real, low.imag), high, complex(low.real, high.imag)], layer, True)

    def outline(self, outline: Outline, origin: complex, layer: str) -> None:
        """An outline of the part, to scale, with its origin at a point of the paper."""
        if arc := outline.circle:
            center, radius = self._at(origin + self.scale * arc.center), arc.radius * self.scale * self.unit
            self.space.add_circle(center, radius, dxfattribs={"layer": layer})
            return
        corners = [
            (*self._at(origin + self.scale * c.start), math.tan(c.sweep / 4) if isinstance(c, Arc) else 0)
            for c in outline.arcs(0.01 / self.scale).curves
        ]
        line = self.space.add_lwpolyline(corners, "xyb", close=True, dxfattribs={"layer": layer})
        line.set_flag_state(128, True)  # The dashes run on through the corners.

    def arrowhead(self, tip: complex, direction: complex) -> None:
        corners = [tip, tip - direction * (3.5 + 0.8j), tip - direction * (3.5 - 0.8j)]
        self.space.add_solid(map(self._at, corners), dxfattribs={"layer": "DIMENSIONS"})

    def hatch(self, loops: Sequence[Sequence[complex]]) -> None:
        hatch = self.space.add_hatch(dxfattribs={"layer": "HATCH"})
        lines = [[45, (0, 0), self._at(cmath.rect(2, 0.75 * math.pi)), []]]
        hatch.set_pattern_fill("ANSI31", color=256, style=0, definition=lines)
        hatch.dxf.pattern_scale = 2 * self.unit / (0.125 if self.document.units == 1 else 3.175)
        for loop in loops:
            hatch.paths.add_polyline_path([self._at(corner) for corner in loop])

    def text_width(self, text: str, height: float = LETTER) -> float:
        return self._font.text_width(text) * height

    def text(
        self, text: str, at: complex, align: str = "left", height: float = LETTER, room: float = math.inf
    ) -> None:
        """One line, centred on `at` in height. It is narrowed where it would be wider than `room`."""
        if text:
            width = min(1, room / (self.text_width(text, height) or 1))
            style = {"layer": "TEXT", "style": "CAMCOG", "width": width}
            entity = self.space.add_text(text, height=height * self.unit, dxfattribs=style)
            entity.set_placement(self._at(at), align=ALIGNMENTS[align])

    def distance(
        self, start: complex, end: complex, through: complex, along: complex, text: str = "<>"
    ) -> None:
        """Dimension the distance between two points in the direction `along`, on a line `through` a point."""
        angle = round(math.degrees(cmath.phase(along)), 9) % 180
        angle = angle if angle <= 90 else angle - 180
        heading = cmath.rect(1, math.radians(angle))
        gap = ((end - start) / heading).real
        # In this order, the text stands above its line.
        first, second = (start, end) if gap > 0 else (end, start)
        dimension = self.space.add_linear_dim(
            self._at(through),
            self._at(first),
            self._at(second),
            angle=angle,
            text=text,
            dimstyle="CAMCOG",
            dxfattribs={"layer": "DIMENSIONS"},
        )
        size = f"{abs(gap) * self.unit:.{self._places}f}".rstrip("0").rstrip(".")
        if (width := self.text_width(text.replace("%%c", "Ø").replace("<>", size))) + 1 > abs(gap):
            # The text does not fit between the extension lines, so it goes beyond that of `start`.
            aside = -math.copysign((abs(gap) + width) / 2 + 1.5, gap)
            dimension.shift_text(aside * self.unit, -LETTER / 2 * self.unit)
        dimension.render()

    def diameter(self, center: complex, radius: float, label: complex, text: str) -> None:
        """Dimension a circle, with a leader to level text at `label`."""
        self.space.add_diameter_dim(
            self._at(center),
            radius=radius * self.unit,
            angle=math.degrees(cmath.phase(label - center)),
            location=self._at(label),
            text=text,
            dimstyle="CAMCOG",
            override={"dimtoh": 1, "dimtofl": 0, "dimtmove": 1},
            dxfattribs={"layer": "DIMENSIONS"},
        ).render()
