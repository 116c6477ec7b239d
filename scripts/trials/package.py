"""`python dev.py package`: builds the wheel, then tries it and a git install, each in a clean environment."""

import argparse
import subprocess
import sys
import venv
from pathlib import Path

from core.version import VERSION
from scripts.environment import PYTHON, ROOT, VENV, pip_install
from scripts.executable.build import DIST
from scripts.trials import desktop
from scripts.trials.desktop import EDITOR_TITLE
from scripts.trials.user import User, expect, new_user, step

IMPORT_WITHOUT_QT = "import sys, voltpipe; voltpipe.example('two_node'); print('PySide6' in sys.modules)"
FIND_RESOURCES = "import resources; print(resources.FOLDER)"


def main() -> None:
    with step("build the wheel"):
        subprocess.run([sys.executable, "-m", "pip", "wheel", "-q", "--no-deps", "-w", DIST, ROOT], check=True)
    for source in (str(DIST / f"voltpipe-{VERSION}-py3-none-any.whl"), f"git+{ROOT.as_uri()}"):
        with new_user() as user:
            with step(f"pip install {source}"):
                venv.create(user.home / "env", with_pip=True)
                python = user.home / "env" / PYTHON.relative_to(VENV)
                expect(pip_install(python, source) == 0, "pip could not install it")
            _try(user, python)
    print("Both installs work.")


def _try(user: User, python: Path) -> None:
    program = python.with_name("voltpipe")
    resources = Path(user.run(python, "-c", FIND_RESOURCES).strip())
    with step("import voltpipe"):
        expect(user.run(python, "-c", IMPORT_WITHOUT_QT).strip() == "False", "import voltpipe loaded Qt")
        expect((resources / "manual" / "first-study.md").exists(), "the manual is missing")
    with step("solve the bundled example"):
        plan = user.json(program, "solve", resources / "examples" / "two_node.xlsx", "--picture", "plan.png")
        expect(plan["status"] == "optimal" and (user.home / "plan.png").exists(), f"the plan is {plan}")
    if sys.platform == "linux":
        with (
            step("open the editor and the manual"),
            desktop.screen() as display,
            desktop.editor(user, display, [program, "--example", "two_node"]) as editor,
        ):
            editor.press(f". {EDITOR_TITLE}", "F1")
            editor.press("Voltpipe manual", "Escape")


if __name__ == "__main__":
    argparse.ArgumentParser(prog="python dev.py package", description="Build the wheel, and try it.").parse_args()
    main()
