"""The summary of a plan, laid out for a narrow panel."""

from html import escape
from urllib.parse import quote, unquote

from core.cases.case import Case, ItemKey
from core.plans.plan import Alternative, BuiltLink, Plan
from core.results.economics import levelised
from core.results.figures import caveats, key_figures, sections, status_line
from core.results.given_farms import given_farms_musd
from core.results.ledger import investments
from core.results.recommendation import recommendation
from core.results.tables import change_text, existing, is_worth_naming, number_text, sizes_text, tables
from core.results.verdict import standings
from gui.charts.cost_bars import Bar
from gui.charts.part_colours import part_colour
from gui.results.bars_html import bars_html
from gui.results.rich_text import MOST_ROWS, faint, figures_html, grid, heading, link, paragraph
from gui.theme import Colours

VERDICT = "verdict"  # in a link, in place of a sheet. The name is a technology, or empty for the best plan
_RIGHT = 'align="right" nowrap'


def summary_html(case: Case, plan: Plan, colours: Colours) -> str:
    figures = {title: figures_html(title, found, colours) for title, found in sections(case, plan).items()}
    proof = figures.pop("Proof") + paragraph(f"{status_line(plan)}.", colours.faint)
    notes = "".join(paragraph(note, colours.faint) for note in caveats(case, plan, brief=True))
    opening = paragraph(" ".join(recommendation(case, plan)), colours.text) + _bars(case, plan, colours)
    answer = [
        opening,
        _key_figures(case, plan, colours),
        notes,
        _built(plan, colours),
        *figures.values(),
        _periods(plan, colours),
    ]
    return "".join([*answer, _limits(plan, colours), _runners_up(plan, colours), proof])


def alone_on_show(case: Case, plan: Plan | None) -> Alternative | None:
    """The entry of the case's verdict whose plan this is."""
    return next((x for x in case.plan.verdict if plan and x.plan is plan), None) if case.plan else None


def _bars(case: Case, plan: Plan, colours: Colours) -> str:
    """The verdict stays in view while one of its plans is on show. With none, the plan has a bar to itself."""
    alone = alone_on_show(case, plan)
    found = standings(case, case.plan if alone and case.plan else plan)
    if not found:
        cost = levelised(plan, given_farms_musd(case, plan) or 0.0)
        return bars_html([Bar("Cost by part", cost)], colours) if cost else ""
    own = alone is not None or plan is case.plan  # a sweep's or a kept plan's verdict is not the case's
    targets = [f"{VERDICT}/{x.technology * (x.state != 'best')}" if x.plan and own else "" for x in found]
    chosen = [x.technology for x in found].index(alone.technology) if alone else None
    return bars_html([Bar.of(x) for x in found], colours, targets, chosen)


def linked_item(target: str) -> ItemKey:
    sheet, name = target.split("/")
    return sheet, unquote(name)


def _item(text: str, sheet: str, name: str, colours: Colours) -> str:
    return link(text, f"{sheet}/{quote(name, safe='')}", colours.accent)


def _key_figures(case: Case, plan: Plan, colours: Colours) -> str:
    cells = [
        f'<td width="50%">{faint(figure.label, colours)}<br>'
        f'<span style="font-size:12pt; font-weight:600">{figure.text}</span> {faint(figure.unit, colours)}</td>'
        for figure in key_figures(case, plan)
    ]
    rows = "".join(f"<tr>{''.join(cells[i : i + 2])}</tr>" for i in range(0, len(cells), 2))
    return f'<table width="100%" cellspacing="0" cellpadding="2" style="margin-top:4px">{rows}</table>'


def _built(plan: Plan, colours: Colours) -> str:
    shown = plan.shown
    links = [(getattr(colours, x.technology), x.corridor, _link_size(plan, x), x.cost_musd) for x in shown.links]
    groups = {("Links", "Corridors"): links}
    for x in investments(shown):
        if x.sheet != "Corridors" and is_worth_naming(next(iter(x.sizes.values())), x.cost_musd):
            entry = part_colour(x.part, colours), x.name, sizes_text(x.sizes, "\n"), x.cost_musd
            groups.setdefault((x.part, x.sheet), []).append(entry)
    return "".join(_items(title, sheet, entries, colours) for (title, sheet), entries in groups.items() if entries)


def _link_size(plan: Plan, built: BuiltLink) -> str:
    old = existing(plan, built)
    remarks = [f"{old} existing"] * (old > 0) + ["reversed"] * built.reversed
    return "\n".join([built.label, *remarks])


def _items(title: str, sheet: str, entries: list[tuple[str, str, str, float]], colours: Colours) -> str:
    """Each entry is a colour, a name, a size and a cost."""
    rows = [
        [
            f'<span style="color:{colour}">■</span> {_item(name, sheet, name, colours)}',
            _lines(size),
            f"{number_text(cost_musd, 0)}&nbsp;{faint('M$', colours)}",
        ]
        for colour, name, size, cost_musd in entries[:MOST_ROWS]
    ]
    more = paragraph("The results workbook lists the rest.", colours.faint) if len(entries) > MOST_ROWS else ""
    return heading(title) + grid(rows, ["", 'align="right"', f'width="80" {_RIGHT}'], colours) + more


def _lines(text: str) -> str:
    return escape(text).replace("\n", "<br>")


def _periods(plan: Plan, colours: Colours) -> str:
    rows = [
        [f"{escape(name)} {faint(f'years {years}', colours)}", f"{hydrogen_kt} {faint('kt/year', colours)}"]
        for name, years, *_, hydrogen_kt in tables(plan)["periods"].texts()
    ]
    return heading("Hydrogen by period") + grid(rows, ["", _RIGHT], colours) if rows else ""


def _limits(plan: Plan, colours: Colours) -> str:
    rows = [
        [
            _item(limit.description, limit.sheet, limit.item, colours),
            f"{number_text(limit.worth_musd_per_unit, 3, '+')}<br>{faint(f'M$ per {limit.unit}', colours)}",
        ]
        for limit in plan.binding_limits
    ]
    return heading("Limits that bind, and one more unit's worth") + grid(rows, ["", _RIGHT], colours) if rows else ""


def _runners_up(plan: Plan, colours: Colours) -> str:
    def change(npv_musd: float) -> str:
        return "" if plan.builds_nothing else "<br>" + faint(number_text(npv_musd - plan.npv_musd, 1, "+"), colours)

    rows = [
        [
            _lines(change_text(plan, other.links, "\n")),
            f"{'' if other.exact else '≤&nbsp;'}{number_text(other.npv_musd)}" + change(other.npv_musd),
        ]
        for other in plan.runners_up
    ]
    return heading("Runners-up, with their NPV (M$)") + grid(rows, ["", _RIGHT], colours) if rows else ""
