"""`python dev.py build`: runs PyInstaller, packs the result and reports its size."""

import argparse
import platform
import shutil
import subprocess
import sys
import tarfile
from pathlib import Path

from core.version import VERSION
from scripts.environment import ROOT

DIST = ROOT / "dist"
FOLDER = DIST / "voltpipe"
SYSTEM = {"win32": "windows", "darwin": "macos"}.get(sys.platform, sys.platform)
GZIP_LEVEL = 3
MOST_MB = 550  # on Linux; the wheels of other systems differ


def shipped(dist: Path, system: str = sys.platform) -> Path:
    """What the archive holds."""
    return dist / ("Voltpipe.app" if system == "darwin" else FOLDER.name)


def build(with_gurobi: bool = False) -> None:
    switches = ["--", "--gurobi"] if with_gurobi else []
    options = ["--noconfirm", "--clean", "--log-level", "WARN"]
    if subprocess.call([sys.executable, "-m", "PyInstaller", *options, "pyinstaller.spec", *switches], cwd=ROOT) != 0:
        sys.exit("The build failed: see the message above.")
    archive = _pack(f"voltpipe-{VERSION}-{SYSTEM}-{platform.machine().lower()}{'-gurobi' if with_gurobi else ''}")
    size_bytes = sum(path.lstat().st_size for path in FOLDER.rglob("*") if not path.is_dir())
    print(f"Built {FOLDER}: {size_bytes / 1e6:.0f} MB")
    print(f"Packed {archive}: {archive.stat().st_size / 1e6:.0f} MB")
    if with_gurobi:
        print("This build holds gurobipy, which may not be redistributed.")
    elif SYSTEM == "linux" and size_bytes > MOST_MB * 1e6:
        sys.exit(f"The build is over its limit of {MOST_MB} MB.")


def _pack(name: str) -> Path:
    """A tar file keeps the links and permissions that Linux and macOS need."""
    if SYSTEM == "windows":
        return Path(shutil.make_archive(str(DIST / name), "zip", DIST, FOLDER.name))
    path, content = DIST / f"{name}.tar.gz", shipped(DIST)
    with tarfile.open(path, "w:gz", compresslevel=GZIP_LEVEL) as archive:
        archive.add(content, content.name)
    return path


if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="python dev.py build", description="Build the executable.")
    parser.add_argument("--gurobi", action="store_true", help="include gurobipy; such a build is for your own use")
    build(parser.parse_args().gurobi)
