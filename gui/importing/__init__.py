"""Importing a whole case, or some tables, with a preview."""

from pathlib import Path

from PySide6.QtWidgets import QWidget

from gui.document import Document


def import_tables(parent: QWidget | None, document: Document, path: Path | None = None) -> None:
    """Ask for files if none is given, show what would change, and apply it as one undo step."""
    from gui.importing.course import run_import

    run_import(parent, document, path)
