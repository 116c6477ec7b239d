"""Sweeps: which points to solve, and what their plans show together. `solver.sweeps` solves them."""
