"""Makes the pictures of the first study and the README from the real window: `python -m docs.make_screenshots`."""

import os
import tempfile
from pathlib import Path

from PIL import Image
from PySide6.QtCore import QEventLoop, QTimer

from core import edits
from core.cases.case import Case
from gui import theme
from gui.app import application
from gui.main_window import MainWindow
from gui.settings import HOME_VARIABLE

IMAGES = Path(__file__).parent / "images"
SIZE = (1366, 768)
INLAND, PORT = (-23.4, 144.3), (-23.85, 151.25)


def main() -> None:
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    with tempfile.TemporaryDirectory() as home:
        os.environ[HOME_VARIABLE] = home
        application()
        theme.apply("light")
        window = MainWindow()
        window.showNormal()
        window.resize(*SIZE)
        first_study(window)
        queensland(window)
        window.controller.shutdown()
        window.autosave.shutdown()


def first_study(window: MainWindow) -> None:
    document, space = window.document, window.workspace
    window.files.new("sell")
    save(window, "new-study")
    document.edit("Draw", two_sites())
    space.canvas.view.fit()
    document.select([("Renewables", "Inland wind")])
    save(window, "drawn-study")
    solve(window)
    save(window, "solved-study")
    document.open(Case(), None)


def two_sites() -> Case:
    """What the manual has the reader draw."""
    case, inland = edits.add_site(Case(), INLAND)
    case, port = edits.add_site(case, PORT)
    for kind in ("wind", "solar"):
        case, ((sheet, name), *_) = edits.add_farm(case, kind, inland[:2])
        case = case.with_cells(sheet, case.index(sheet, name), {"capacity_mw": 3000.0})
    case, _ = edits.make_offtake(case, port[:2])
    case, _ = edits.add_route(case, inland[:2], port[:2])
    return edits.rename_together(edits.rename_together(case, inland, "Inland"), port, "Port")


def queensland(window: MainWindow) -> None:
    window.files.open_example("queensland")
    solve(window)
    save(window, "editor")


def solve(window: MainWindow) -> None:
    window.document.select([])
    window.controller.solve()
    while window.controller.stop_action.isEnabled():
        pause(200)
    window.workspace.bring_up(window.workspace.plots)
    pause(200)
    window.workspace.canvas.view.fit()


def pause(milliseconds: int) -> None:
    loop = QEventLoop()
    QTimer.singleShot(milliseconds, loop.quit)
    loop.exec()


def save(window: MainWindow, name: str) -> None:
    pause(1000)
    IMAGES.mkdir(exist_ok=True)
    path = IMAGES / f"{name}.png"
    window.grab().save(str(path))
    with Image.open(path) as picture:
        small = picture.convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE, kmeans=1, dither=Image.Dither.NONE)
    small.save(path, optimize=True)
    print(f"{path.name}: {path.stat().st_size // 1024} kB")


if __name__ == "__main__":
    main()
