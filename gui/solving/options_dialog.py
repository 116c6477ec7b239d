"""The solver, the method, the physical check, the verdict, and the state of the Gurobi licence."""

import threading

from PySide6.QtCore import QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QCheckBox, QComboBox, QDialogButtonBox, QFormLayout, QWidget

from gui.dialog import Dialog
from gui.labels import label
from gui.messages import describe
from solver.child import licence_state

SOLVERS = {"auto": "Auto", "free": "Free solvers", "gurobi": "Gurobi"}
METHODS = {"search": "Search (recommended)", "direct": "Direct: one MIQCP, on Gurobi or SCIP"}


class OptionsDialog(Dialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, modal=True)
        self.setWindowTitle("Solver Options")
        self.setMinimumWidth(480)
        self.solver, self.method = QComboBox(), QComboBox()
        self.solver.setToolTip("Auto takes Gurobi only if its licence covers the problem")
        for name, text in SOLVERS.items():
            self.solver.addItem(text, name)
        for name, text in METHODS.items():
            self.method.addItem(text, name)
        self.physics = QCheckBox("Check each plan against the exact equations")
        self.verdict = QCheckBox("Compare each plan with HVAC, HVDC and pipelines alone")
        self.licence = label(wrap=True)
        self.licence.setMinimumHeight(3 * self.fontMetrics().lineSpacing())
        self._licence_state: str | None = None
        self._timer = QTimer(self, interval=100)
        self._timer.timeout.connect(self._show_licence)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(self.reject)
        form = QFormLayout(self)
        form.setContentsMargins(18, 18, 18, 14)
        form.setSpacing(12)
        form.addRow("&Solver", self.solver)
        form.addRow("&Method", self.method)
        form.addRow("&Physics", self.physics)
        form.addRow("&Verdict", self.verdict)
        form.addRow("Gurobi", self.licence)
        form.addRow(buttons)

    def showEvent(self, event: QShowEvent) -> None:
        """The licence is looked up afresh each time, as the user may just have installed one."""
        super().showEvent(event)
        if not self._timer.isActive():
            self._licence_state = None
            self.licence.setText("Looking for a licence…")
            threading.Thread(target=self._look_up_licence, daemon=True).start()
            self._timer.start()

    def _look_up_licence(self) -> None:
        try:
            self._licence_state = licence_state()
        except Exception as error:
            self._licence_state = f"The licence could not be checked: {describe(error)}"

    def _show_licence(self) -> None:
        if self._licence_state is not None:
            self._timer.stop()
            self.licence.setText(self._licence_state)
