"""The course of a profile import: file, questions, dialog, edit."""

from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget

from core.cases.problems import InputError
from core.traces.draft import Draft
from core.traces.read import read_trace
from core.traces.trace import DateOrderError, Trace, counted
from gui.document import Document
from gui.messages import CANCEL, ask, show_error
from gui.profiles.import_dialog import ImportDialog
from gui.settings import settings
from gui.tasks import run_task

_FILTER = "Profiles (*.csv *.tsv *.txt *.xlsx *.xlsm *.xls *.ods);;All files (*)"
_FOLDER_KEY = "profiles/folder"
_DAY_FIRST = {"Day first": True, "Month first": False}


def run_import(parent: QWidget | None, document: Document, path: Path | None) -> None:
    path = path or _ask_for_file(parent)
    if path is None:
        return
    try:
        draft = _ask_for_choices(parent, document, path)
        if draft is None:
            return
        case = run_task(parent, "Adding the profiles…", lambda _: draft.finish())
    except (InputError, OSError) as error:
        show_error(parent, f"Could not import {path.name}", error)
        return
    document.edit(f"Import {path.name}", case)
    profiles = counted(sum(pick.wanted for pick in draft.picks), "profile")
    document.message.emit(f"Imported {profiles} from {path.name}, for {counted(len(draft.farms), 'farm')}.")


def _ask_for_file(parent: QWidget | None) -> Path | None:
    name, _ = QFileDialog.getOpenFileName(parent, "Import a profile", str(settings().value(_FOLDER_KEY, "")), _FILTER)
    if not name:
        return None
    settings().setValue(_FOLDER_KEY, str(Path(name).parent))
    return Path(name)


def _ask_for_choices(parent: QWidget | None, document: Document, path: Path) -> Draft | None:
    """The dialog opens again each time the user turns to another sheet."""
    selected = [name for sheet, name in document.selection if sheet == "Renewables"]
    trace = _read(parent, path, None)
    while trace:
        draft = Draft(document.case, trace, path.stem, selected)
        dialog = ImportDialog(parent, path.name, draft)
        accepted, sheet = dialog.exec(), dialog.sheet.currentText()
        dialog.deleteLater()
        if sheet == trace.sheet:
            return draft if accepted else None
        try:
            trace = _read(parent, path, sheet) or trace
        except InputError as error:
            show_error(parent, f"Could not read the sheet '{sheet}'", error)
    return None


def _read(parent: QWidget | None, path: Path, sheet: str | None, day_first: bool | None = None) -> Trace | None:
    try:
        return run_task(parent, f"Reading {path.name}…", lambda progress: read_trace(path, sheet, day_first, progress))
    except DateOrderError as error:
        answer = ask(parent, "Which comes first?", str(error), [*_DAY_FIRST, CANCEL])
        return None if answer == CANCEL else _read(parent, path, sheet, _DAY_FIRST[answer])
