"""Everything that is wrong with a case, or probably a slip. Quick enough to run on every edit."""

from core.case import Case
from core.check.findings import Findings
from core.check.rules import check_rules
from core.check.series import check_profiles
from core.check.slips import check_slips
from core.check.values import cell_problem, check_values
from core.problems import Problem

__all__ = ["by_severity", "cell_problem", "check"]


def check(case: Case) -> list[Problem]:
    """Errors, then warnings, then notes. A case without errors can be resolved and solved."""
    found = Findings(case)
    check_values(found)
    check_rules(found)
    check_profiles(found)
    check_slips(found)
    return by_severity(found.problems)


def by_severity(problems: list[Problem]) -> list[Problem]:
    return sorted(problems, key=lambda problem: ("error", "warning", "note").index(problem.severity))
