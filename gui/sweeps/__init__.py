"""The sweep window and its charts."""

from gui.sweeps.dialog import PAPER_STUDY, open_sweep, shutdown

__all__ = ["PAPER_STUDY", "open_sweep", "shutdown"]
