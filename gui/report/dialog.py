"""Ticking the kept plans, comparisons and sweeps that go into the report."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialogButtonBox, QListWidget, QListWidgetItem, QVBoxLayout, QWidget

from core.plans.plan import Plan
from core.report.findings import Finding, is_of, title_of
from gui.dialog import Dialog
from gui.labels import label


class ReportDialog(Dialog):
    """What was made before the case last changed starts unticked."""

    def __init__(self, parent: QWidget | None, plan: Plan, findings: Sequence[Finding]) -> None:
        super().__init__(parent)
        self.setWindowTitle("PDF Report")
        self.resize(560, 300)
        self._findings, self.list = findings, QListWidget()
        self.list.setAccessibleName("Further studies")
        self.list.setStyleSheet("QListWidget::item { padding: 4px }")
        for finding in findings:
            current = is_of(finding, plan)
            item = QListWidgetItem(title_of(finding) + " (before the last change)" * (not current), self.list)
            item.setCheckState(Qt.CheckState.Checked if current else Qt.CheckState.Unchecked)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        buttons.addButton("Export…", QDialogButtonBox.ButtonRole.AcceptRole).setDefault(True)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        for widget in (label("Tick what the report should show besides the plan.", wrap=True), self.list, buttons):
            layout.addWidget(widget)

    def ticked(self) -> list[Finding]:
        return [x for row, x in enumerate(self._findings) if self.list.item(row).checkState() == Qt.CheckState.Checked]
