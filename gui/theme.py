"""The light and dark colours, and switching between them."""

from dataclasses import asdict, dataclass
from functools import cache
from string import Template

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication

import resources

MODES = ("system", "light", "dark")


@dataclass(frozen=True)
class Colours:
    """Hex strings. The technologies use the Okabe-Ito palette, which colour-blind eyes tell apart."""

    background: str  # of tables, plots and inputs
    window: str  # of bars and of the space between panels
    line: str  # dividers and grid lines
    hover: str
    selected: str
    sea: str
    land: str
    border: str  # coasts and outlines
    text: str
    faint: str  # secondary text
    accent: str
    on_accent: str
    error: str
    warning: str
    backdrop: str = "#8C6D9E"  # the features of GIS files
    hvac: str = "#D55E00"
    hvdc: str = "#0072B2"
    pipeline: str = "#009E73"
    electrolyser: str = "#CC79A7"
    wind: str = "#56B4E9"
    solar: str = "#E69F00"
    equipment: str = "#A99BE0"  # stores, batteries and the like


LIGHT = Colours(
    background="#FFFFFF",
    window="#F4F6F8",
    line="#DFE3E8",
    hover="#E8ECF0",
    selected="#D7E8F8",
    sea="#E3EDF4",
    land="#FAF9F5",
    border="#B9C3CC",
    text="#1C2630",
    faint="#66727F",
    accent="#1769B5",
    on_accent="#FFFFFF",
    error="#C22F2F",
    warning="#A36200",
)
DARK = Colours(
    background="#1B2027",
    window="#232932",
    line="#343C47",
    hover="#313945",
    selected="#274563",
    sea="#141A21",
    land="#242B33",
    border="#4A5562",
    text="#E3E8EE",
    faint="#94A0AE",
    accent="#62ADF0",
    on_accent="#0E1620",
    error="#F47C7C",
    warning="#E9B04D",
    backdrop="#A58BB8",
    hvac="#EE7A26",
    hvdc="#3D9BDB",
    pipeline="#1DBA8E",
)


class Notifier(QObject):
    changed = Signal()


_current = LIGHT


def colours() -> Colours:
    return _current


@cache
def notifier() -> Notifier:
    return Notifier()


def apply(mode: str) -> None:
    """Dress the running application in one of `MODES`."""
    global _current
    app = QApplication.instance()
    assert isinstance(app, QApplication)
    schemes = {"light": Qt.ColorScheme.Light, "dark": Qt.ColorScheme.Dark}
    app.styleHints().setColorScheme(schemes.get(mode, Qt.ColorScheme.Unknown))
    scheme = schemes.get(mode, app.styleHints().colorScheme())
    _current = DARK if scheme == Qt.ColorScheme.Dark else LIGHT
    if not app.styleSheet():
        app.setStyle("Fusion")
    app.setPalette(_palette(_current))
    sheet = Template((resources.FOLDER / "style.qss").read_text(encoding="utf-8"))
    app.setStyleSheet(sheet.substitute(asdict(_current), icons=(resources.FOLDER / "icons").as_posix()))
    notifier().changed.emit()


def tint(colour: str, opacity: float) -> QColor:
    result = QColor(colour)
    result.setAlphaF(opacity)
    return result


def _palette(c: Colours) -> QPalette:
    role = QPalette.ColorRole
    palette = QPalette(QColor(c.window), QColor(c.window))
    texts = (role.WindowText, role.Text, role.ButtonText, role.ToolTipText, role.HighlightedText)
    roles = {
        role.Base: c.background,
        role.AlternateBase: c.window,
        role.ToolTipBase: c.background,
        role.PlaceholderText: c.faint,
        role.Highlight: c.selected,
        role.Accent: c.accent,
        role.Link: c.accent,
        role.LinkVisited: c.accent,
        role.Mid: c.line,
    }
    for which, colour in (roles | dict.fromkeys(texts, c.text)).items():
        palette.setColor(which, QColor(colour))
    for which in texts:
        palette.setColor(QPalette.ColorGroup.Disabled, which, tint(c.faint, 0.7))
    return palette
