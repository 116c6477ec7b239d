"""The physical plan: the chosen links, run under the original equalities instead of their relaxation."""

from solver.physical.checking import with_physical

__all__ = ["with_physical"]
