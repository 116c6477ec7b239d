"""The direct method: the whole mixed-integer problem in one piece, for Gurobi, SCIP or a file."""

from solver.direct.files import write_model
from solver.direct.solving import solve_direct

__all__ = ["solve_direct", "write_model"]
