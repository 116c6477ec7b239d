"""What the plan does with the selected corridor, and the way to ask why."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QWidget

from core.results.tables import link_text, number_text
from gui.document import Document
from gui.labels import label


class Outcome(QWidget):
    why_not_requested = Signal(str)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.text, self.button = label(wrap=True), QPushButton("Why Not This?")
        self.button.setToolTip("Force an option on this corridor, and see what it costs")
        self.button.clicked.connect(lambda: self.why_not_requested.emit(document.selection[0][1]))
        layout = QHBoxLayout(self)
        layout.setContentsMargins(12, 4, 10, 8)
        layout.addWidget(self.text, 1)
        layout.addWidget(self.button)
        for signal in (document.selection_changed, document.plan_changed):
            signal.connect(self._refresh)
        self.hide()

    def _refresh(self) -> None:
        document, plan = self._document, self._document.plan
        if plan is None or document.plan_is_stale or [sheet for sheet, _ in document.selection] != ["Corridors"]:
            self.hide()
            return
        link = next((link for link in plan.shown.links if link.corridor == document.selection[0][1]), None)
        if link:
            size = f"{number_text(link.capacity_mw, 0)} MW, {number_text(link.cost_musd)} M$"
            self.text.setText(f"{link_text(link)}\n{size}")
        else:
            self.text.setText("Not built in this plan")
        self.button.setEnabled(not document.previewing)
        self.show()
