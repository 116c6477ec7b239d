"""`python dev.py smoke`: uses a copy of the executable, with a cleared environment."""

import argparse
import shutil
import sys
import time
import zipfile
from dataclasses import replace
from pathlib import Path

import psutil

from core.cases.case import Case
from core.cases.schema import OPTION_SHEETS
from core.plans.solving import Settings
from core.series.profiles import Profiles
from core.workbook import load_case, write_case
from resources import LICENCES_NAME
from scripts.environment import ROOT
from scripts.executable.build import FOLDER, build
from scripts.trials import desktop
from scripts.trials.desktop import EDITOR_TITLE, Editor
from scripts.trials.user import User, expect, new_user, step

EXAMPLE, SHORT = "two_node.xlsx", "short.xlsx"
SHORT_STEPS = 2
MOST_RESIDUAL = 1e-5
MODIFIED = r"\*"  # in the window's title
PNG, PDF = b"\x89PNG", b"%PDF"
OURS_TO_SHIP = ("libpython", "libQt", "libxcb-cursor")


def main() -> None:
    if not FOLDER.exists():
        build()
    with new_user() as user:
        with step("copy the build"):
            program = _install(user)
        with step("--version"):
            expect(user.run(program, "--version").startswith("voltpipe "), "--version printed no version")
        _solve(user, program)
        _sweep(user, program)
        _direct(user, program)
        if sys.platform == "linux":
            _window(user, program)
        else:
            print("The window was not tried: that needs Xvfb, on Linux.")
    print("The smoke test passed.")


def _install(user: User) -> Path:
    folder = shutil.copytree(FOLDER, user.home / "voltpipe", symlinks=True)
    resources = folder / "_internal" / "resources"
    for path in (folder / "LICENSE", folder / LICENCES_NAME, resources / "manual" / "first-study.md"):
        expect(path.exists(), f"the build has no {path.name}")
    case = load_case(Path(shutil.copy(resources / "examples" / EXAMPLE, user.home)))
    write_case(_shortened(case), user.home / SHORT)
    return folder / "voltpipe"


def _shortened(case: Case) -> Case:
    """Small enough for the direct method to take a moment."""
    for index, corridor in enumerate(case.tables["Corridors"]):
        option = case.names(OPTION_SHEETS[str(corridor["technology"])])[0]
        case = case.with_cells("Corridors", index, {"options": option, "max_count": 1})
    columns = {name: values[:SHORT_STEPS] for name, values in case.profiles.columns.items()}
    return replace(case, profiles=Profiles(case.profiles.time[:SHORT_STEPS], columns))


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


def _window(user: User, program: Path) -> None:
    with desktop.screen() as display:
        started = time.monotonic()
        with step("open the start screen and the manual"), desktop.editor(user, display, [program]) as editor:
            editor.wait_for_window(EDITOR_TITLE)
            print(f"Start-up: the window appeared after {time.monotonic() - started:.1f} s")
            _expect_own_libraries(editor, program.parent)
            editor.press(EDITOR_TITLE, "F1")
            editor.press("Voltpipe manual", "Escape")
        command = (*desktop.WITHOUT_STREAMS, str(program), SHORT)
        with step("solve, save and export a PDF in the window"), desktop.editor(user, display, command) as editor:
            editor.press(f"short.*{EDITOR_TITLE}", "F5")
            editor.wait("a saved physical plan", lambda: _saves_physical_plan(editor, user.home / SHORT))
            editor.press(EDITOR_TITLE, "ctrl+5", "alt+f", "e", "r")  # show the plots; File, Export, Report
            editor.enter("^Export", "report.pdf")
            editor.wait("the PDF", lambda: user.has("report.pdf", PDF))


def _saves_physical_plan(editor: Editor, path: Path) -> bool:
    """False if it caught the moment between the solve and the physical check, which modifies the study again."""
    editor.wait_for_window(MODIFIED)
    editor.wait("the solver to end", lambda: not _is_solving(editor))
    editor.press(EDITOR_TITLE, "ctrl+s")
    editor.wait("the saved study", lambda: not editor.window(MODIFIED))
    plan = load_case(path).plan
    return bool(plan and plan.physical)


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
