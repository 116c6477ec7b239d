"""Version and credits."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox, QWidget

import resources
from gui.crash_dialog import versions
from gui.icons import icon

ABOUT = """Voltpipe plans whether renewable energy should travel as electrons or as hydrogen.

The model and the default costs follow Mhanna, Saedi, Liu and Mancarella (2022), arXiv:2207.03567. \
The map is made with Natural Earth, and with names from GeoNames (CC BY 4.0). \
The window uses Qt and PySide6, under the LGPL.

Copyright The Voltpipe contributors, under the MIT licence."""


def show_about(parent: QWidget) -> None:
    in_executable = (resources.FOLDER.parent / resources.LICENCES_NAME).exists()
    others = f" The other licences are in {resources.LICENCES_NAME}, in the program's folder." if in_executable else ""
    box = QMessageBox(parent, text=f"{ABOUT}{others}\n\n{versions()}")
    box.setWindowTitle("About Voltpipe")
    box.setIconPixmap(icon("app").pixmap(64))
    box.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    box.exec()
    box.deleteLater()
