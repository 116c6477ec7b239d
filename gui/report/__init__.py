"""The PDF report."""

from gui.report.report import write_report

__all__ = ["write_report"]
