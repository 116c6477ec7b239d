import pytest
from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QApplication

from gui.document import Document
from gui.settings import HOME_VARIABLE
from tests.driving import Dialogs


@pytest.fixture(autouse=True)
def home(tmp_path_factory, monkeypatch):
    """Settings, logs and autosaves go to a fresh folder, never to the real user's."""
    folder = tmp_path_factory.mktemp("home")
    monkeypatch.setenv(HOME_VARIABLE, str(folder))
    QSettings.setDefaultFormat(QSettings.Format.IniFormat)
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(folder))
    return folder


@pytest.fixture(autouse=True)
def empty_clipboard():
    """The offscreen clipboard outlives Python, and crashes at exit if it still holds data made here."""
    yield
    if QApplication.instance():
        QApplication.clipboard().clear()


@pytest.fixture
def document(qapp):
    return Document()


@pytest.fixture
def dialogs(qapp):
    answerer = Dialogs()
    yield answerer
    answerer.stop()
