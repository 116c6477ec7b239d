import sys
import threading
import time

import pytest
from PySide6.QtCore import QTimer, QUrl
from PySide6.QtWidgets import QApplication

import resources
from gui import theme
from gui.crash_dialog import CrashDialog
from gui.help_viewer import HelpViewer, manual_folder
from gui.icons import icon
from gui.tasks import run_task, task_running


def test_a_task_leaves_the_event_loop_live_and_passes_on_its_outcome(qapp):
    ticked = threading.Event()
    QTimer.singleShot(0, ticked.set)
    assert run_task(None, "Waiting", lambda progress: ticked.wait(30))
    with pytest.raises(ZeroDivisionError):
        run_task(None, "Failing", lambda progress: (time.sleep(0.4), 1 / 0))
    assert not task_running()


def test_an_unexpected_error_shows_a_log_to_copy(qtbot, home, monkeypatch):
    for module in (sys, threading):
        monkeypatch.setattr(module, "excepthook", module.excepthook)
    dialog = CrashDialog()
    qtbot.addWidget(dialog)
    dialog.install()
    QTimer.singleShot(0, lambda: 1 / 0)
    qtbot.waitUntil(dialog.isVisible)
    dialog.copy_button.click()
    assert "ZeroDivisionError" in QApplication.clipboard().text()
    assert "ZeroDivisionError" in (home / "errors.log").read_text(encoding="utf-8")


def test_a_packed_manual_comes_before_the_checkouts_and_its_links_work(qtbot, tmp_path, monkeypatch):
    assert (manual_folder() / "first-study.md").exists()
    icon("back")
    monkeypatch.setattr(resources, "FOLDER", tmp_path)
    (tmp_path / "manual").mkdir()
    (tmp_path / "manual" / "first-study.md").write_text("# First\n\n[On](about.md#pipes)", encoding="utf-8")
    (tmp_path / "manual" / "about.md").write_text("# About\n\n## Pipes\n\n1 GW ÷ 2", encoding="utf-8")
    viewer = HelpViewer()
    qtbot.addWidget(viewer)
    assert viewer.contents.currentItem().text() == "First"
    viewer.browser.anchorClicked.emit(QUrl("about.md#pipes"))
    assert viewer.contents.currentItem().text() == "About" and "1 GW ÷ 2" in viewer.browser.toPlainText()


def test_icons_take_the_colour_of_the_theme(qapp, monkeypatch):
    for colours in (theme.LIGHT, theme.DARK):
        monkeypatch.setattr(theme, "_current", colours)
        assert icon("row-add").pixmap(96).toImage().pixelColor(48, 48).name().upper() == colours.text
