"""Keeps a copy of unsaved work, in the normal workbook format."""

from PySide6.QtCore import QObject, QTimer

from core.cases.case import Case
from gui.document import Document
from gui.messages import describe
from gui.recovery.slot import Slot
from gui.recovery.writer import Writer

INTERVAL_MS = 2000


class Autosave(QObject):
    def __init__(self, document: Document, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.slot: Slot | None = None
        self._document = document
        self._writer: Writer | None = None
        self._written: Case | None = None
        self._timer = QTimer(self, interval=INTERVAL_MS)
        self._timer.timeout.connect(self.save)
        self._timer.start()
        document.opened.connect(self.discard)
        document.modified_changed.connect(self._discard_if_saved)

    def save(self) -> None:
        """Start a write, if there is something new and the last one has ended."""
        if self._writer:
            if self._writer.running:
                return
            if not self._writer.succeeded:
                self._document.message.emit("Autosave failed. Save your work.")
            self._writer = None
        if not self._document.modified or self._document.case is self._written:
            return
        self._written = self._document.case
        try:
            self.slot = self.slot or Slot.create()
            self.slot.set_origin(self._document.path)
        except OSError as error:
            self._document.message.emit(f"Autosave failed. {describe(error)}")
        else:
            self._writer = Writer(self._written, self.slot.workbook)

    def adopt(self, slot: Slot) -> None:
        """Carry on in the slot that the open case was restored from, so that it is never without a copy."""
        self.discard()
        self.slot, self._written = slot, self._document.case

    def discard(self) -> None:
        if self._writer:
            self._writer.stop()
        if self.slot:
            self.slot.discard()
        self.slot = self._writer = self._written = None

    def shutdown(self) -> None:
        self._timer.stop()
        self.discard()

    def _discard_if_saved(self) -> None:
        if not self._document.modified:
            self.discard()
