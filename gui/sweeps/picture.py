"""A sweep's chart as a PNG file, in the light colours. Needs no display."""

from pathlib import Path

from PySide6.QtCore import QRectF
from PySide6.QtGui import QFont, QImage, QPainter

from core.results.figures import study_title
from core.sweeps.results import Results
from gui.charts.sketch import LEFT
from gui.picture import ensure_application, write_png
from gui.sweeps.chart import MARGIN, Chart
from gui.sweeps.curves_chart import CurvesChart
from gui.sweeps.decision_map import DecisionMap
from gui.sweeps.tornado_chart import TornadoChart
from gui.theme import LIGHT

CHARTS: dict[str, type[Chart]] = {"map": DecisionMap, "curves": CurvesChart, "tornado": TornadoChart}
WIDTH, HEIGHT, TITLE_HEIGHT = 1000, 600, 32
PIXEL_RATIO = 2
MOST_LAYERS = 24  # one below the other


def save_chart(results: Results, path: Path, layer: int | None = None) -> None:
    """One of `Sweep.layers`, or else all of them."""
    ensure_application()
    sweep = results.sweep
    count = len(sweep.layers) if sweep.chart == "map" else 1
    layers = [layer] if layer is not None else list(range(min(count, MOST_LAYERS)))
    width = max(WIDTH, min(130 * len(sweep.varied[1].values), 2 * WIDTH)) if sweep.chart == "map" else WIDTH
    height = TITLE_HEIGHT + HEIGHT * len(layers)
    image = QImage(PIXEL_RATIO * width, PIXEL_RATIO * height, QImage.Format.Format_RGB32)
    image.setDevicePixelRatio(PIXEL_RATIO)
    image.fill(LIGHT.background)
    with QPainter(image) as painter:
        font = QFont()
        font.setPixelSize(13)
        painter.setFont(font)
        for position, index in enumerate(layers):
            chart = CHARTS[sweep.chart](painter, results, LIGHT, index)
            chart.paint(QRectF(0, TITLE_HEIGHT + position * HEIGHT, width, HEIGHT))
        title = study_title(sweep.case) + ("" if results.complete else f" ({results.tally})")
        chart.text(QRectF(MARGIN, 6, width - 2 * MARGIN, TITLE_HEIGHT - 6), title, LEFT, bold=True)
    write_png(image, path)
