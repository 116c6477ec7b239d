"""A plan as JSON."""

from typing import Any

from core.cases.case import Case
from core.plans.plan import Plan
from core.results.compare import relaxed
from core.results.economics import levelised_usd_per_kg


def summary(case: Case, plan: Plan) -> dict[str, Any]:
    """What `solve --json` prints. The case has the given farms' cost, which is no input of the plan."""
    return plan.summary() | {"levelised_usd_per_kg": levelised_usd_per_kg(case, relaxed(plan))}
