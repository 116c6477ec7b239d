"""Compares any two of the case's plans, and renames or removes the kept ones."""

from dataclasses import replace

from PySide6.QtWidgets import QComboBox, QDialogButtonBox, QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from core.plans.plan import Plan
from gui.dialog import Dialog
from gui.document import Document
from gui.labels import label
from gui.results.comparison_view import ComparisonView
from gui.results.keeping import ask_name

CURRENT = "Current plan"


class CompareDialog(Dialog):
    """Each box's data is a kept plan's name, or None for the case's own plan."""

    def __init__(self, parent: QWidget | None, document: Document) -> None:
        super().__init__(parent)
        self._document = document
        self.setWindowTitle("Compare Plans")
        self.resize(1160, 640)
        self.first, self.second, self.view = QComboBox(), QComboBox(), ComparisonView(document)
        self.rename_button = QPushButton("Rename A…", autoDefault=False)
        self.remove_button = QPushButton("Remove A", autoDefault=False)
        self.rename_button.clicked.connect(self._rename)
        self.remove_button.clicked.connect(self._remove)
        self._lay_out()
        document.case_changed.connect(self._fill)
        document.plan_changed.connect(self._fill)
        self._fill()

    def _lay_out(self) -> None:
        row = QHBoxLayout()
        for text, box in (("A", self.first), ("B", self.second)):
            box.setAccessibleName(f"Plan {text}")
            box.setFixedWidth(260)
            box.activated.connect(self._compare)
            row.addWidget(label(text, "heading"))
            row.addWidget(box)
            row.addSpacing(12)
        row.addStretch()
        row.addWidget(self.rename_button)
        row.addWidget(self.remove_button)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(self.reject)
        self.view.exports.add_to(buttons)
        layout = QVBoxLayout(self)
        layout.addLayout(row)
        layout.addWidget(self.view, 1)
        layout.addWidget(buttons)

    def _plans(self) -> dict[str | None, Plan]:
        case = self._document.case
        plans: dict[str | None, Plan] = dict(case.kept_plans.items())
        return plans | ({None: case.plan} if case.plan else {})

    def _fill(self) -> None:
        """A choice stays while its plan is there. At first, the last kept plan meets the current one."""
        keys = list(self._plans())
        for box, default in ((self.first, len(keys) - 2), (self.second, len(keys) - 1)):
            chosen = keys.index(box.currentData()) if box.count() and box.currentData() in keys else max(default, 0)
            box.clear()
            for key in keys:
                box.addItem(CURRENT if key is None else key, key)
            box.setCurrentIndex(chosen)
        self._compare()

    def _compare(self) -> None:
        plans, case = self._plans(), self._document.case
        a, b = self.first.currentData(), self.second.currentData()
        for button in (self.rename_button, self.remove_button):
            button.setEnabled(a is not None)
        if a == b:
            hint = "Choose two different plans." if len(plans) > 1 else "Keep a plan, change the case, and solve again."
            self.view.show_alone(case, plans.get(a), hint)
        else:
            self.view.show_plans(case, plans[a], plans[b], ("A", "B"))
            self.view.exports.caption = f"A: {self.first.currentText()}. B: {self.second.currentText()}."

    def _rename(self) -> None:
        old = self.first.currentData()
        new = ask_name(self, self._document, "Rename Plan", old)
        if new and new != old:
            case = self._document.case
            kept = {new if name == old else name: plan for name, plan in case.kept_plans.items() if name != new}
            self.first.setItemData(self.first.currentIndex(), new)
            self._document.edit("Rename plan", replace(case, kept_plans=kept))

    def _remove(self) -> None:
        case = self._document.case
        kept = {name: plan for name, plan in case.kept_plans.items() if name != self.first.currentData()}
        self._document.edit("Remove plan", replace(case, kept_plans=kept))
