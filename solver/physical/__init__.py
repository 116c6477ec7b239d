"""The physical plan: the chosen links, run under the original equalities instead of their relaxation."""

from solver.physical.checking import OUT_OF_TIME, with_physical

__all__ = ["OUT_OF_TIME", "with_physical"]
