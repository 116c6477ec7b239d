"""The files opened or saved most lately."""

from pathlib import Path

from gui.settings import settings

KEY = "recent_files"
KEPT = 8


def recent_files() -> list[Path]:
    stored = settings().value(KEY) or []
    return [Path(name) for name in (stored if isinstance(stored, list) else [str(stored)])]


def remember(path: Path) -> None:
    _store([path, *(other for other in recent_files() if other != path)][:KEPT])


def forget(path: Path) -> None:
    _store([other for other in recent_files() if other != path])


def start_folder() -> Path:
    """Where a file dialog opens."""
    return next((path.parent for path in recent_files()), Path.home())


def _store(paths: list[Path]) -> None:
    settings().setValue(KEY, [str(path) for path in paths])
