"""Runs Voltpipe from a checkout, setting up what it needs first. Uses the standard library only.

python dev.py run [ARGS]     the editor with the Queensland example, or `voltpipe ARGS`
python dev.py test [ARGS]    the tests; ARGS go to pytest
python dev.py lint           style, format, types and layering
"""

import ctypes
import os
import shlex
import shutil
import signal
import subprocess
import sys
import venv
from collections.abc import Callable
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
SCRIPTS = VENV / ("Scripts" if os.name == "nt" else "bin")
PYTHON = SCRIPTS / ("python.exe" if os.name == "nt" else "python")
INSTALLED = VENV / "installed-pins.txt"
DEVELOPMENT_EXTRAS = ("dev", "scip")

# The libraries that Qt's wheels leave to the system, each with its Debian and Ubuntu package.
QT_LIBRARIES = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libX11-xcb.so.1": "libx11-xcb1",
    "libdbus-1.so.3": "libdbus-1-3",
    "libfontconfig.so.1": "libfontconfig1",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libgssapi_krb5.so.2": "libgssapi-krb5-2",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-sync.so.1": "libxcb-sync1",
    "libxcb-xfixes.so.0": "libxcb-xfixes0",
    "libxcb-xkb.so.1": "libxcb-xkb1",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
    "libxkbcommon.so.0": "libxkbcommon0",
}
FONT_FOLDERS = ("/usr/share/fonts", "/usr/local/share/fonts", "~/.local/share/fonts", "~/.fonts")
FONT_PACKAGE = "fonts-dejavu-core"


def run(arguments: list[str]) -> int:
    set_up()
    if not arguments and has_display():
        arguments = ["--example", "queensland"]
    elif not arguments:
        say("There is no display, so the Queensland example is solved here and drawn in plan.png.")
        arguments = ["solve", str(ROOT / "resources" / "examples" / "queensland.xlsx"), "--picture", "plan.png"]
    return hand_over([str(PYTHON), str(ROOT / "main.py"), *arguments])


def test(arguments: list[str]) -> int:
    set_up(*DEVELOPMENT_EXTRAS)
    os.chdir(ROOT)
    return hand_over([str(PYTHON), "-m", "pytest", "-n", "2", *arguments])


def lint(arguments: list[str]) -> int:
    """Runs every check, even after one fails."""
    if arguments:
        sys.exit("lint takes no arguments.")
    set_up(*DEVELOPMENT_EXTRAS)
    checks = [["ruff", "check", "."], ["ruff", "format", "--check", "."], ["mypy", "."]]
    if "importlinter" in pyproject()["tool"]:
        checks.append(["lint-imports"])
    failed = [tool for tool, *rest in checks if subprocess.call([str(SCRIPTS / tool), *rest], cwd=ROOT) != 0]
    if failed:
        say(f"Failed: {', '.join(failed)}")
    return 1 if failed else 0


COMMANDS: dict[str, Callable[[list[str]], int]] = {"run": run, "test": test, "lint": lint}


def set_up(*extras: str) -> None:
    """Make the environment ready, with these extras of pyproject.toml. Quick when nothing has changed."""
    install_python_packages(extras)
    if sys.platform == "linux":
        install_system_packages()


def install_python_packages(extras: tuple[str, ...]) -> None:
    if not (PYTHON.exists() and INSTALLED.exists()):
        make_environment()
    project = pyproject()["project"]
    pins = set(project["dependencies"]).union(*(project["optional-dependencies"][extra] for extra in extras))
    if pins <= set(INSTALLED.read_text(encoding="utf-8").splitlines()):
        return
    say("Installing the pinned dependencies. The first time takes a few minutes.")
    target = f".[{','.join(extras)}]" if extras else "."
    command = [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--editable", target]
    if subprocess.call(command, cwd=ROOT, stdout=sys.stderr) != 0:
        sys.exit("The dependencies could not be installed: see pip's message above.")
    INSTALLED.write_text("\n".join(sorted(pins)), encoding="utf-8")


def make_environment() -> None:
    say(f"Making {VENV}")
    try:
        venv.create(VENV, clear=True, symlinks=os.name != "nt", with_pip=True)
    except subprocess.CalledProcessError:
        sys.exit("This Python cannot make environments. On Debian or Ubuntu: sudo apt-get install python3-venv")
    INSTALLED.touch()


def install_system_packages() -> None:
    """Without the rights, says how and goes on: the commands that draw nothing work without Qt."""
    missing = {library: package for library, package in QT_LIBRARIES.items() if not can_load(library)}
    if not has_font():
        missing["a font"] = FONT_PACKAGE
    if not missing:
        return
    if not shutil.which("apt-get"):
        say(f"Qt needs these from your system's package manager: {', '.join(missing)}")
        return
    install = ["apt-get", "install", "-y", "--no-install-recommends", *missing.values()]
    as_root = root_prefix()
    if as_root is not None:
        say(f"Installing system packages for Qt: {' '.join(missing.values())}")
        quietly = [*as_root, "env", "DEBIAN_FRONTEND=noninteractive"]
        subprocess.call([*quietly, "apt-get", "update", "-qq"], stdout=sys.stderr)
        if subprocess.call([*quietly, *install, "-qq"], stdout=sys.stderr) == 0:
            return
    say(f"Qt needs system packages. To install them:\n  sudo apt-get update && sudo {shlex.join(install)}")


def root_prefix() -> list[str] | None:
    """What to put before a command to run it as root with no password, or None if nothing does."""
    if os.geteuid() == 0:
        return []
    if shutil.which("sudo") and subprocess.call(["sudo", "-n", "true"], stderr=subprocess.DEVNULL) == 0:
        return ["sudo", "-n"]
    return None


def can_load(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def has_font() -> bool:
    return any(any(Path(folder).expanduser().rglob("*.[ot]t[fc]")) for folder in FONT_FOLDERS)


def has_display() -> bool:
    return sys.platform != "linux" or bool(os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY"))


def pyproject() -> dict[str, Any]:
    import tomllib  # here, so that an older Python gets as far as the message in `main`

    return tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))


def hand_over(command: list[str]) -> int:
    """Run a command in this process's place, so that Ctrl-C and the exit status are its own."""
    if os.name != "nt":
        os.execv(command[0], command)
    signal.signal(signal.SIGINT, lambda *_: None)
    return subprocess.call(command)


def say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("Voltpipe needs Python 3.11 or newer.")
    if not arguments or arguments[0] not in COMMANDS:
        say(__doc__)
        return 0 if arguments in (["-h"], ["--help"]) else 2
    return COMMANDS[arguments[0]](arguments[1:])


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
