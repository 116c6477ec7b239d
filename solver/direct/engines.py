"""Running the mixed-integer problem on Gurobi or SCIP, which tell `Incumbents` of every design and bound."""

import locale
from pathlib import Path
from typing import Any, Literal

import numpy as np

from core.system.folders import ascii_temporary_folder
from solver.direct.files import column_names, write_form
from solver.direct.incumbents import Incumbents
from solver.engines.gurobi import gurobi_model
from solver.engines.matrix_form import MatrixForm

Ending = Literal["infeasible", "time_limit", "other"]

_GAP_SHARE = 0.9  # of the gap asked for: solving a design again may lower its NPV a little


def run_gurobi(form: MatrixForm, incumbents: Incumbents) -> Ending:
    from gurobipy import GRB

    with gurobi_model(form) as (model, x):

        def on_event(_: Any, where: int) -> None:
            if where == GRB.Callback.MIPSOL:
                incumbents.found(model.cbGetSolution(x[form.binaries]))
            elif where == GRB.Callback.MIP:
                incumbents.bounded(-model.cbGet(GRB.Callback.MIP_OBJBND))
            if incumbents.stop():
                model.terminate()

        model.Params.MIPGap = model.Params.MIPGapAbs = incumbents.settings.gap * _GAP_SHARE
        model.Params.Threads = incumbents.settings.threads
        model.Params.TimeLimit = incumbents.seconds_left
        model.optimize(on_event)
        if model.SolCount:
            incumbents.found(x.X[form.binaries])
        if model.Status in (GRB.OPTIMAL, GRB.TIME_LIMIT, GRB.INTERRUPTED):
            incumbents.bounded(-model.ObjBound)
        endings: dict[int, Ending] = {GRB.INFEASIBLE: "infeasible", GRB.TIME_LIMIT: "time_limit"}
        return endings.get(model.Status, "other")


def read_into_scip(path: Path) -> Any:
    """PySCIPOpt restores the locale by a guessed name, and fails on C.UTF-8, which Qt may have set."""
    import pyscipopt

    model = pyscipopt.Model()
    model.hideOutput()
    usual = locale.setlocale(locale.LC_NUMERIC)
    locale.setlocale(locale.LC_NUMERIC, "C")
    try:
        model.readProblem(str(path))
    finally:
        locale.setlocale(locale.LC_NUMERIC, usual)
    return model


def run_scip(form: MatrixForm, incumbents: Incumbents) -> Ending:
    import pyscipopt
    from pyscipopt import SCIP_EVENTTYPE as Event

    with ascii_temporary_folder() as folder:  # reading a file is far quicker than adding rows from Python
        path = Path(folder, "model.lp")
        write_form(form, path)
        model = read_into_scip(path)
    by_name, names = {variable.name: variable for variable in model.getVars()}, column_names(form)
    switches = [by_name[names[column]] for column in form.binaries]

    def take_best() -> None:
        solution = model.getBestSol()
        incumbents.found(np.array([model.getSolVal(solution, switch) for switch in switches]))

    def on_event(_: Any, event: Any) -> None:
        if event.getType() == Event.BESTSOLFOUND:
            take_best()
        elif model.getStage() == pyscipopt.SCIP_STAGE.SOLVING:
            incumbents.bounded(model.getDualbound())
        if incumbents.stop():
            model.interruptSolve()

    model.attachEventHandlerCallback(
        on_event, [Event.BESTSOLFOUND, Event.PRESOLVEROUND, Event.LPEVENT, Event.NODESOLVED, Event.ROWADDEDSEPA]
    )
    gap = incumbents.settings.gap * _GAP_SHARE
    seconds = min(incumbents.seconds_left, model.infinity())
    model.setParams({"limits/gap": gap, "limits/absgap": gap, "limits/time": seconds, "misc/catchctrlc": False})
    model.optimize()
    status = model.getStatus()
    if model.getNSols():
        take_best()
    if status in ("optimal", "gaplimit", "timelimit", "userinterrupt"):
        incumbents.bounded(model.getDualbound())
    model.freeProb()
    endings: dict[str, Ending] = {"infeasible": "infeasible", "inforunbd": "infeasible", "timelimit": "time_limit"}
    return endings.get(status, "other")
