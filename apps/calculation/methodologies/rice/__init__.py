"""Ethanol from broken rice: the methodology proposed with the Long An project."""

from .edition_2 import methodology

__all__ = ["methodology"]
