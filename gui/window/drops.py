"""Files dropped on the window."""

from enum import Enum
from pathlib import Path

from PySide6.QtCore import QMimeData
from PySide6.QtWidgets import QWidget

from core.spreadsheet.opening import WORKBOOK_SUFFIXES
from gui import messages


class Use(Enum):
    OPEN = "Open as a study"
    PROFILE = "Import a profile"
    TABLES = "Import tables"


def dropped_paths(mime: QMimeData) -> list[Path]:
    return [Path(url.toLocalFile()) for url in mime.urls() if url.isLocalFile()]


def use_of(parent: QWidget, path: Path, study_open: bool) -> Use | None:
    """What the user wants done with a file; None is Cancel."""
    is_workbook = path.suffix.lower() in WORKBOOK_SUFFIXES
    if is_workbook and not study_open:
        return Use.OPEN
    uses = {use.value: use for use in Use if is_workbook or use != Use.OPEN}
    return uses.get(messages.ask(parent, "What is this file for?", path.name, (*uses, messages.CANCEL)))
