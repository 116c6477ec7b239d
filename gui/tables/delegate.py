"""A cell's editor, and the mark on a bad cell."""

from PySide6.QtCore import QAbstractItemModel, QPoint, Qt
from PySide6.QtGui import QColor, QPainter, QPalette
from PySide6.QtWidgets import QLineEdit, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from gui.editors import ChoiceBox, TextBox
from gui.field_text import blank_text, choices, has_choices
from gui.tables.grid_model import GridModel, Index
from gui.tables.item_model import ItemModel
from gui.theme import colours, tint


class CellDelegate(QStyledItemDelegate):
    def __init__(self, model: GridModel, parent: QWidget) -> None:
        super().__init__(parent)
        self._model = model

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        field = self._model.field(index.row(), index.column())
        if not (has_choices(field) and isinstance(self._model, ItemModel)):
            return TextBox(parent, placeholderText=blank_text(field))
        names = choices(field, self._model.case, self._model.item(index.row()))
        editor = ChoiceBox(field, lambda: names, parent)
        editor.picked.connect(self._picked)
        return editor

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        box = _box(editor)
        if not box.isModified():
            box.setText(index.data(Qt.ItemDataRole.EditRole) or "")
            box.selectAll()

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        model.setData(index, _box(editor).text())

    def updateEditorGeometry(self, editor: QWidget, option: QStyleOptionViewItem, index: Index) -> None:
        editor.setGeometry(option.rect.adjusted(0, 0, max(0, 100 - option.rect.width()), 0))

    def initStyleOption(self, option: QStyleOptionViewItem, index: Index) -> None:
        """A default stays grey while it is selected."""
        super().initStyleOption(option, index)
        option.palette.setBrush(QPalette.ColorRole.HighlightedText, option.palette.text())

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        """A bad cell has a tint and, for eyes that miss the colour, a folded corner."""
        super().paint(painter, option, index)
        if problem := self._model.problem(index.row(), index.column()):
            colour = getattr(colours(), problem.severity)
            corner = option.rect.topLeft()
            painter.save()
            painter.fillRect(option.rect, tint(colour, 0.16))
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(QColor(colour))
            painter.drawPolygon([corner, corner + QPoint(8, 0), corner + QPoint(0, 8)])
            painter.restore()

    def _picked(self) -> None:
        self.commitData.emit(self.sender())
        self.closeEditor.emit(self.sender())


def _box(editor: QWidget) -> QLineEdit:
    box = editor.box if isinstance(editor, ChoiceBox) else editor
    assert isinstance(box, QLineEdit)
    return box
