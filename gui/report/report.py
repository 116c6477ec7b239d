"""The report's content: the answer and its map, the figures and tables, and the plots."""

from html import escape
from pathlib import Path

from PySide6.QtCore import QBuffer

from core.cases.case import Case
from core.cases.network import is_current
from core.files.atomic import replacing
from core.plans.plan import Plan
from core.results.figures import basis, caveats, sections, status_line, study_title
from core.results.tables import number_text, tables
from core.results.time_axis import stretches
from core.version import VERSION
from gui.picture import ensure_application, paint_map
from gui.report.pages import Pages
from gui.results.plot_rows import PlotRow, item_rows, system_rows
from gui.results.rich_text import figures_html, heading, paragraph, table_html
from gui.theme import LIGHT

MOST_PLOTS = 6
PLOT_PX = 190
LEAST_MAP_PX = 400
OUT_OF_DATE = "Out of date: the case has changed since this plan was solved."


def write_report(case: Case, plan: Plan, path: Path) -> None:
    """Of `plan.shown`. It needs no display, and must run on the main thread."""
    ensure_application()
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    pages = Pages(buffer, study_title(case), f"{study_title(case)} · {basis(plan)} · Voltpipe {VERSION}")
    try:
        _first_page(pages, case, plan)
        pages.flow(_figures(case, plan) + _tables(plan))
        _plots_page(pages, plan)
    finally:
        pages.close()
    with replacing(path) as temporary:
        temporary.write_bytes(buffer.data().data())


def _first_page(pages: Pages, case: Case, plan: Plan) -> None:
    shown = plan.shown
    answer = (
        f"NPV {number_text(shown.npv_musd)} M$ on an investment of {number_text(shown.capex_musd)} M$, "
        f"delivering {number_text(shown.hydrogen_kt_per_year)} kt of hydrogen a year."
    )
    room = pages.flow(
        f'<p style="font-size:26px; font-weight:600; margin:0">{escape(study_title(case))}</p>'
        f'<p style="font-size:14px; margin-top:8px; margin-bottom:4px">{answer}</p>'
        + paragraph(f"{basis(plan)}. {status_line(plan)}; gap {number_text(100 * plan.gap, 3)} %.", LIGHT.text)
        + paragraph(_assumptions(plan), LIGHT.text)
        + ("" if is_current(plan, case) else paragraph(OUT_OF_DATE, LIGHT.error))
        + "".join(paragraph(note, LIGHT.faint) for note in caveats(case, plan))
    )
    if room.height() < LEAST_MAP_PX:
        pages.new_page()
        room = pages.body
    pages.painter.save()
    paint_map(pages.painter, room, case, plan)
    pages.painter.restore()


def _assumptions(plan: Plan) -> str:
    steps = plan.steps
    years = sum(last - first + 1 for first, last in steps.period_years)
    periods = f" in {len(steps.period_years)} periods" if len(steps.period_years) > 1 else ""
    return (
        f"{years} years of operation{periods}, discounted at {100 * steps.discount_rate:g} %; "
        f"{len(steps):,} steps of {steps.step_hours:g} h."
    )


def _figures(case: Case, plan: Plan) -> str:
    """In two columns of about the same length."""
    found = sections(case, plan)
    lines = {title: len(figures) + 2 for title, figures in found.items()}
    columns, done = ["", ""], 0
    for title in sorted(found, key=lambda title: title == "Proof"):
        columns[2 * done + lines[title] > sum(lines.values())] += figures_html(title, found[title], LIGHT)
        done += lines[title]
    left, right = (f'<td width="48%">{html}</td>' for html in columns)
    return f'<table width="100%" cellspacing="0"><tr>{left}<td width="4%"></td>{right}</tr></table>'


def _tables(plan: Plan) -> str:
    found = [table for name, table in tables(plan).items() if name != "costs"]
    return "".join(table_html(table, LIGHT, most_rows=len(table.rows)) for table in found)


def _plot_rows(plan: Plan) -> list[PlotRow]:
    """The system's, then those of the largest links."""
    largest = sorted(plan.links, key=lambda link: -link.capacity_mw)
    links = [row for link in largest for row in item_rows(plan, ("Corridors", link.corridor))[:1]]
    return (system_rows(plan) + links)[:MOST_PLOTS]


def _plots_page(pages: Pages, plan: Plan) -> None:
    from gui.results.time_plots import TimePlots

    shown, rows = plan.shown, _plot_rows(plan.shown)
    breaks = " Dashed lines mark jumps in time." if len(stretches(shown.steps)) > len(shown.steps.period_names) else ""
    caption = f"{basis(plan)}: the whole system, then the largest links.{breaks}"
    room = pages.flow(heading("Operation") + paragraph(caption, LIGHT.faint))
    room.setHeight(min(room.height(), PLOT_PX * len(rows)))
    plots = TimePlots(LIGHT)
    plots.show_rows(shown.steps, rows)
    plots.paint_into(pages.painter, room)
    plots.deleteLater()
