"""`python dev.py smoke`: uses a copy of the executable, with a cleared environment."""

import argparse
import shutil
import subprocess
import sys
import time
import zipfile
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import psutil

from core.cases.case import Case
from core.plans.solving import Settings
from core.workbook import load_case, read_case, write_case
from resources import LICENCES_NAME
from scripts.environment import ROOT
from scripts.executable.build import DIST, build, shipped
from scripts.trials import desktop, samples
from scripts.trials.desktop import EDITOR_TITLE, Editor
from scripts.trials.user import User, expect, new_user, step

EXAMPLE, SHORT, PROJECT, MAP = "two_node.xlsx", "short.xlsx", "project.xlsx", "lines.zip"
SHORT_STEPS, PROJECT_STEPS = 2, 24
STARTING_S = 10
MOST_RESIDUAL = 1e-5
MODIFIED = r"\*"  # in the window's title
PNG, PDF = b"\x89PNG", b"%PDF"
OURS_TO_SHIP = ("libpython", "libQt", "libxcb-cursor")


def main() -> None:
    if not shipped(DIST).exists():
        build()
    with new_user() as user:
        with step("copy the build"):
            program, examples = install(DIST, user.home)
            shutil.copy(examples / EXAMPLE, user.home)
            write_case(samples.shortened(load_case(examples / EXAMPLE), SHORT_STEPS), user.home / SHORT)
            write_case(samples.shortened(load_case(examples / "north_sea.xlsx"), PROJECT_STEPS), user.home / PROJECT)
            samples.map_file(user.home / MAP)
        with step("--version"):
            expect(user.run(program, "--version").startswith("voltpipe "), "--version printed no version")
        if sys.platform == "linux":
            _time_the_start(user, program)
        with ThreadPoolExecutor(1) as pool:  # the window spends most of its time waiting for keys
            window = pool.submit(_window if sys.platform == "linux" else _editor_starts, user, program)
            for trial in (_solve, _sweep, _direct, _project, _map, _weather):
                trial(user, program)
            window.result()
    print("The smoke test passed.")


def install(dist: Path, home: Path, system: str = sys.platform) -> tuple[Path, Path]:
    """Copy what the archive holds. Returns the program, and the folder of its examples."""
    source = shipped(dist, system)
    folder = Path(shutil.copytree(source, home / source.name, symlinks=True))
    programs, papers, data = folder, folder, folder / "_internal"
    if system == "darwin":
        programs, papers = folder / "Contents" / "MacOS", folder / "Contents" / "Resources"
        data = papers
        expect((folder / "Contents" / "Info.plist").exists(), "the app has no Info.plist")
    for path in (papers / "LICENSE", papers / LICENCES_NAME, data / "resources" / "manual" / "first-study.md"):
        expect(path.exists(), f"the build has no {path.name}")
    return programs / "voltpipe", data / "resources" / "examples"


def _solve(user: User, program: Path) -> None:
    with step("solve the example, with --physical, --out and --picture"):
        plan = user.json(program, "solve", EXAMPLE, "--physical", "--out", "results.xlsx", "--picture", "plan.png")
        expect(plan["status"] == "optimal" and plan["links"], f"the plan is {plan}")
        expect(plan.get("physical") and plan["physical"]["max_residual"] < MOST_RESIDUAL, f"not physical: {plan}")
        expect(zipfile.is_zipfile(user.home / "results.xlsx"), "--out wrote no workbook")
        expect(user.has("plan.png", PNG), "--picture wrote no PNG")
    if sys.platform == "win32":
        with step("solve with the windowed program"):
            user.run(program.with_name("voltpipe-editor"), "solve", SHORT, "--report", "windowed.pdf")
            expect(user.has("windowed.pdf", PDF), "--report wrote no PDF")


def _sweep(user: User, program: Path) -> None:
    with step("sweep two points on local Dask workers"):
        near, far = user.json(program, "sweep", SHORT, "--set", "Corridors.*.length_km=200,800", "--workers", "2")
        expect(near["npv_musd"] > far["npv_musd"], f"distance should cost money: {near}, {far}")


def _direct(user: User, program: Path) -> None:
    with step("the direct method on SCIP agrees with the search"):
        direct, search = (
            user.json(program, "solve", SHORT, "--solver", "free", "--method", method)["npv_musd"]
            for method in ("direct", "search")
        )
        expect(abs(direct - search) <= 2 * Settings.gap * abs(search), f"{direct} M$ against {search} M$")


def _project(user: User, program: Path) -> None:
    with step("solve a day of the North Sea project"):
        plan = user.json(program, "solve", PROJECT, "--gap", "0.02")
        expect(plan["status"] == "optimal" and plan["renewables"] and plan["links"], f"the plan is {plan}")


def _map(user: User, program: Path) -> None:
    with step("read GeoJSON, a GeoPackage, a shapefile and KML"):
        lengths_km = [round(feature["length_km"], 2) for feature in user.json(program, "map", MAP)["features"]]
        expect(lengths_km == [samples.LINE_KM] * 4, f"the lines are {lengths_km} km long")


def _weather(user: User, program: Path) -> None:
    with step("make solar and wind output from weather"):
        path = samples.weather_file(user.home / "weather.epw")
        for kind in ("solar", "wind"):
            (series,) = user.json(program, "profile", path, "--make", kind)["series"]
            expect(0.1 < series["mean"] < 0.9, f"the {kind} farm gives {series}")


def _editor_starts(user: User, program: Path) -> None:
    """Without Xvfb there are no keys to press. A missing library or plug-in ends it at once."""
    command = [str(program.with_name("voltpipe-editor") if sys.platform == "win32" else program), EXAMPLE]
    environment = user.environment | {"VOLTPIPE_HOME": str(user.home)}
    with step("start the editor"), subprocess.Popen(command, cwd=user.home, env=environment) as process:
        time.sleep(STARTING_S)
        status = process.poll()
        process.kill()
        expect(status is None, f"the editor ended with status {status}")
        expect(not (user.home / "errors.log").exists(), "the editor met an error")


def _time_the_start(user: User, program: Path) -> None:
    with desktop.screen() as display:
        started = time.monotonic()
        with desktop.editor(user, display, [program]) as editor:
            editor.wait_for_window(EDITOR_TITLE)
            print(f"Start-up: the window appeared after {time.monotonic() - started:.1f} s")


def _window(user: User, program: Path) -> None:
    with desktop.screen() as display:
        with step("open the manual, and begin a study"), desktop.editor(user, display, [program]) as editor:
            editor.wait_for_window(EDITOR_TITLE)
            _expect_own_libraries(editor, program.parent)
            editor.press(EDITOR_TITLE, "F1")
            editor.press("Voltpipe manual", "Escape")
            _begin_a_study(editor, user.home)
        shutil.copy(user.home / SHORT, user.home / "solved.xlsx")  # the commands are reading the original
        command = (*desktop.WITHOUT_STREAMS, str(program), "solved.xlsx")
        with step("solve, save and export a PDF in the window"), desktop.editor(user, display, command) as editor:
            editor.press(f"solved.*{EDITOR_TITLE}", "F5")
            editor.wait("a saved verdict", lambda: _saves_finished_plan(editor, user.home / "solved.xlsx"))
            editor.press(EDITOR_TITLE, "ctrl+5", "alt+f", "e", "r")  # show the plots; File, Export, Report
            editor.enter("^Export", "report.pdf")
            editor.wait("the PDF", lambda: user.has("report.pdf", PDF))


def _begin_a_study(editor: Editor, home: Path) -> None:
    """It takes a cost set, the names of places, and a child process that loads GDAL."""

    def saved(holds: Callable[[Case], object]) -> bool:
        if editor.window(MODIFIED):
            editor.press(EDITOR_TITLE, "ctrl+s")
        return (home / "new.xlsx").exists() and bool(holds(read_case(home / "new.xlsx").case))

    editor.press(EDITOR_TITLE, "ctrl+n")
    editor.press("New Study", "space")
    editor.press(f". {EDITOR_TITLE}", "ctrl+f")
    editor.enter(EDITOR_TITLE, "Antofagasta")
    editor.press(EDITOR_TITLE, "s", "Return")
    editor.press(MODIFIED, "ctrl+s")
    editor.enter("^Save", "new.xlsx")
    editor.wait("a named site", lambda: (home / "new.xlsx").exists() and not editor.window(MODIFIED))
    expect(saved(lambda case: case.cost_set and case.names("Buses") == ["Antofagasta"]), "no costs, or no town's name")
    editor.press(EDITOR_TITLE, "ctrl+shift+m")
    editor.enter("^Import a map", MAP)
    editor.wait_for_window(MODIFIED)
    editor.wait("a saved backdrop", lambda: saved(lambda case: case.backdrops) and not editor.window(MODIFIED))


def _saves_finished_plan(editor: Editor, path: Path) -> bool:
    """False if it saved between the solve, the physical check and the verdict, which each modify the study."""
    editor.wait_for_window(MODIFIED)
    editor.wait("the solver to end", lambda: not _is_solving(editor))
    editor.press(EDITOR_TITLE, "ctrl+s")
    editor.wait("the saved study", lambda: not editor.window(MODIFIED))
    plan = load_case(path).plan
    return bool(plan and plan.physical and plan.verdict and not _is_solving(editor) and not editor.window(MODIFIED))


def _is_solving(editor: Editor) -> bool:
    try:
        return any("--multiprocessing-fork" in each.cmdline() for each in psutil.Process(editor.process.pid).children())
    except psutil.Error:  # one ended just now
        return True


def _expect_own_libraries(editor: Editor, folder: Path) -> None:
    """This machine has Python and libxcb-cursor. A user's may have neither."""
    loaded = [Path(each.path) for each in psutil.Process(editor.process.pid).memory_maps()]
    borrowed = [
        path
        for path in loaded
        if path.is_relative_to(ROOT) or path.is_relative_to(sys.prefix) or path.name.startswith(OURS_TO_SHIP)
        if not path.is_relative_to(folder)
    ]
    expect(not borrowed, f"the editor loaded files from outside its folder: {borrowed}")


if __name__ == "__main__":
    argparse.ArgumentParser(prog="python dev.py smoke", description="Try the executable as a user would.").parse_args()
    main()
