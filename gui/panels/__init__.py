"""The property panel and the Problems list."""

from gui.panels.problems import ProblemsPanel
from gui.panels.properties import PropertiesPanel

__all__ = ["ProblemsPanel", "PropertiesPanel"]
