"""Reading a plan: its summary, plots, comparisons and exports."""

from gui.results.exports import export_actions
from gui.results.plots_panel import PlotsPanel
from gui.results.summary_panel import SummaryPanel

__all__ = ["PlotsPanel", "SummaryPanel", "export_actions"]
