"""Light, dark, or as the system has it."""

from functools import partial

from PySide6.QtGui import QActionGroup, QGuiApplication
from PySide6.QtWidgets import QMenu, QWidget

from gui import theme
from gui.actions import action
from gui.settings import settings

KEY = "theme"


def chosen_mode() -> str:
    mode = settings().value(KEY)
    return str(mode) if mode in theme.MODES else theme.MODES[0]


class ThemeMenu(QMenu):
    def __init__(self, parent: QWidget) -> None:
        super().__init__("T&heme", parent)
        group = QActionGroup(self)
        for mode in theme.MODES:
            choice = action(group, f"&{mode.title()}", partial(_choose, mode))
            choice.setCheckable(True)
            choice.setChecked(mode == chosen_mode())
            self.addAction(group.addAction(choice))
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._follow_system)

    def _follow_system(self) -> None:
        if chosen_mode() == "system":
            theme.apply("system")


def _choose(mode: str) -> None:
    settings().setValue(KEY, mode)
    theme.apply(mode)
