"""A plan's headline figures and the sentences that go with them, for the terminal, the editor, Excel and the PDF."""

from dataclasses import dataclass, replace
from pathlib import Path

from core.cases.case import Case
from core.cases.schema import PROFILES
from core.plans.plan import Plan
from core.results import economics
from core.results.energy import energy_balance
from core.results.tables import number_text
from core.series.profiles import is_synthetic

STATUS_WORDS = {"optimal": "Optimal within the gap", "time_limit": "Stopped at the time limit", "cancelled": "Stopped"}


@dataclass(frozen=True)
class Figure:
    label: str
    value: float | None  # None: not defined
    unit: str
    decimals: int = 1

    @property
    def text(self) -> str:
        return number_text(self.value, self.decimals)


Sections = dict[str, list[Figure]]


def study_title(case: Case) -> str:
    return str(case.study.get("name") or "Untitled study")


def titled(case: Case, path: Path | None) -> Case:
    """For exports: a study with no name takes its file's."""
    return case.with_cells("Study", 0, {"name": path.stem}) if path and not case.study.get("name") else case


def headline(plan: Plan) -> str:
    if plan.builds_nothing and plan.status == "optimal":
        return "Nothing pays"
    return f"NPV {number_text(plan.shown.npv_musd)} M$"


def basis(plan: Plan) -> str:
    """Which plan the plots and exports show."""
    return "Physical plan (exact equations)" if plan.shown.max_residual is not None else "Relaxed plan"


def status_line(plan: Plan) -> str:
    solver = f" ({plan.solver})" if plan.solver else ""
    return f"{STATUS_WORDS[plan.status]} after {plan.seconds:,.1f} s{solver}"


def sections(case: Case, plan: Plan) -> Sections:
    """The figures by heading. All but the proof are those of `plan.shown`."""
    found = {
        "Proof": _proof(plan),
        "Present value": _present_value(plan.shown),
        "Investment": [Figure(name, cost, "M$") for name, cost in economics.investment_musd(plan).items() if cost],
        "Hydrogen": _hydrogen(plan),
        "With the renewables' cost": _full_cost(case, plan),
        "Energy a year": _energy(plan),
    }
    return {title: figures for title, figures in found.items() if figures}


def key_figures(plan: Plan) -> list[Figure]:
    """The few that go with the NPV at the top of a page."""
    delivered, transport, conversion, *_ = _hydrogen(plan)
    return [
        Figure("Investment", plan.shown.capex_musd, "M$", 0),
        replace(delivered, label="Hydrogen"),
        transport,
        conversion,
    ]


def caveats(case: Case, plan: Plan, brief: bool = False) -> list[str]:
    """What a reader must know before quoting the figures. `brief` names no profiles."""
    shown = plan.shown
    found = list(dict.fromkeys(plan.notes + shown.notes))
    if plan.builds_nothing and plan.status != "optimal":
        found.append("No plan that pays has been found so far.")
    if {(x.corridor, x.label) for x in shown.links} != {(x.corridor, x.label) for x in plan.links}:
        found.append("The physical plan builds other links than the relaxed one.")
    if synthetic := synthetic_profiles(plan):
        used = sum(key.startswith(f"{PROFILES}.") for key in plan.inputs)
        which = "" if len(synthetic) == used else f": {len(synthetic)} of the {used} in use"
        found.append(f"Synthetic profiles, not measured data{which if brief else f': {_some(synthetic)}'}.")
    return [*found, _renewables_caveat(case, plan)]


def synthetic_profiles(plan: Plan) -> list[str]:
    prefix = f"{PROFILES}."
    return [key.removeprefix(prefix) for key in plan.inputs if key.startswith(prefix) and is_synthetic(key)]


def _some(names: list[str] | tuple[str, ...], most: int = 4) -> str:
    rest = f" and {len(names) - most} more" if len(names) > most else ""
    return ", ".join(names[:most]) + rest


def _renewables_caveat(case: Case, plan: Plan) -> str:
    outside = "The renewables' own cost is outside the study: it is in neither the NPV nor the costs per kg."
    if not economics.has_renewable_costs(case):
        return outside
    full = economics.full_cost(case, plan)
    if full is None:
        return f"{outside} Solve again for the full levelised cost and the IRR."
    free = f" They count these farms as free: {_some(full.free_farms)}." if full.free_farms else ""
    return (
        f"The renewables' own cost is outside the NPV. Only the figures \"With the renewables' cost\" include it.{free}"
    )


def _proof(plan: Plan) -> list[Figure]:
    found = [
        Figure("Upper bound", plan.bound_musd, "M$"),
        Figure("Relaxed NPV", plan.npv_musd, "M$"),
        Figure("Gap", 100 * plan.gap, "%", 3),
    ]
    if plan.physical:
        found.append(Figure("Physical NPV", plan.physical.npv_musd, "M$"))
        found.append(Figure("Largest residual", plan.physical.max_residual, "", decimals=-1))
    return found


def _present_value(shown: Plan) -> list[Figure]:
    running = {"Standby power": shown.standby_musd, "Operating cost": shown.opex_musd}
    return [
        Figure("Hydrogen sales", shown.revenue_musd, "M$"),
        Figure("Investment", -shown.capex_musd, "M$"),
        *(Figure(label, -cost, "M$") for label, cost in running.items() if abs(cost) >= 0.005),
        Figure("NPV", shown.npv_musd, "M$"),
    ]


def _hydrogen(plan: Plan) -> list[Figure]:
    costs = economics.unit_costs(plan)
    return [
        Figure("Delivered", plan.shown.hydrogen_kt_per_year, "kt/year"),
        Figure("Transport cost", costs.transport_usd_per_kg if costs else None, "$/kg", 3),
        Figure("Conversion cost", costs.conversion_usd_per_kg if costs else None, "$/kg", 3),
        Figure("Transmission factor", plan.shown.transmission_factor, "", 3),
        Figure("Water", plan.shown.water_ml_per_year, "ML/year", 0),
    ]


def _full_cost(case: Case, plan: Plan) -> list[Figure]:
    full = economics.full_cost(case, plan)
    if full is None:
        return []
    return [
        Figure("Renewables", full.renewables_musd, "M$"),
        Figure("NPV after renewables", full.npv_musd, "M$"),
        Figure("Full levelised cost", full.levelised_usd_per_kg, "$/kg", 3),
        Figure("IRR", None if full.irr is None else 100 * full.irr, "%", 2),
    ]


def _energy(plan: Plan) -> list[Figure]:
    balance = energy_balance(plan)
    between = {
        "Standby power bought": balance.standby,
        "Curtailed": -balance.curtailed,
        "HVAC losses": -balance.hvac_losses,
        "HVDC losses": -balance.hvdc_losses,
        "Electrolysis losses": -balance.electrolysis_losses,
        "Compressor fuel": -balance.compressor_fuel,
        "Left in the pipes": -balance.left_in_pipes,
    }
    return [
        Figure("Renewables available", balance.available, "GWh"),
        *(Figure(label, gwh, "GWh") for label, gwh in between.items() if abs(gwh) >= 0.05),
        Figure("Hydrogen delivered", balance.delivered, "GWh"),
    ]
