"""Outlines from measured points and from the loose curves of a drawing."""
