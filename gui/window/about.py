"""Version and credits."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox, QWidget

from gui.crash_dialog import versions
from gui.icons import icon

ABOUT = """Voltpipe plans whether renewable energy should travel as electrons or as hydrogen.

The model and the default costs follow Mhanna, Saedi, Liu and Mancarella (2022), arXiv:2207.03567. \
The map is made with Natural Earth. The window uses Qt and PySide6, under the LGPL."""


def show_about(parent: QWidget) -> None:
    box = QMessageBox(parent, text=f"{ABOUT}\n\n{versions()}")
    box.setWindowTitle("About Voltpipe")
    box.setIconPixmap(icon("app").pixmap(64))
    box.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    box.exec()
    box.deleteLater()
