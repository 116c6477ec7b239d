"""The child process: what it imports, how its death is told, and the guard on its memory."""

import os
import sys
import tempfile
from contextlib import closing

import pytest

from core.plans.plan import Plan
from core.plans.solving import Progress, Settings
from core.system import memory
from core.system.processes import Child
from solver.child import SolveProcess, SolverCrashed
from tests.builders import chain_case, fixed_design, two_site_case


def test_a_solve_that_fills_the_memory_is_stopped_with_a_remedy(monkeypatch):
    monkeypatch.setattr(memory, "SHARE", 1e-6)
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


def test_a_containers_limit_counts_as_the_machines_memory(monkeypatch, tmp_path):
    (tmp_path / "none").write_text("max\n")
    (tmp_path / "limit").write_text("1000000000\n")
    monkeypatch.setattr(memory, "CONTAINER_LIMITS", [tmp_path / name for name in ("absent", "none", "limit")])
    assert memory.memory_limit_gb() == pytest.approx(0.8)


def test_the_child_runs_nothing_from_the_users_folder(monkeypatch, tmp_path):
    for name in ("signal", "threading", "numpy", "solver", "core"):
        (tmp_path / f"{name}.py").write_text("open('ran', 'w').close(); raise SystemExit(9)")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", ["", *sys.path])  # as in a notebook
    monkeypatch.delenv("PYTHONPATH", raising=False)
    before = dict(os.environ)
    with closing(SolveProcess(two_site_case(2), Settings(), "physical")) as process:
        assert "Solve it first" in str(process.poll(60))
    assert not (tmp_path / "ran").exists() and dict(os.environ) == before


def test_only_a_kill_is_blamed_on_memory(monkeypatch):
    monkeypatch.setattr("solver.child.Child", lambda *_: Child(sys.exit))
    with closing(SolveProcess(two_site_case(2), Settings())) as process:
        assert str(process.poll(60)) == "The solver stopped unexpectedly (exit code 1)."


def test_scip_reads_from_a_folder_with_an_ascii_name(monkeypatch, tmp_path):
    pytest.importorskip("pyscipopt")
    from solver.direct import engines
    from solver.run import solve

    for name in ("Zoë", "Public"):
        (tmp_path / name).mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "Zoë"))
    monkeypatch.setenv("PUBLIC", str(tmp_path / "Public"))
    read, paths = engines.read_into_scip, []
    monkeypatch.setattr(engines, "read_into_scip", lambda path: paths.append(path) or read(path))
    case = fixed_design(two_site_case(2), {"Hub-Port pipeline": ("0.5 m", 1)})
    assert solve(case, Settings(solver="free", method="direct")).status == "optimal"
    assert [path.parents[1].name for path in paths] == ["Public"] and not paths[0].parent.exists()
