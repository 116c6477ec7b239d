"""Choosing a study's cost set, and showing where its figures came from."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from gui.document import Document


def choose_costs(parent: QWidget | None, document: Document) -> None:
    """Preview a cost set, and apply it as one undo step."""
    from gui.costs.dialog import CostsDialog  # it loads the workbook's modules

    dialog = CostsDialog(parent, document)
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.open()
