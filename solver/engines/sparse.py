"""Collects a linear problem, a whole array of columns or rows at a time."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy.sparse as sp

from core.series.profiles import Floats
from solver.inputs.timeline import Ints

Term = tuple[Any, Any]  # columns, and their coefficients; broadcast against each other


@dataclass(frozen=True, eq=False)
class Linear:
    """Maximise worth·x, with low ≤ x ≤ high and row_low ≤ matrix·x ≤ row_high."""

    matrix: Any
    low: Floats
    high: Floats
    worth: Floats
    row_low: Floats
    row_high: Floats
    family: Ints  # above 0 for a spare row, which may wait until it is broken

    def with_bounds(self) -> "Linear":
        """The same problem, with each row of one positive entry turned into its column's bounds."""
        matrix, low, high = self.matrix, self.low.copy(), self.high.copy()
        single = np.flatnonzero(np.diff(matrix.indptr) == 1)
        single = single[matrix.data[matrix.indptr[single]] > 0]
        columns, entries = matrix.indices[matrix.indptr[single]], matrix.data[matrix.indptr[single]]
        np.maximum.at(low, columns, self.row_low[single] / entries)
        np.minimum.at(high, columns, self.row_high[single] / entries)
        kept = np.setdiff1d(np.arange(matrix.shape[0]), single)
        return Linear(matrix[kept], low, high, self.worth, self.row_low[kept], self.row_high[kept], self.family[kept])


class Builder:
    def __init__(self) -> None:
        self._columns, self._rows = np.empty((3, 0)), np.empty((3, 0))
        self._entries: list[tuple[Any, ...]] = [(np.empty(0, int), np.empty(0, int), np.empty(0))]

    def columns(self, shape: int | tuple[int, ...], low: Any = 0.0, high: Any = np.inf, worth: Any = 0.0) -> Ints:
        """New variables, as an array of their positions."""
        positions = self._columns.shape[1] + np.arange(np.prod(shape, dtype=int)).reshape(shape)
        self._columns = np.hstack([self._columns, _spread(positions, low, high, worth)])
        return positions

    def rows(
        self,
        shape: int | tuple[int, ...],
        low: Any = -np.inf,
        high: Any = 0.0,
        spare: Any = False,
        family: bool = False,
    ) -> Ints:
        """Rows low ≤ Σ ≤ high, for `add` to fill. With `family`, those along the first axis are alternatives."""
        positions = self._rows.shape[1] + np.arange(np.prod(shape, dtype=int)).reshape(shape)
        kin = np.where(spare, 1 + (positions[:1] if family else positions), 0)
        self._rows = np.hstack([self._rows, _spread(positions, low, high, kin)])
        return positions

    def raise_high(self, rows: Ints, amounts: Any) -> None:
        self._rows[1, rows] += amounts

    def add(self, rows: Any, *terms: Term) -> None:
        for columns, coefficients in terms:
            self._entries.append(tuple(a.ravel() for a in np.broadcast_arrays(rows, columns, coefficients)))

    def add_product(self, rows: Ints, matrix: Any, columns: Ints) -> None:
        """Add matrix · columns."""
        entries = sp.coo_matrix(matrix)
        self.add(rows[entries.row], (columns[entries.col], entries.data))

    def finish(self) -> Linear:
        rows, columns, values = (np.concatenate([entry[k] for entry in self._entries]) for k in range(3))
        matrix = sp.csr_matrix((values, (rows, columns)), (self._rows.shape[1], self._columns.shape[1]), float)
        matrix.eliminate_zeros()
        (low, high, worth), (row_low, row_high, family) = self._columns, self._rows
        return Linear(matrix, low, high, worth, row_low, row_high, family.astype(int))


def _spread(positions: Ints, *values: Any) -> Floats:
    return np.array([np.broadcast_to(each, positions.shape).ravel() for each in values], float)
