"""The choice to give some corridors a length or waypoints that the rest of their route does not share."""

from PySide6.QtWidgets import QCheckBox

from core.cases.case import Case
from core.places.routes import Routes
from gui.panels.sections import Target


class RouteBox(QCheckBox):
    """It shows only if part of a route is selected, and each new selection ticks it again."""

    def __init__(self) -> None:
        super().__init__("Set these for the whole route")
        self.setToolTip("Corridors between the same two places share their length, length at sea and waypoints.")
        self._targets: tuple[Target, ...] = ()

    def show_rows(self, case: Case, targets: tuple[Target, ...]) -> None:
        if targets != self._targets:
            self._targets = targets
            self.setChecked(True)
        chosen = {index for _, index in targets}
        self.setVisible(any(0 < len(chosen.intersection(route)) < len(route) for route in Routes(case).groups))
