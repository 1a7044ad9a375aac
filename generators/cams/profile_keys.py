"""The `profile` key: the file that holds a measured cam, and how to read it."""

from dataclasses import dataclass
from pathlib import Path

from ...inputs import files
from ...inputs.errors import InputError
from ...inputs.parameters import Number, choice, number
from ...inputs.specs import Rows, Spec
from ...inputs.tables import keys as file_keys
from ...inputs.units import LENGTH


@dataclass(frozen=True, kw_only=True)
class Profile(Spec):
    """A cam's surface at cam angle 0, as points or as a drawing."""

    file: Path = files.file("Points in order, either way round, or a DXF drawing, beside the design file.")
    coordinates: str | None = choice(
        ("cartesian", "polar"),
        "X and Y, or angle and radius. By default as the header says, or else cartesian.",
        default=None,
    )
    columns: tuple[str | int, ...] | None = file_keys.columns("the two coordinates")
    decimal: str | None = file_keys.decimal()
    worksheet: str | None = file_keys.worksheet()
    resolution: float | None = number(
        LENGTH,
        1e-5,
        1,
        "The step to which the points are known; by default it is read from their digits. "
        "In a drawing, the widest gap to close; by default 0.05 mm.",
        default=None,
    )
    center: tuple[float, ...] | None = Rows(
        row=Number(quantity=LENGTH, least=-1e6, most=1e6, help="X or Y."),
        least=2,
        most=2,
        help="The axis, as [x, y] in the file's own coordinates. By default a drawing's bore, or the origin.",
        default=None,
    ).field()
    outliers: str = choice(
        ("drop", "keep"),
        "What becomes of a point that is far out of line with its neighbours.",
        default="drop",
    )

    @property
    def _is_drawing(self) -> bool:
        return self.file.suffix.lower() == ".dxf"

    def _validate(self) -> None:
        if self.file.suffix.lower() == ".dwg":
            raise InputError("file", "is a DWG drawing, which camcog cannot read. Save it as DXF.")
        for key in ("coordinates", "columns", "decimal", "worksheet", "outliers"):
            if self._is_drawing and getattr(self, key) not in (None, "drop"):
                raise InputError(key, "has a meaning only for a table of points. Remove it.")
