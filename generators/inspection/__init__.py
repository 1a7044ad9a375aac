"""Comparing points measured on a made part with its design."""
