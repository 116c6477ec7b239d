"""Asking how a file's coordinates are meant."""

from PySide6.QtWidgets import QCheckBox, QDialogButtonBox, QFormLayout, QLineEdit, QVBoxLayout, QWidget

from gui.dialog import Dialog
from gui.labels import label


class CrsDialog(Dialog):
    def __init__(self, parent: QWidget, why: str, crs: str | None, swap_axes: bool) -> None:
        super().__init__(parent)
        self.setWindowTitle("Coordinates of the map file")
        self.setMinimumWidth(460)
        self.crs = QLineEdit(crs or "", placeholderText="The file's own; or one such as EPSG:25832")
        self.swap = QCheckBox("&Swap the axes: the file has latitude or northing first")
        self.swap.setChecked(swap_axes)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        buttons.addButton("Read Again", QDialogButtonBox.ButtonRole.AcceptRole).setDefault(True)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        form = QFormLayout()
        form.addRow("&CRS", self.crs)
        form.addRow("", self.swap)
        layout = QVBoxLayout(self)
        layout.setSpacing(12)
        layout.addWidget(label(why, wrap=True))
        layout.addLayout(form)
        layout.addWidget(buttons)
