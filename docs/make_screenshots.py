"""Makes the manual's pictures from the real window, solving what they show.

python -m docs.make_screenshots [first_study] [decision_map] [editor]
"""

import os
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from PIL import Image
from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtWidgets import QWidget

from core import edits
from core.cases.case import Case
from core.edits import roles
from core.edits.starting import SUPPLY, new_study
from core.places.geography import Position
from core.sweeps.target import EVERY_ROW, Target
from gui import sweeps, theme
from gui.app import application
from gui.main_window import MainWindow
from gui.settings import HOME_VARIABLE

IMAGES = Path(__file__).parent / "images"
SIZE = (1366, 768)
PORT, TALTAL, CALAMA = (-23.1, -70.448), (-25.07, -69.85), (-22.456, -68.924)
FARMS: dict[Position, tuple[str, ...]] = {TALTAL: ("wind",), CALAMA: ("solar",)}
MAP_GAP_PERCENT = 1.0


def main() -> None:
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    with tempfile.TemporaryDirectory() as home:
        os.environ[HOME_VARIABLE] = home
        application()
        theme.apply("light")
        window = MainWindow()
        window.showNormal()
        window.resize(*SIZE)
        window.workspace.reset_layout()
        for make in (first_study, decision_map, editor):
            if make.__name__ in sys.argv or len(sys.argv) == 1:
                window.document.open(Case(), None)
                make(window)
        window.controller.shutdown()
        window.autosave.shutdown()


def drawn_study(farms: dict[Position, tuple[str, ...]] = FARMS) -> Case:
    """What the first study has the reader draw."""
    case, port = edits.add_site(new_study(SUPPLY).with_cells("Study", 0, {"name": "25 t/h at Mejillones"}), PORT)
    case, _ = edits.make_offtake(case, port[:2])
    case = roles.FIRM_FLOW.set(case, 0, 25.0)
    for place, kinds in farms.items():
        case, site = edits.add_site(case, place)
        for kind in kinds:
            case, _ = edits.add_farm(case, kind, site[:2])
        case, _ = edits.add_route(case, site[:2], port[:2])
    return case


def first_study(window: MainWindow) -> None:
    document, space = window.document, window.workspace
    document.open(drawn_study(), None)
    document.select([(sheet, "Mejillones") for sheet in ("Buses", "Junctions", "Electrolysers")])
    save(window, "drawn-study")
    document.select([])
    solve(window)
    save(window, "solved-study")
    space.plots.hardest.click()
    save(space.plots, "hardest-week")


def decision_map(window: MainWindow) -> None:
    window.document.open(drawn_study({TALTAL: ("wind", "solar")}), None)
    grid = (
        (Target("Junctions", EVERY_ROW, roles.FIRM_FLOW.field.name), "5, 25, 100"),
        (Target("Corridors", EVERY_ROW, "length_km"), "100, 400, 1000"),
    )
    dialog = sweeps.open_sweep(window, window.document, window.controller.settings(), grid)
    dialog.options.gap.setValue(MAP_GAP_PERCENT)
    dialog.start()
    wait_while(lambda: dialog.runner is not None)
    dialog.resize(820, 600)
    save(dialog, "decision-map")
    dialog.close()


def editor(window: MainWindow) -> None:
    window.files.open_example("north_sea")
    bar = window.controller.bar
    bar.gap.setValue(2)
    for follow_up in (bar.options.verdict, bar.options.physics):
        follow_up.setChecked(False)
    solve(window)
    save(window, "editor")


def solve(window: MainWindow) -> None:
    window.controller.solve()
    wait_while(window.controller.stop_action.isEnabled)
    window.workspace.bring_up(window.workspace.plots)
    pause(200)
    window.workspace.canvas.view.fit()


def wait_while(busy: Callable[[], bool]) -> None:
    while busy():
        pause(200)


def pause(milliseconds: int) -> None:
    loop = QEventLoop()
    QTimer.singleShot(milliseconds, loop.quit)
    loop.exec()


def save(widget: QWidget, name: str) -> None:
    pause(1000)
    IMAGES.mkdir(exist_ok=True)
    path = IMAGES / f"{name}.png"
    widget.grab().save(str(path))
    with Image.open(path) as picture:
        small = picture.convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE, kmeans=1, dither=Image.Dither.NONE)
    small.save(path, optimize=True)
    print(f"{path.name}: {path.stat().st_size // 1024} kB")


if __name__ == "__main__":
    main()
