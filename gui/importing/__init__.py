"""Importing a whole case, or some tables, with a preview."""

from importlib import import_module
from pathlib import Path

from PySide6.QtWidgets import QWidget

from gui.document import Document
from gui.tasks import run_task


def import_tables(parent: QWidget | None, document: Document, path: Path | None = None) -> None:
    """Ask for files if none is given, show what would change, and apply it as one undo step."""
    run_task(parent, "Loading…", lambda _: import_module("gui.importing.course"))
    from gui.importing.course import run_import

    run_import(parent, document, path)
