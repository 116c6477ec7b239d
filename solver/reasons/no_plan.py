"""Why a case has no plan. Building nothing always runs, unless something is owed or a link is forced."""

from solver.engines.conic import Stop
from solver.inputs.choices import Catalogue
from solver.reasons.forced_links import explain_forced_links
from solver.reasons.obligations import explain_unmet


def explain_no_plan(catalogue: Catalogue, stop: Stop) -> str:
    return (
        explain_unmet(catalogue, stop)
        or explain_forced_links(catalogue)
        or "No plan exists: no design meets every demand within the limits. Give the demands a price for a shortfall."
    )
