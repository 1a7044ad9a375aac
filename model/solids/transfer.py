"""A solid as the kernel writes it in STEP."""

import io

from OCP.IFSelect import IFSelect_ReturnStatus
from OCP.Interface import Interface_Static
from OCP.Message import Message, Message_Gravity
from OCP.STEPControl import STEPControl_Controller, STEPControl_StepModelType, STEPControl_Writer

from ...inputs.errors import OutputError
from ...inputs.units import INCH
from ..design import Part
from .loader import kernel_solid


def kernel_step(part: Part, units: str) -> str:
    """The text of a file that holds the part's solid, with no name or colour.

    The kernel's check of its own output is left out. Its findings are never read, and it goes through a
    face's whole loop for each edge in it. STEPCAFControl_Writer, which would carry names and colours, always
    runs it.
    """
    solid = kernel_solid(part.body.brep())
    STEPControl_Controller.Init_s()
    # The kernel keeps these for the whole process, so the caller's own are put back.
    settings = {
        "xstep.cascade.unit": "MM",
        "write.step.unit": units.upper(),
        "write.step.schema": "AP214IS",
        "write.step.assembly": "Off",
        "write.surfacecurve.mode": "Off",
    }
    earlier = {key: Interface_Static.CVal_s(key) for key in settings}
    printers = {printer: printer.GetTraceLevel() for printer in Message.DefaultMessenger_s().Printers()}
    stream, done = io.BytesIO(), IFSelect_ReturnStatus.IFSelect_RetDone
    try:
        for key, value in settings.items():
            Interface_Static.SetCVal_s(key, value)
        for printer in printers:
            printer.SetTraceLevel(Message_Gravity.Message_Fail)
        writer, check = STEPControl_Writer(), False
        # Version 7.8 names the unit that the settings give, but does not scale by it.
        writer.Model().SetWriteLengthUnit(INCH if units == "inch" else 1.0)
        if (
            writer.Transfer(solid, STEPControl_StepModelType.STEPControl_AsIs, check) != done
            or writer.WriteStream(stream) != done
        ):
            raise OutputError(f"The CAD kernel could not write {part.name}.step.")
    finally:
        for key, value in earlier.items():
            Interface_Static.SetCVal_s(key, value)
        for printer, level in printers.items():
            printer.SetTraceLevel(level)
    return stream.getvalue().decode()
