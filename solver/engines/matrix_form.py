"""A CVXPY problem as plain matrices, for solvers that we call ourselves and for model files."""

from dataclasses import dataclass
from types import SimpleNamespace
from typing import Any

import numpy as np
import scipy.sparse as sp
from cvxpy.reductions.solvers.conic_solvers.clarabel_conif import CLARABEL

from core.series.profiles import Floats
from solver.engines.conic import CVXPY_LOCK
from solver.inputs.timeline import Ints


@dataclass(frozen=True, eq=False)
class MatrixForm:
    """Minimise cost·x, with matrix·x = rhs in the rows marked `equal` and matrix·x ≤ rhs in the others.

    Each side of a cone has a column of its own, after the problem's variables.
    """

    cost: Floats
    matrix: Any
    rhs: Floats
    equal: Any  # one flag per row
    low: Floats  # 0 for radii and binaries, else −inf
    binaries: Ints
    cones: list[Ints]  # for each size of cone, cone × column: the radius, then the sides
    chain: Any
    inverse: Any

    def unpack(self, problem: Any, x: Floats, duals: Floats) -> None:
        """Fill in the problem's values. The duals of inequalities are positive."""
        own = len(x) - sum(cones.size for cones in self.cones)
        solution = SimpleNamespace(
            status="Solved", x=x[:own], z=duals, obj_val=self.cost @ x, solve_time=0, iterations=0
        )
        with CVXPY_LOCK:
            problem.unpack(self.chain.invert(solution, self.inverse))


class _WithBinaries(CLARABEL):
    """Asks CVXPY for Clarabel's matrices, whichever solvers are installed, and lets binaries through."""

    MIP_CAPABLE = True
    MI_SUPPORTED_CONSTRAINTS = CLARABEL.SUPPORTED_CONSTRAINTS

    def name(self) -> str:
        return "MATRIX_FORM"


def matrix_form(problem: Any) -> MatrixForm:
    with CVXPY_LOCK:
        data, chain, inverse = problem.get_problem_data(_WithBinaries(), solver_opts={}, canon_backend="CPP")
    dims, (rows, variables) = data["dims"], data["A"].shape
    linear, sizes = dims.zero + dims.nonneg, np.array(dims.soc, int)
    radii = variables + np.cumsum(sizes) - sizes
    binaries = np.array(sorted(index[0] for index in data["param_prob"].x.boolean_idx), int)
    low = np.full(variables + rows - linear, -np.inf)
    low[radii] = low[binaries] = 0
    matrix = sp.hstack([data["A"], sp.eye(rows, rows - linear, -linear)], "csr")
    matrix.eliminate_zeros()
    return MatrixForm(
        cost=np.append(data["c"], np.zeros(rows - linear)),
        matrix=matrix,
        rhs=data["b"],
        equal=(np.arange(rows) < dims.zero) | (np.arange(rows) >= linear),
        low=low,
        binaries=binaries,
        cones=[radii[sizes == size, None] + np.arange(size) for size in np.unique(sizes)],
        chain=chain,
        inverse=inverse,
    )
