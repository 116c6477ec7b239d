"""Runs a plan's links and sizes through every row of Profiles, and shows how far the weeks misled."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSplitter, QWidget

from core.plans.plan import Plan
from core.plans.solving import Settings
from core.report.findings import Comparison
from core.results.compare import figures_side_by_side
from core.results.tables import number_text
from gui.charts.cost_bars import bars_of_pair
from gui.document import Document
from gui.results.comparison_exports import ComparisonExports
from gui.results.page import Page
from gui.results.rich_text import table_html
from gui.solving.study_dialog import StudyDialog


class FullYearDialog(StudyDialog):
    def __init__(self, parent: QWidget | None, document: Document, settings: Settings) -> None:
        super().__init__(parent, document, settings, "Full-Year Run")
        from gui.results.time_plots import TimePlots  # pyqtgraph loads slowly

        self.page, self.plots = Page(), TimePlots()
        splitter = QSplitter(Qt.Orientation.Vertical)
        splitter.addWidget(self.page)
        splitter.addWidget(self.plots)
        splitter.setSizes([320, 200])
        self.plots.hide()
        self.add_view(splitter)
        self.exports = ComparisonExports(self, document, self.plots)
        self.exports.add_to(self.buttons)
        self.start(self.case, "full_year", f"Running this design through all {len(self.case.profiles):,} steps…")

    def show_outcome(self, plan: Plan) -> None:
        from gui.results.plot_rows import system_rows

        error_musd = self.base.npv_musd - plan.npv_musd
        share = number_text(100 * abs(error_musd) / max(abs(plan.npv_musd), plan.gap_floor_musd), 2)
        way = "overstated" if error_musd > 0 else "understated"
        misled = f"The weeks {way} the NPV by {number_text(abs(error_musd))} M$ ({share} %)."
        self.say(
            misled if abs(error_musd) >= 0.05 else "The weeks gave the same NPV as the full year.",
            " ".join(["The same links and sizes in both, under the relaxed model.", *plan.notes]),
        )
        names, words = ("Weeks", "Full year"), f"{self.verdict.text()} {self.detail.text()}"
        self.document.note_finding(Comparison("The same design over the full year", self.base, plan, names, words))
        table = figures_side_by_side(self.base, plan, names)
        self.exports.offer([table], bars_of_pair(self.case, self.base, plan, names), self.verdict.text())
        self.page.show_html(lambda colours: table_html(table, colours))
        self.plots.show_rows(plan.steps, system_rows(plan))
        self.plots.show()
