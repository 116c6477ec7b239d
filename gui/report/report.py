"""The report's order of chapters, and its first page."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path

from PySide6.QtCore import QBuffer

from core.cases.case import Case
from core.files.atomic import replacing
from core.plans.plan import Plan
from core.report import opening
from core.report.findings import Finding
from core.results.economics import levelised
from core.results.figures import caveats, study_title
from core.results.given_farms import given_farms_musd
from core.results.recommendation import recommendation
from core.results.verdict import standings
from core.version import VERSION
from gui.charts.cost_bars import Bar
from gui.picture import ensure_application
from gui.report import chapters
from gui.report.blocks import Block, bars, heading, note, noted, paragraph, section, tiles
from gui.report.findings import finding_blocks
from gui.report.map_figure import map_figure
from gui.report.pages import paginate, write_pages
from gui.theme import LIGHT

LONGEST_TITLE = 160
NO_VERDICT = "This plan was not compared with HVAC, HVDC and pipelines alone."


def write_report(case: Case, plan: Plan, path: Path, findings: Sequence[Finding] = ()) -> None:
    """Of `plan.shown`. It needs no display, and must run on the main thread."""
    ensure_application()
    buffer, title = QBuffer(), _title(case)
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    write_pages(buffer, report_pages(case, plan, findings), title, f"Voltpipe {VERSION} · {_today()} · {title}")
    with replacing(path) as temporary:
        temporary.write_bytes(buffer.data().data())


def report_pages(case: Case, plan: Plan, findings: Sequence[Finding] = ()) -> list[list[Block]]:
    *first, last = _first_page(case, plan)
    parts = {
        "What is built": chapters.built(plan),
        "What it costs": chapters.costs(case, plan),
        "Where the energy goes": chapters.energy(plan),
        "How it runs": chapters.operation(plan),
        "The alternatives": chapters.alternatives(case, plan),
        "Further studies": [block for finding in findings for block in finding_blocks(case, plan, finding)],
        "Assumptions": chapters.assumptions(case, plan, _today()),
        "How sure this is": chapters.proof(case, plan),
    }
    rest = []
    for number, (title, blocks) in enumerate(((title, blocks) for title, blocks in parts.items() if blocks), 1):
        rest += [section(f"{number}  {title}"), *blocks]
    return paginate([*(replace(block, keep=True) for block in first), last, *rest])


def _title(case: Case) -> str:
    title = study_title(case)
    return title if len(title) <= LONGEST_TITLE else f"{title[:LONGEST_TITLE]}…"


def _today() -> str:
    today = date.today()
    return f"{today.day} {today:%B %Y}"


def _first_page(case: Case, plan: Plan) -> list[Block]:
    lead, *rest = recommendation(case, plan)
    figures = opening.main_figures(case, plan)
    reasons = " ".join([*rest, opening.worth(case, plan), *opening.shortfalls(plan), *opening.doubt(plan)]).strip()
    return [
        paragraph(_title(case), pixels=24 if len(_title(case)) < 80 else 16, bold=True),
        paragraph(f"{opening.the_task(plan)} · {_today()}", LIGHT.faint),
        *(paragraph(alert, LIGHT.error, bold=True) for alert in opening.alerts(case, plan)),
        section("Recommendation"),
        paragraph(opening.lead(case, plan, lead), pixels=13, bold=True),
        *([paragraph(reasons, pixels=12)] if reasons else []),
        *([tiles(figures)] if figures else []),
        *_verdict_chart(case, plan),
        map_figure(case, plan),
        *map(note, [*opening.short_year(plan), *caveats(case, plan)]),
    ]


def _verdict_chart(case: Case, plan: Plan) -> list[Block]:
    found = standings(case, plan)
    if cost := next((x.cost for x in found if x.cost), None):
        title, remark = f"Cost of {cost.product.lower()} with each technology", opening.ranking_note(found)
        return [heading(title), bars([Bar.of(x) for x in found]), *([note(remark)] if remark else [])]
    cost = levelised(plan, given_farms_musd(case, plan) or 0.0)
    own = [heading(f"Cost of {cost.product.lower()}"), bars([Bar("This plan", cost, strong=True)])] if cost else []
    return noted(own, NO_VERDICT) if plan.shown.links and not found else own
