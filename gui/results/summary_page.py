"""The summary of a plan, laid out for a narrow panel."""

from html import escape
from urllib.parse import quote, unquote

from core.case import Case, ItemKey
from core.figures import caveats, sections
from core.plan import Plan
from core.plan_tables import change_text, link_text, number_text
from gui.results.rich_text import MOST_ROWS, faint, figures_html, grid, heading, link, paragraph
from gui.theme import Colours

_RIGHT = 'align="right" nowrap'


def summary_html(case: Case, plan: Plan, colours: Colours) -> str:
    figures = {title: figures_html(title, found, colours) for title, found in sections(case, plan).items()}
    proof = figures.pop("Proof")
    notes = "".join(paragraph(note, colours.faint) for note in caveats(case, plan))
    parts = [_built(plan.shown, colours), *figures.values(), proof, _limits(plan, colours), _runners_up(plan, colours)]
    return notes + "".join(parts)


def linked_item(target: str) -> ItemKey:
    sheet, name = target.split("/")
    return sheet, unquote(name)


def _item(text: str, sheet: str, name: str, colours: Colours) -> str:
    return link(text, f"{sheet}/{quote(name, safe='')}", colours.accent)


def _built(plan: Plan, colours: Colours) -> str:
    entries = [
        *(("Corridors", x.corridor, link_text(x), x.technology, x.cost_musd) for x in plan.links),
        *(
            ("Electrolysers", x.name, f"Electrolyser {x.size_mw:,.0f} MW", "electrolyser", x.cost_musd)
            for x in plan.electrolysers
        ),
        *(("Buses", x.bus, f"SVC {x.size_mvar:,.0f} MVAr", "hvac", x.cost_musd) for x in plan.svcs),
    ]
    rows = [
        [
            f'<span style="color:{getattr(colours, colour)}">■</span>',
            f"{escape(what)}<br>{_item(name, sheet, name, colours)}",
            f"{number_text(cost_musd)} {faint('M$', colours)}",
        ]
        for sheet, name, what, colour, cost_musd in entries[:MOST_ROWS]
    ]
    more = paragraph("The results workbook lists the rest.", colours.faint) if len(entries) > MOST_ROWS else ""
    return heading("Built") + grid(rows, ['width="14"', "", _RIGHT], colours) + more if rows else ""


def _limits(plan: Plan, colours: Colours) -> str:
    rows = [
        [
            _item(limit.description, limit.sheet, limit.item, colours),
            f"{number_text(limit.worth_musd_per_unit, 3, '+')}<br>{faint(f'M$ per {limit.unit}', colours)}",
        ]
        for limit in plan.binding_limits
    ]
    return heading("Limits that bind") + grid(rows, ["", _RIGHT], colours) if rows else ""


def _runners_up(plan: Plan, colours: Colours) -> str:
    rows = [
        [
            escape(change_text(plan.links, other.links)),
            f"{'' if other.exact else '≤&nbsp;'}{number_text(other.npv_musd)}<br>"
            + faint(number_text(other.npv_musd - plan.npv_musd, 1, "+"), colours),
        ]
        for other in plan.runners_up
    ]
    return heading("Runners-up, with their NPV (M$)") + grid(rows, ["", _RIGHT], colours) if rows else ""
