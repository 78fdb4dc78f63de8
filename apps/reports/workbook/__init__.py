"""The calculation as a spreadsheet, whose formulas come from the same equations."""

from .sheets import write_workbook

__all__ = ["write_workbook"]
