"""The left side of the import dialog: which series to take, under what name, and for which farms."""

import math

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QFormLayout, QLineEdit, QTreeWidgetItem, QVBoxLayout, QWidget

from core.cases.cells import parse_number
from core.cases.problems import InputError
from core.traces.draft import Draft, Pick
from gui.labels import label
from gui.profiles.lists import Rows, is_ticked, tick


class SeriesPanel(QWidget):
    changed = Signal()

    def __init__(self, draft: Draft) -> None:
        super().__init__()
        self._draft = draft
        self.series = Rows(["Series in the file", "Capacity factor"])
        self.farms = Rows(["Use it for", "Profile"], texts=2)
        self.name, self.capacity = QLineEdit(), QLineEdit()
        self._guess = label(
            "The file gives no nameplate, so its peak is suggested. The true capacity may be higher.",
            "warning",
            wrap=True,
        )
        self._series_items = [self._add_series(pick) for pick in draft.picks]
        self._own_profiles = {
            str(farm.get("name", "")): str(farm.get("profile", "")) for farm in draft.case.tables["Renewables"]
        }
        self._farm_items = {farm: self.farms.add(farm) for farm in self._own_profiles}
        self._lay_out()
        self.series.setCurrentItem(self._series_items[[pick.wanted for pick in draft.picks].index(True)])
        self._show_pick()
        self.series.currentItemChanged.connect(self._show_pick)
        self.series.itemChanged.connect(self._series_ticked)
        self.farms.itemChanged.connect(self._farm_ticked)
        self.name.textEdited.connect(self._name_typed)
        self.capacity.textEdited.connect(self._capacity_typed)

    @property
    def pick(self) -> Pick:
        return self._draft.picks[self.series.current_row()]

    def _lay_out(self) -> None:
        self._form = QFormLayout()
        self._form.addRow("&Name in the case", self.name)
        self._form.addRow("&Capacity (MW)", self.capacity)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.series, 2 if len(self._series_items) > 5 else 1)
        layout.addLayout(self._form)
        layout.addWidget(self._guess)
        if self._farm_items:
            layout.addWidget(self.farms, 2)
        else:
            layout.addWidget(
                label("The case has no farms yet. You can give them these profiles later.", "faint", wrap=True)
            )

    def _add_series(self, pick: Pick) -> QTreeWidgetItem:
        about = f" · {pick.series.description}" if pick.series.description else ""
        return self.series.add(" ".join(pick.series.name.split()) + about, self._capacity_factor(pick))

    def _capacity_factor(self, pick: Pick) -> str:
        try:
            return f"{100 * self._draft.profile(pick).capacity_factor:.1f} %"
        except InputError:
            return "–"

    def _show_pick(self) -> None:
        pick = self.pick
        self.name.setText(pick.name)
        self.name.setCursorPosition(0)
        self._form.setRowVisible(self.capacity, pick.capacity_mw is not None)
        if pick.capacity_mw is not None:
            self.capacity.setText("" if math.isnan(pick.capacity_mw) else f"{pick.capacity_mw:.10g}")
        self._refresh()

    def _refresh(self) -> None:
        draft, pick = self._draft, self.pick
        with QSignalBlocker(self.series), QSignalBlocker(self.farms):
            for item, its in zip(self._series_items, draft.picks, strict=True):
                tick(item, its.wanted)
            self.series.put(self._series_items[self.series.current_row()], 1, self._capacity_factor(pick))
            for farm, item in self._farm_items.items():
                tick(item, draft.farms.get(farm) is pick)
                self.farms.put(item, 1, draft.farms[farm].name if farm in draft.farms else self._own_profiles[farm])
                font = item.font(1)
                font.setBold(farm in draft.farms)
                item.setFont(1, font)
        self._guess.setVisible(pick.capacity_is_guess)
        self.changed.emit()

    def _series_ticked(self, item: QTreeWidgetItem) -> None:
        self._draft.want(self._draft.picks[self.series.indexOfTopLevelItem(item)], is_ticked(item))
        self._refresh()

    def _farm_ticked(self, item: QTreeWidgetItem) -> None:
        self._draft.assign(item.text(0), self.pick if is_ticked(item) else None)
        self._refresh()

    def _name_typed(self, text: str) -> None:
        self.pick.name = text.strip()
        self._refresh()

    def _capacity_typed(self, text: str) -> None:
        number = parse_number(text)
        self.pick.capacity_mw = math.nan if number is None else number
        self._refresh()
