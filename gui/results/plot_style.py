"""The look that the result plots share."""

import pyqtgraph as pg
from PySide6.QtGui import QFont

from gui.theme import Colours


def small_font() -> QFont:
    """Sized in pixels, so that it is the same on a screen and on a page."""
    font = QFont()
    font.setPixelSize(11)
    return font


def style_axes(plot: pg.PlotItem, colours: Colours) -> None:
    for side in ("left", "bottom"):
        axis = plot.getAxis(side)
        axis.setPen(colours.border)
        axis.setTextPen(colours.faint)
        axis.setStyle(tickFont=small_font(), tickLength=3, maxTickLevel=0, maxTextLevel=0)
    plot.getAxis("left").setWidth(52)
