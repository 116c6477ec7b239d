"""1920 × 1080 at 200 % scaling leaves 960 × 540, less the task bar and the window's title."""

import importlib
import pkgutil
from dataclasses import replace

import pytest
from PySide6.QtCore import QEvent, QRect, Qt, QTimer
from PySide6.QtWidgets import QApplication, QDialog, QLabel, QMenu, QPushButton, QVBoxLayout

import gui
from core.cases.case import Case
from gui.dialog import Dialog
from gui.main_window import MainWindow
from tests.sample_plans import planned_case
from tests.workbook_files import save_csv

ROOM = QRect(4, 34, 952, 450)


@pytest.fixture(autouse=True)
def small_screen(monkeypatch):
    monkeypatch.setattr("gui.dialog.room_on_screen", lambda window: ROOM)


@pytest.fixture
def window(qtbot, dialogs, script):
    window = MainWindow()
    window.setWindowState(Qt.WindowState.WindowNoState)
    window.resize(ROOM.size())
    window.show()
    case = planned_case()
    window.document.open(replace(case, kept_plans={"Kept": case.plan}), None)
    yield window
    window.controller.shutdown()
    window.document.open(Case(), None)
    window.close()
    window.deleteLater()


def in_sight(widget):
    return widget.isVisible() and widget.visibleRegion().boundingRect().size() == widget.size()


def is_ours(kind):
    """The progress of a task is a line and a bar, and must not be closed."""
    return kind.__module__.startswith("gui.") and kind.__module__ != "gui.tasks"


def dialogs_opened_by(qtbot, act):
    """The title of each, with whether it fits and shows a button. Each is then closed."""
    seen = {}

    def look():
        for dialog in QApplication.topLevelWidgets():
            if isinstance(dialog, QDialog) and dialog.isVisible() and is_ours(type(dialog)):
                QApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)
                last = dialog.layout().itemAt(dialog.layout().count() - 1).geometry()
                ends_in_sight = last.bottom() <= dialog.height() and last.right() <= dialog.width()
                has_button = any(map(in_sight, dialog.findChildren(QPushButton)))
                seen[dialog.windowTitle()] = ROOM.contains(dialog.geometry()) and ends_in_sight and has_button
                dialog.reject()

    timer = QTimer(interval=10)
    timer.timeout.connect(look)
    timer.start()
    act()
    timer.stop()
    look()
    return seen


@pytest.mark.parametrize("width", [ROOM.width(), 800])
def test_solve_and_stop_stay_in_sight_whatever_panel_is_up(qtbot, window, width):
    space, tools = window.workspace, window.menus.tools
    window.resize(width, ROOM.height())
    window.controller.solve()
    for panel in (space.properties, space.summary, space.tables, space.plots, space.problems):
        space.bring_up(panel)
        qtbot.wait(1)
        assert window.height() == ROOM.height() and window.width() <= ROOM.width()
        assert in_sight(tools.solve) and in_sight(tools.stop)
    assert in_sight(window.controller.bar.time_limit)


def test_every_dialog_of_the_menus_fits(qtbot, window, monkeypatch):
    monkeypatch.setattr("gui.solving.options_dialog.licence_state", lambda: "No licence")
    monkeypatch.setattr("PySide6.QtWidgets.QInputDialog.getText", lambda *_, **__: ("", False))
    actions = [action for menu in window.menuBar().findChildren(QMenu) for action in menu.actions()]
    seen = {}
    for action in actions:
        if action.text().endswith("…") or action.text() in ("&New", "&Manual"):
            seen |= dialogs_opened_by(qtbot, action.trigger)
    seen |= dialogs_opened_by(qtbot, lambda: window.controller.why_not("Hub-Port hvac"))
    assert {"New Study", "Sweep", "Solver Options", "Compare Plans"} < set(seen)
    assert [title for title, fits in seen.items() if not fits] == []


def test_both_imports_fit(qtbot, window, tmp_path):
    hours = [["time", "wind (MW)"], *([f"2040-01-01 {hour:02}:00", hour] for hour in range(24))]
    profile = save_csv(tmp_path / "wind.csv", hours)
    quote = save_csv(tmp_path / "pipes.csv", [["name", "diameter_m", "cost_musd_per_km"], ["Wide", 1.4, 4]])
    seen = dialogs_opened_by(qtbot, lambda: window.commands.import_profile(profile))
    seen |= dialogs_opened_by(qtbot, lambda: window.commands.import_tables(quote))
    assert list(seen.values()) == [True, True]


def test_a_dialog_that_grows_too_tall_scrolls_above_its_buttons(qtbot):
    dialog, text, button = Dialog(), QLabel("Short"), QPushButton("Import")
    qtbot.addWidget(dialog)
    layout = QVBoxLayout(dialog)
    layout.addWidget(text)
    layout.addWidget(button)
    dialog.show()
    text.setText("Line\n" * 80)
    qtbot.wait(10)
    assert ROOM.contains(dialog.geometry()) and in_sight(button) and not in_sight(text)


def test_every_dialog_is_built_on_the_one_that_fits():
    for module in pkgutil.walk_packages(gui.__path__, "gui."):
        importlib.import_module(module.name)
    assert [kind for kind in QDialog.__subclasses__() if is_ours(kind)] == [Dialog]
