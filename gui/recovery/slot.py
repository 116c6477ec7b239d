"""A folder with one window's autosave. The window locks it, so an unlocked one was left by a crash."""

import shutil
import uuid
from datetime import datetime
from pathlib import Path

from PySide6.QtCore import QLockFile

from core.files.atomic import replacing
from gui.settings import home


class Slot:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.workbook = folder / "case.xlsx"
        self._origin = folder / "origin.txt"
        self._lock = QLockFile(f"{folder}.lock")
        self._lock.setStaleLockTime(0)  # stale only once its process is gone, however old it is

    @classmethod
    def create(cls) -> "Slot":
        _root().mkdir(parents=True, exist_ok=True)
        slot = cls(_root() / uuid.uuid4().hex)
        slot.claim()  # before the folder exists, or another window could take it for abandoned
        slot.folder.mkdir()
        return slot

    def claim(self) -> bool:
        return self._lock.tryLock(0)

    def release(self) -> None:
        self._lock.unlock()

    def discard(self) -> None:
        shutil.rmtree(self.folder, ignore_errors=True)
        self.release()

    def saved_at(self) -> datetime:
        return datetime.fromtimestamp(self.workbook.stat().st_mtime)

    def origin(self) -> Path | None:
        """The user's own file, or None for a case that was never saved."""
        name = self._origin.read_text("utf-8", "surrogateescape") if self._origin.exists() else ""
        return Path(name) if name else None

    def set_origin(self, path: Path | None) -> None:
        with replacing(self._origin) as temporary:
            temporary.write_text(str(path or ""), "utf-8", "surrogateescape")


def claim_abandoned() -> list[Slot]:
    """The autosaves that no running window holds, newest first. The caller releases or discards each."""
    found = []
    for slot in map(Slot, filter(Path.is_dir, _root().glob("*"))):
        if not slot.claim():
            continue
        if slot.workbook.exists():
            found.append(slot)
        else:
            slot.discard()
    return sorted(found, key=Slot.saved_at, reverse=True)


def _root() -> Path:
    return home() / "recovery"
