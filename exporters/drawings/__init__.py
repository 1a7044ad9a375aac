"""Dimensioned drawings of gears and cams, as PDF and DXF."""
