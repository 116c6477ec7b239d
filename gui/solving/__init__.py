"""Running the solver from the editor."""

from gui.solving.controller import SolveController

__all__ = ["SolveController"]
