"""The slider that takes the map through the plan's steps."""

from PySide6.QtCore import QSignalBlocker, Qt, QTimer
from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QSlider, QToolButton, QWidget

from core.plans.plan import Steps
from gui.canvas.view import MapView
from gui.icons import icon
from gui.labels import label

FRAME_MS = 120
DESIGN_TEXT = "Drag to see flows"


class TimeBar(QWidget):
    def __init__(self, view: MapView) -> None:
        super().__init__()
        self._view, self._document = view, view.document
        self.operation = QCheckBox("Flows")
        self.operation.setToolTip("Show flows, loading, voltage and pressure at one time")
        self.play = QToolButton()
        self.play.setCheckable(True)
        self.play.setText("Play")
        self.play.setToolTip("Play or pause")
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setAccessibleName("Time")
        self.slider.setToolTip("On the map, the keys , and . go back and forward one step")
        self.time = label()
        self.time.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self._timer = QTimer(self, interval=FRAME_MS)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(10, 2, 10, 2)
        for widget in (self.operation, self.play, self.slider, self.time):
            layout.addWidget(widget)
        self.operation.clicked.connect(self._switch)
        self.play.toggled.connect(self._play)
        self.slider.valueChanged.connect(self._document.set_step)
        self.slider.sliderPressed.connect(lambda: self._switch(True))
        self._timer.timeout.connect(lambda: self.advance(1))
        view.diagram_changed.connect(self._follow)
        self._play(False)
        self._follow()

    def advance(self, steps: int) -> None:
        if not self.isHidden():
            self._document.set_step((self.slider.value() + steps) % (self.slider.maximum() + 1))

    def _switch(self, on: bool) -> None:
        self._document.set_step(self.slider.value() if on else None)

    def _play(self, playing: bool) -> None:
        self.play.setIcon(icon("map-pause" if playing else "map-play"))
        if playing:
            self._switch(True)
            self._timer.start()
        else:
            self._timer.stop()

    def _follow(self) -> None:
        diagram = self._view.diagram
        plan = diagram.design.plan if diagram.design and not diagram.earlier else None
        self.setHidden(plan is None or not plan.series)
        self.operation.setChecked(diagram.step is not None)
        if diagram.step is None:
            self.play.setChecked(False)
        if plan is None or not len(plan.steps):
            return
        with QSignalBlocker(self.slider):
            self.slider.setRange(0, len(plan.steps) - 1)
            self.slider.setPageStep(max(1, round(24 / plan.steps.step_hours)))
            self.slider.setValue(self.slider.value() if diagram.step is None else diagram.step)
        self.time.setText(DESIGN_TEXT if diagram.step is None else step_text(plan.steps, diagram.step))
        self.time.setEnabled(diagram.step is not None)
        widest = f"{max(plan.steps.period_names, key=len)}, 30 May 2040, 00:00 "
        self.time.setFixedWidth(self.fontMetrics().horizontalAdvance(widest))  # so the slider keeps its length


def step_text(steps: Steps, step: int) -> str:
    time, period = steps.time[step].astype("datetime64[s]").item(), steps.period_names[steps.period[step]]
    text = f"{time.day} {time:%b %Y, %H:%M}" if time else f"Step {step + 1}"
    return f"{period}, {text}" if period else text
