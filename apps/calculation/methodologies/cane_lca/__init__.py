"""Ethanol from sugar cane, by life-cycle analysis: the CDM draft AM00XX (case NM0082-rev)."""

from .edition_2 import methodology

__all__ = ["methodology"]
