import subprocess
import sys
from pathlib import Path

import pytest

from gui.document import Document
from gui.recovery.autosave import Autosave
from gui.recovery.offer import offer_recovery
from gui.recovery.slot import claim_abandoned
from tests.builders import edited, two_site_case

EDITOR = """
from gui.app import application
from gui.main_window import MainWindow
from tests.builders import edited, two_site_case

app = application()
window = MainWindow()
window.document.edit("Draw", edited(two_site_case(), "Buses", "Hub", v_min_pu="low"))
app.exec()
"""


def copies(home):
    return list(home.glob("recovery/*/case.xlsx"))


@pytest.fixture
def autosave(document):
    saver = Autosave(document)
    yield saver
    saver.shutdown()


def test_work_that_was_never_saved_comes_back_after_a_kill(qtbot, home, document, autosave, dialogs):
    with subprocess.Popen([sys.executable, "-c", EDITOR], cwd=Path(__file__).parents[2]) as editor:
        try:
            qtbot.waitUntil(lambda: bool(copies(home)), timeout=60_000)
            assert claim_abandoned() == []  # its window is still running
        finally:
            editor.kill()
    dialogs.answers = ["Ask next time", "Restore"]
    assert not offer_recovery(None, document, autosave)
    assert offer_recovery(None, document, autosave)
    assert "never saved" in dialogs.shown[0]
    assert document.case == edited(two_site_case(), "Buses", "Hub", v_min_pu="low")
    assert document.modified and document.path is None
    assert len(copies(home)) == 1 and claim_abandoned() == []
    document.mark_saved(home / "study.xlsx")
    assert copies(home) == []


def test_two_windows_keep_their_own_copies(qtbot, home, document, autosave):
    other = Document()
    other_autosave = Autosave(other)
    for each, saver in ((document, autosave), (other, other_autosave)):
        each.open(two_site_case(), home / "same.xlsx", modified=True)
        saver.save()
    qtbot.waitUntil(lambda: len(copies(home)) == 2, timeout=60_000)
    assert claim_abandoned() == []
    other_autosave.shutdown()
    assert copies(home) == [autosave.slot.workbook]
    assert autosave.slot.origin() == home / "same.xlsx"


def test_a_damaged_copy_is_reported_and_kept(home, document, autosave, dialogs):
    (home / "recovery" / "old").mkdir(parents=True)
    (home / "recovery" / "old" / "case.xlsx").write_bytes(b"PK\x03\x04 cut short")
    dialogs.answers = ["Restore", "OK", "Discard"]
    assert not offer_recovery(None, document, autosave)
    assert "could not be read" in dialogs.shown[1] and copies(home)
    offer_recovery(None, document, autosave)
    assert copies(home) == []
