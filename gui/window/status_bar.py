"""The latest message, and the state of the study."""

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtWidgets import QStatusBar, QToolButton

from gui.document import Document
from gui.icons import icon
from gui.labels import label
from gui.live_check import LiveCheck
from gui.panels.problems import severity_icon, tally

MESSAGE_MS = 12_000


class StatusBar(QStatusBar):
    problems_requested = Signal()

    def __init__(self, document: Document, check: LiveCheck) -> None:
        super().__init__(sizeGripEnabled=False)
        self._document, self._check = document, check
        self.stale = label("The plan is out of date", "warning")
        self.unsaved = label("Unsaved changes", "faint")
        self.problems = QToolButton(toolButtonStyle=Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.problems.setIconSize(QSize(14, 14))
        self.problems.setStyleSheet("padding: 0 4px")
        self.problems.clicked.connect(self.problems_requested)
        for widget in (self.stale, self.unsaved, self.problems):
            widget.setContentsMargins(6, 0, 6, 0)
            self.addPermanentWidget(widget)
        document.message.connect(lambda text: self.showMessage(text, MESSAGE_MS))
        document.opened.connect(self.clearMessage)
        for signal in (document.plan_changed, document.modified_changed, check.changed):
            signal.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        self.stale.setVisible(self._document.plan_is_stale)
        self.unsaved.setVisible(self._document.modified)
        worst = self._check.worst
        self.problems.setIcon(severity_icon(worst) if worst else icon("ok", "pipeline"))
        self.problems.setText(tally(self._check.problems))
