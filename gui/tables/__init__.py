"""Every sheet of the case as a spreadsheet."""

from gui.tables.panel import TablesPanel

__all__ = ["TablesPanel"]
