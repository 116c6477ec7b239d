"""Handing a problem to Gurobi. We call gurobipy ourselves, as CVXPY hides its progress and its licence errors."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from solver.engines.conic import Outcome, Stop, solve_with_clarabel
from solver.engines.licence import licence_error
from solver.engines.matrix_form import MatrixForm, matrix_form
from solver.engines.seat import SEAT

# Gurobi gives duals only after a very accurate solve.
_ATTEMPTS: tuple[dict[str, float], ...] = (
    {"BarQCPConvTol": 1e-8},
    {"BarQCPConvTol": 1e-10, "BarHomogeneous": 1, "NumericFocus": 3},
)
_MARGIN = 1e-6  # taken off the objective to make it a bound: a hundred times the tolerance above


@contextmanager
def gurobi_model(form: MatrixForm) -> Iterator[tuple[Any, Any]]:
    """The model and its columns. Within the block, trouble with the licence raises LicenceError."""
    import gurobipy

    try:
        with SEAT.environment() as environment, gurobipy.Model(env=environment) as model:
            kinds = np.full(len(form.cost), gurobipy.GRB.CONTINUOUS)
            kinds[form.binaries] = gurobipy.GRB.BINARY
            x = model.addMVar(len(form.cost), lb=form.low, obj=form.cost, vtype=kinds)
            model.addMConstr(form.matrix, x, np.where(form.equal, "=", "<"), form.rhs)
            for cones in form.cones:
                radius, *sides = (x[columns] for columns in cones.T)
                model.addConstr(sum(side * side for side in sides) <= radius * radius)
            model.Params.DualReductions = 0  # tells "infeasible" from "unbounded"
            yield model, x
    except gurobipy.GurobiError as error:
        if plain := licence_error(error):
            raise plain from error
        raise


def solve_with_gurobi(problem: Any, stop: Stop) -> Outcome:
    """A `ConeSolver`. Clarabel takes over a problem that Gurobi cannot solve accurately."""
    from gurobipy import GRB

    form = matrix_form(problem)
    with gurobi_model(form) as (model, x):
        for parameters in _ATTEMPTS:
            if stop():
                return Outcome("stopped")
            model.reset()
            for name, value in {"QCPDual": 1, "Threads": 1, **parameters}.items():  # the search shares out the cores
                model.setParam(name, value)
            model.optimize(lambda running, _: running.terminate() if stop() else None)
            if model.Status == GRB.INFEASIBLE:
                return Outcome("infeasible")
            if model.Status == GRB.OPTIMAL and (duals := _duals(model)) is not None:
                form.unpack(problem, x.X, duals)
                return Outcome("solved", problem.value - _MARGIN * abs(problem.value))
    return solve_with_clarabel(problem, stop)


def _duals(model: Any) -> Any:
    from gurobipy import GurobiError

    try:
        return -np.array(model.getAttr("Pi", model.getConstrs()))
    except (GurobiError, AttributeError):
        return None
