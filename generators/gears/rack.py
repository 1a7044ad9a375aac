"""A rack: spur, helical or herringbone."""

import math
from dataclasses import dataclass, replace
from typing import ClassVar

from ...geometry.bodies import Stack, Wall
from ...geometry.gears.rack import RackTeeth, rack_outline
from ...inputs.errors import InputError
from ...inputs.parameters import SHORTEST, count, number, size
from ...inputs.units import COUNT, LENGTH, NUMBER
from ..sheet import Glossary, Sheet
from ..spec import DesignSpec
from .cutting import THIN_TIP
from .keys import MOST_TEETH, TeethKeys, basic_rack, normal_module, validate_teeth

THIN_BACK = 1.2
"""Under this many tooth depths, the metal below the roots weakens the teeth."""


@dataclass(frozen=True, kw_only=True)
class Rack(TeethKeys, DesignSpec):
    """A straight rack whose ends butt against the next."""

    kind: ClassVar[str] = "rack"
    glossary: ClassVar[Glossary] = {
        "teeth": (COUNT, "Number of teeth."),
        "length": (LENGTH, "Length along either side face: the teeth times the transverse pitch."),
        "height": (LENGTH, "From the back to the tips."),
        "pitch_height": (LENGTH, "From the back to the datum line."),
        "root_height": (LENGTH, "From the back to the roots."),
        "normal_pitch": (LENGTH, "Pitch square to the teeth."),
        "transverse_pitch": (LENGTH, "Pitch along the rack."),
        "tooth_thickness": (LENGTH, "Normal thickness on the datum line."),
        "tip_thickness": (LENGTH, "Normal width of the tip land."),
        "pin_diameter": (LENGTH, "Diameter of the measuring pin."),
        "over_pin": (LENGTH, "From the back to the top of a pin that lies in a space."),
    }

    teeth: int = count(1, MOST_TEETH, "Number of teeth.")
    height: float | None = size("From the back to the tips. Default 2.5 tooth depths.", default=None)
    tip_chamfer: float = number(LENGTH, 0, 50, "Height and width of the bevel on the tips.", default=0)
    pin_diameter: float | None = size("Diameter of the measuring pin. Chosen if not given.", default=None)

    def _validate(self) -> None:
        if self.gap:
            raise InputError(
                "gap", "cannot be cut in a rack. Remove it, or make a helical rack of each hand."
            )
        validate_teeth(self)

    def _fill(self, sheet: Sheet) -> None:
        helix = math.radians(self.helix_angle)
        thinning = self.backlash / 2 * math.cos(helix)
        teeth = RackTeeth(normal_module(self), basic_rack(self), helix, thinning, self.tip_chamfer)
        depth = teeth.addendum + teeth.dedendum
        height = self.height or 2.5 * depth
        sheet.record(
            "rack",
            teeth=self.teeth,
            length=self.teeth * teeth.transverse_pitch,
            height=height,
            pitch_height=height - teeth.addendum,
            root_height=height - depth,
            normal_pitch=teeth.pitch,
            transverse_pitch=teeth.transverse_pitch,
            tooth_thickness=teeth.thickness(),
            tip_thickness=teeth.tip_thickness,
        )
        if not all([_check_tips(sheet, teeth), _check_back(sheet, height, depth)]):
            return
        self._measure(sheet, teeth, height - teeth.addendum)
        heights = (0, self.width / 2, self.width) if self.herringbone else (0, self.width)
        lean = complex(-heights[1] * math.tan(helix))
        outline = rack_outline(teeth, self.teeth, height, sheet.tolerances.fit)
        sheet.add_part("rack", Stack((Wall(outline, heights, shifts=(0, lean, 0)[: len(heights)]),)))

    def _measure(self, sheet: Sheet, teeth: RackTeeth, datum: float) -> None:
        units, (least, most) = sheet.units, teeth.pin_range
        if least >= most:
            return sheet.warns(
                "pin", "No pin lies on the flanks and stands above the tips. Reduce tip_chamfer."
            )
        pin = self.pin_diameter
        if pin is None:
            ideal = max(teeth.pin_touching(0), least + 0.1 * (most - least))
            rounded = (float(f"{ideal / units.scale():.{n}g}") * units.scale() for n in (2, 3, 4))
            pin = next((one for one in rounded if least < one < most), (least + most) / 2)
        if least <= pin <= most:
            return sheet.record("rack", pin_diameter=pin, over_pin=datum + teeth.pin_top(pin))
        remedy = units.at_least("pin_diameter", least) if pin < least else units.at_most("pin_diameter", most)
        sheet.warns("pin", f"The pin must lie on the flanks and stand above the tips. Set {remedy}.")


def _check_tips(sheet: Sheet, teeth: RackTeeth) -> bool:
    """Whether the teeth have a flank and a tip land."""
    units, said = sheet.units, f"The tips are {sheet.units.show(teeth.tip_thickness)} thick"
    if teeth.flank_levels[0] > -0.01 * teeth.module:
        sheet.fails("flank", "The root fillet reaches the datum line. Reduce rack.root_radius.")
        return False
    slope, wanted = math.tan(teeth.profile.pressure_angle), THIN_TIP * teeth.module
    lack, spare = wanted - teeth.tip_thickness, replace(teeth, chamfer=0).tip_thickness - wanted
    if spare > 0:
        remedy = units.at_most("tip_chamfer", min(spare / 2, teeth.addendum))
    elif lack < teeth.thinning:
        remedy = units.at_most("backlash", 2 * (teeth.thinning - lack) / math.cos(teeth.helix_angle))
    else:
        addendum = teeth.profile.addendum - lack / (2 * slope * teeth.module)
        remedy = (
            units.at_most("rack.addendum", addendum, NUMBER)
            if addendum >= 0.3
            else "less backlash and tip_chamfer"
        )
    if teeth.tip_thickness <= 0:
        sheet.fails("tip_thickness", f"The teeth are pointed below their tips. Set {remedy}.")
        return False
    if teeth.chamfer > teeth.addendum + 1e-9:
        sheet.fails(
            "flank", f"The chamfer passes the datum line. Set {units.at_most('tip_chamfer', teeth.addendum)}."
        )
        return False
    if lack > 1e-9:
        sheet.warns("tip_thickness", f"{said}, under {THIN_TIP} modules. Set {remedy}.")
    else:
        sheet.passes("tip_thickness", f"{said}.")
    return True


def _check_back(sheet: Sheet, height: float, depth: float) -> bool:
    """Whether any metal is left below the roots."""
    back, remedy = height - depth, f"Set {sheet.units.at_least('height', (1 + THIN_BACK) * depth)}."
    said = f"The rack is {sheet.units.show(back)} thick below its roots"
    if back < SHORTEST:
        sheet.fails("height", f"The spaces cut through the rack. {remedy}")
    elif back < THIN_BACK * depth - 1e-9:
        sheet.warns("height", f"{said}, under {THIN_BACK} tooth depths. {remedy}")
    else:
        sheet.passes("height", f"{said}.")
    return back >= SHORTEST
