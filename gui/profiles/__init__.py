"""Importing profiles and choosing weeks. The dialogs load on first use, as plotting is slow to import."""

from importlib import import_module
from pathlib import Path

from PySide6.QtWidgets import QWidget

from gui.document import Document
from gui.tasks import run_task


def import_profile(parent: QWidget | None, document: Document, path: Path | None = None) -> None:
    """Ask for a file, unless one is given, and bring its profiles into the case as one undo step."""
    run_task(parent, "Loading…", lambda _: import_module("gui.profiles.importing"))
    from gui.profiles.importing import run_import

    run_import(parent, document, path)


def choose_weeks(parent: QWidget | None, document: Document) -> None:
    """Show how well some weeks stand for all rows, and set the Study's `weeks` as one undo step."""
    from gui.profiles.weeks_dialog import run_weeks_dialog

    run_weeks_dialog(parent, document)
