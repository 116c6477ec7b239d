"""The line of the sweep window that says how exactly, and where, the points are solved."""

import math
from dataclasses import replace

from PySide6.QtWidgets import QCheckBox, QDoubleSpinBox, QHBoxLayout, QLineEdit, QSpinBox, QWidget

from core.plans.solving import Settings
from core.sweeps.running import Running
from gui.labels import label, tooltip


class SweepOptions(QWidget):
    def __init__(self, settings: Settings) -> None:
        super().__init__()
        self.gap = QDoubleSpinBox(suffix=" %", decimals=3, maximum=100, singleStep=0.1)
        self.time_limit = QSpinBox(suffix=" s", maximum=99_999, singleStep=10)
        self.time_limit.setSpecialValueText("none")
        self.workers = QSpinBox(maximum=64)
        self.workers.setSpecialValueText("auto")
        self.scheduler = QLineEdit(placeholderText="this computer")
        self.reuse = QCheckBox("Reuse")
        self.reuse.setChecked(True)
        self.reuse.setToolTip(tooltip("Take the points that an earlier run finished, if nothing about them differs."))
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for text, widget, help in (
            ("Gap", self.gap, "Each point ends when no plan can be better by more than this."),
            ("Time limit", self.time_limit, "For each point."),
            ("Workers", self.workers, "Processes on this computer. Auto is one for each core."),
            ("Run on", self.scheduler, "The address of a Dask scheduler, such as tcp://127.0.0.1:8786."),
        ):
            name = label(text, "faint")
            name.setBuddy(widget)
            widget.setToolTip(tooltip(help))
            layout.addWidget(name)
            layout.addWidget(widget)
        layout.addWidget(self.reuse)
        self.scheduler.textChanged.connect(lambda text: self.workers.setEnabled(not text.strip()))
        self.set_settings(settings)

    def set_settings(self, settings: Settings) -> None:
        self._settings = settings
        self.gap.setValue(100 * settings.gap)
        self.time_limit.setValue(math.ceil(settings.time_limit_s or 0))

    def settings(self) -> Settings:
        gap, seconds = round(self.gap.value() / 100, 8), float(self.time_limit.value())
        return replace(self._settings, gap=gap, time_limit_s=seconds or None, physical=False)

    def running(self) -> Running:
        return Running(self.workers.value() or None, self.scheduler.text().strip() or None, self.reuse.isChecked())
