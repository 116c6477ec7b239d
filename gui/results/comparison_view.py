"""Two plans: a map of what is built differently, beside the tables of differences."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QSplitter, QWidget

from core import compare
from core.case import Case
from core.figures import basis
from core.plan import Plan
from gui.picture import paint_map
from gui.results.page import Page
from gui.results.rich_text import paragraph, table_html
from gui.theme import Colours


class ComparisonView(QSplitter):
    def __init__(self) -> None:
        super().__init__(Qt.Orientation.Horizontal, childrenCollapsible=False)
        self.map, self.page = _Map(), Page()
        self.addWidget(self.map)
        self.addWidget(self.page)
        self.setSizes([500, 460])

    def show_alone(self, case: Case, plan: Plan | None, hint: str) -> None:
        self.map.show_plans(case, plan, None)
        self.page.show_html(lambda colours: paragraph(hint, colours.faint))

    def show_plans(self, case: Case, a: Plan, b: Plan, names: tuple[str, str], with_inputs: bool = True) -> None:
        a, b = compare.like_with_like(a, b)
        self.map.show_plans(case, a, b)

        def html(colours: Colours) -> str:
            parts = [
                table_html(compare.design_differences(a, b, names), colours, "Nothing: they build the same."),
                table_html(compare.figures_side_by_side(a, b, names), colours),
                paragraph(f"{basis(a)} in both columns.", colours.faint),
            ]
            if with_inputs:
                parts.insert(0, table_html(compare.input_differences(a, b, names), colours, "None: the same problem."))
            return "".join(parts)

        self.page.show_html(html)


class _Map(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setMinimumSize(320, 260)
        self._shown: tuple[Case, Plan | None, Plan | None] | None = None

    def show_plans(self, case: Case, plan: Plan | None, other_plan: Plan | None) -> None:
        self._shown = case, plan, other_plan
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._shown:
            with QPainter(self) as painter:
                paint_map(painter, QRectF(self.rect()), *self._shown)
