"""The guard on the child process's memory."""

from contextlib import closing

from core.plans.plan import Plan
from core.plans.solving import Progress, Settings
from solver import child
from solver.child import SolveProcess, SolverCrashed
from tests.builders import chain_case, two_site_case


def test_a_solve_that_fills_the_memory_is_stopped_with_a_remedy(monkeypatch):
    monkeypatch.setattr(child, "_MEMORY_SHARE", 1e-6)
    with closing(SolveProcess(two_site_case(4), Settings(method="direct"))) as process:
        event = process.poll(60)
    assert isinstance(event, SolverCrashed)
    assert str(event).endswith("this machine's memory. Use the search method.")


def test_a_solve_that_fills_the_memory_keeps_its_best_plan(monkeypatch):
    with closing(SolveProcess(chain_case(4), Settings(solver="free", gap=1e-9))) as process:
        while isinstance(event := process.poll(60), Progress) and event.plan is None:
            pass
        monkeypatch.setattr(SolveProcess, "memory_gb", 1e9)
        kept = process.poll(60)
    assert isinstance(kept, Plan)
    assert kept.npv_musd == event.plan.npv_musd
    assert "Use fewer steps or corridors." in kept.notes[-1]
