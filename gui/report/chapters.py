"""The chapters after the first page. One with nothing to say is empty."""

from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtCore import QRectF

from core.cases.case import Case
from core.plans.plan import Plan, Steps
from core.report import money
from core.report.assumptions import Assumptions
from core.report.built import links_table, plant_table, use_table
from core.report.left_out import LEFT_OUT
from core.results.cash_flow import cash_flows_musd
from core.results.economics import levelised
from core.results.energy import energy_flows
from core.results.figures import nothing_pays
from core.results.given_farms import current_network, given_farms_musd
from core.results.hardest_week import hardest_week
from core.results.money_tables import levelised_table
from core.results.tables import number_text, tables
from core.results.time_axis import stretches, time_text
from core.results.verdict import ALONE, verdict_table
from gui.charts.cash_flow import paint_cash_flow
from gui.charts.energy_flow import paint_energy_flow
from gui.charts.sketch import Sketch
from gui.report.blocks import WIDTH, Block, beside, bullets, figure, heading, lead_in, noted, paragraph, table
from gui.report.proof import proof_words
from gui.results.plot_rows import PlotRow, storage_rows, supply_rows, system_rows
from gui.theme import LIGHT

PLOT_PX, MOST_PLOTS, MOST_LIMITS = 112, 5, 8


def built(plan: Plan) -> list[Block]:
    blocks = [*table(links_table(plan)), *table(plant_table(plan))]
    remark = "Costs are the first investment. A unit cost includes all that goes with the item, such as converter "
    remark += "stations or compressors."
    if any(link.technology == "pipeline" for link in plan.shown.links):
        remark += " A pipeline's capacity is the energy of its largest steady flow."
    return noted(blocks, remark)


def costs(case: Case, plan: Plan) -> list[Block]:
    if nothing_pays(plan):
        return []
    cost, network = levelised(plan, given_farms_musd(case, plan) or 0.0), current_network(case, plan)
    values = money.present_value_table(case, plan)
    blocks = table(values)
    if cost:
        remark = "A part counts its investment, renewals and upkeep. Both costs and deliveries are discounted."
        blocks = noted([beside(levelised_table(cost), values)], remark)
    if network:
        flows, rate = cash_flows_musd(network, plan.shown), plan.steps.discount_rate
        blocks += [heading("Cash flow (M$)"), *lead_in(money.payback_words(case, network, plan))]
        chart = figure(170, lambda sketch, rect: paint_cash_flow(sketch, rect, flows, rate), give=110)
        blocks += [replace(chart, keep=True), *table(money.short_cash_flow_table(network, plan))]
    return blocks


def energy(plan: Plan) -> list[Block]:
    flows = energy_flows(plan)
    entering = sum(x.gwh_per_year for x in flows if not x.source)
    delivered = sum(x.gwh_per_year for x in flows if not x.sink and not x.is_loss)
    if delivered < 1:
        return []
    words = f"Of {number_text(entering, 0)} GWh a year on offer, {100 * delivered / entering:.0f} % is delivered. "
    words += "The figures below are GWh a year."
    height = max(190, 60 + 20 * sum(x.gwh_per_year >= 0.5 and not x.sink for x in flows))
    return [*lead_in(words), figure(height, lambda sketch, rect: paint_energy_flow(sketch, rect, flows), give=130)]


def operation(plan: Plan) -> list[Block]:
    if nothing_pays(plan):
        return []
    shown, steps = plan.shown, plan.steps
    rows = ((supply_rows(shown) or system_rows(shown)[:1]) + storage_rows(shown))[:MOST_PLOTS]
    jumps = " Dashed lines mark jumps in time." if len(stretches(steps)) > len(steps.period_names) else ""
    bands = " Where there is a band, it spans the range of a day or more, and the line is the mean."
    bands *= len(steps) > WIDTH
    blocks = [*lead_in(f"Supply and storage over all the steps that were modelled.{jumps}{bands}")]
    blocks.append(_plots(steps, rows))
    week, reason = hardest_week(shown)
    if len(steps) > 2 * len(week):
        dates = " to ".join(time_text(steps, step, "%d %B") for step in (week[0], week[-1]))
        blocks += [heading("The hardest week"), *lead_in(f"The week from {dates} has {reason}.")]
        blocks.append(_plots(*_cut(steps, rows, slice(week.start, week.stop))))
    return [*blocks, *table(tables(plan)["periods"]), *table(use_table(plan))]


def _cut(steps: Steps, rows: Sequence[PlotRow], span: slice) -> tuple[Steps, list[PlotRow]]:
    """As a time axis of its own, so that the means and the scales are of the span."""
    own = replace(
        steps, time=steps.time[span], period=0 * steps.period[span], period_names=("",), period_years=((1, 1),)
    )
    return own, [replace(row, curves=tuple(replace(x, values=x.values[span]) for x in row.curves)) for row in rows]


def _plots(steps: Steps, rows: Sequence[PlotRow]) -> Block:
    def paint(sketch: Sketch, rect: QRectF) -> None:
        from gui.results.time_plots import TimePlots

        plots = TimePlots(LIGHT)
        plots.show_rows(steps, rows)
        plots.grain.setOpacity(0)  # the words above say it
        plots.paint_into(sketch.painter, rect)
        plots.deleteLater()

    return figure(30 + PLOT_PX * len(rows), paint, give=70 * len(rows))


def alternatives(case: Case, plan: Plan) -> list[Block]:
    found = tables(plan, "\n")
    verdict = table(replace(verdict_table(case, plan, "\n"), title="Each technology alone"))
    remark = "Each is the best plan found with only that technology, besides existing and forced links. "
    remark += "No such plan can pass “At most”."
    remark += " These NPVs are before the given farms." * (given_farms_musd(case, plan) != 0)
    remark += "".join(f"\n{ALONE[x.technology]}: {_cause(x.why_none)}" for x in plan.verdict if x.bound_musd is None)
    dearest = sorted(found["binding_limits"].rows, key=lambda row: -abs(float(row[1] or 0)))[:MOST_LIMITS]
    limits = replace(found["binding_limits"], rows=dearest)
    return [*noted(verdict, remark), *table(found["runners_up"]), *table(limits)]


def _cause(why_none: str) -> str:
    """Without the cures that follow, which name the workbook's cells."""
    return " ".join(why_none.partition("\n\n")[0].splitlines())


def assumptions(case: Case, plan: Plan, today: str) -> list[Block]:
    found = Assumptions(case, plan)
    marks = "A mark such as [1] gives a figure's source. An unmarked cost or efficiency is the author's own. "
    marks += f"Prices of different years are not inflated to one. These are the study's figures on {today}."
    zeros = found.zero_words()
    return [
        paragraph(found.study_words()),
        paragraph(marks),
        *table(found.routes_table()),
        *(block for each in found.tables for block in table(each, compact=True)),
        *table(found.sources_table()),
        *table(found.weather_table()),
        *([heading("Costs left at zero"), *bullets(zeros)] if zeros else []),
        heading("What the model leaves out"),
        *bullets(LEFT_OUT),
    ]


def proof(case: Case, plan: Plan) -> list[Block]:
    return [paragraph(words) for words in proof_words(plan, given_farms_musd(case, plan) != 0)]
