"""Undo and Redo, and then the commands of the map or of the tables, whichever has the focus."""

from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QMenu, QWidget

from gui.document import Document
from gui.icons import icon
from gui.window.workspace import Workspace


class EditMenu(QMenu):
    def __init__(self, parent: QWidget, document: Document, workspace: Workspace) -> None:
        super().__init__("&Edit", parent)
        self._workspace = workspace
        self.undo = document.undo_stack.createUndoAction(self, "Undo")
        self.undo.setIcon(icon("undo"))
        self.undo.setShortcuts(QKeySequence.StandardKey.Undo)
        self.redo = document.undo_stack.createRedoAction(self, "Redo")
        self.redo.setIcon(icon("redo"))
        self.redo.setShortcuts([QKeySequence("Ctrl+Shift+Z"), QKeySequence("Ctrl+Y")])
        self.addActions([self.undo, self.redo])
        self.addSeparator()
        self.aboutToShow.connect(self._fill)

    def _fill(self) -> None:
        space = self._workspace
        for old in self.actions()[3:]:
            self.removeAction(old)
        if space.isVisible():
            in_tables = space.tables.isAncestorOf(space.window().focusWidget())
            self.addActions(space.tables.commands.menu if in_tables else space.canvas.edit_actions())
