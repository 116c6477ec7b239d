"""The question that a new study starts with."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QDialogButtonBox, QVBoxLayout, QWidget

from core.edits.starting import SELL, SUPPLY
from gui.dialog import Dialog
from gui.labels import label
from gui.window.card import Card

QUESTIONS = {
    SELL: (
        "map-wind",
        "Sell what these farms make",
        "You give the farms' sizes and a price. The market takes all the hydrogen that pays.",
    ),
    SUPPLY: (
        "map-loads",
        "Supply this buyer",
        "You give the flow that is needed in every hour. Farms and storage are sized to meet it at least cost.",
    ),
}
FOOTNOTE = "Either runs over a whole year of hours. Any farm or buyer can be changed later."


class NewStudyDialog(Dialog):
    chosen = Signal(str)

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("New Study")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setMinimumWidth(480)
        self.cards = {question: Card(*texts) for question, texts in QUESTIONS.items()}
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        buttons.button(QDialogButtonBox.StandardButton.Cancel).setAutoDefault(False)
        buttons.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(18, 16, 18, 14)
        layout.setSpacing(10)
        layout.addWidget(label("Which question is it?", "heading"))
        for question, card in self.cards.items():
            card.setAutoDefault(False)
            card.clicked.connect(partial(self._choose, question))
            layout.addWidget(card)
        layout.addWidget(label(FOOTNOTE, "faint", wrap=True))
        layout.addWidget(buttons)
        self.cards[SELL].setFocus()

    def _choose(self, question: str) -> None:
        self.accept()
        self.chosen.emit(question)
