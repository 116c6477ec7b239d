"""What a frame of the map costs with 500 sites and 1,500 corridors, against 50 sites and 150.

    python -m benchmarks.canvas

Real mouse events go to a 1366 × 768 panel that shows the whole network. A frame is the event and
the repaint that follows it, in processor time. The target is a ratio of at most 10 for panning and
dragging, at 60 frames a second.
"""

import math
import os
import statistics
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial

import numpy as np
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from core.cases.case import Case
from core.cases.items import TECHNOLOGIES
from gui import theme
from gui.canvas import CanvasPanel
from gui.document import Document
from gui.settings import HOME_VARIABLE

SIZES = (50, 500)
FRAMES = 120
MOST_RATIO = 10
Times = list[float]  # milliseconds


def network(sites: int) -> Case:
    """Sites scattered over eastern Australia, each with a farm, and a route to its nearest earlier site."""
    random = np.random.default_rng(0)
    places = np.column_stack([random.uniform(-34, -18, sites), random.uniform(128, 152, sites)])
    names = [f"Site {i + 1}" for i in range(sites)]
    nodes = [
        {"name": n, "latitude": lat, "longitude": lon} for n, (lat, lon) in zip(names, places.tolist(), strict=True)
    ]
    nearest = [sites - 1] + [int(np.linalg.norm(places[:i] - places[i], axis=1).argmin()) for i in range(1, sites)]
    corridors = [
        {"name": f"{name} {technology}", "technology": technology, "from": name, "to": names[other]}
        for name, other in zip(names, nearest, strict=True)
        for technology in TECHNOLOGIES
    ]
    case = Case().with_table("Buses", nodes).with_table("Junctions", nodes).with_table("Corridors", corridors)
    case = case.with_table("Electrolysers", [{"name": n, "bus": n, "junction": n} for n in names])
    return case.with_table("Renewables", [{"name": f"{n} wind", "bus": n, "capacity_mw": 500.0} for n in names])


def frame_ms(act: Callable[[], object]) -> float:
    start = time.process_time()
    act()
    QApplication.processEvents()
    QApplication.processEvents()  # the scene asks for its repaint in the first pass
    return 1000 * (time.process_time() - start)


def drag(panel: CanvasPanel, button: Qt.MouseButton, start: QPoint, reach: int) -> tuple[Times, float]:
    """Round a loop that ends beside its start: the frames, and the release."""
    target, point, frames = panel.view.viewport(), start, []
    frame_ms(lambda: QTest.mousePress(target, button, pos=start))
    for i in range(1, FRAMES):
        angle = 2 * math.pi * i / FRAMES
        point = start + QPoint(round(reach * math.sin(angle)), round(reach * (1 - math.cos(angle)) / 2))
        frames.append(frame_ms(partial(QTest.mouseMove, target, point)))
    return frames, frame_ms(lambda: QTest.mouseRelease(target, button, pos=point))


def zoom(panel: CanvasPanel) -> Times:
    target, buttons, keys = panel.view.viewport(), Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier
    at = QPointF(target.rect().center())

    def turn() -> None:
        event = QWheelEvent(at, at, QPoint(), QPoint(0, 60), buttons, keys, Qt.ScrollPhase.NoScrollPhase, False)
        QApplication.sendEvent(target, event)

    return [frame_ms(turn) for _ in range(12)]


def measure(sites: int) -> dict[str, Times]:
    document = Document()
    panel = CanvasPanel(document)
    panel.resize(1366, 768)
    panel.show()
    case, view, left, middle = network(sites), panel.view, Qt.MouseButton.LeftButton, Qt.MouseButton.MiddleButton
    frame_ms(lambda: document.open(case, None))  # reads the coasts
    times = {"Open": [frame_ms(lambda: document.open(case, None))]}
    times["Pan"], _ = drag(panel, middle, view.rect().center(), reach=500)
    times["Drag a site"], drop = drag(panel, left, view.point_of(("Buses", "Site 2")).toPoint(), reach=200)
    times["Drop it"] = [drop]
    panel.commands.select_all.trigger()
    times["Drag all"], _ = drag(panel, left, view.point_of(("Buses", "Site 2")).toPoint(), reach=200)
    document.select([])
    times["Zoom"] = zoom(panel)
    frame_ms(lambda: view.zoom(1.1))
    times["Pan, zoomed in"], _ = drag(panel, middle, view.rect().center(), reach=500)
    panel.close()
    return times


def main() -> int:
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    with tempfile.TemporaryDirectory() as home:
        os.environ[HOME_VARIABLE] = home
        QApplication([])
        theme.apply("light")
        small, large = map(measure, SIZES)
    print(f"| ms per frame | {SIZES[0]} sites | {SIZES[1]} sites | Ratio | Frames a second | Slowest frame |")
    print("|---|--:|--:|--:|--:|--:|")
    missed = []
    for name, frames in large.items():
        few, many = statistics.mean(small[name]), statistics.mean(frames)
        print(f"| {name} | {few:.1f} | {many:.1f} | {many / few:.1f} | {1000 / many:.0f} | {max(frames):.0f} |")
        if name.startswith(("Pan", "Drag")) and many / few > MOST_RATIO:
            missed.append(name)
    print(f"Over the ratio of {MOST_RATIO}: {', '.join(missed) or 'none'}.")
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
