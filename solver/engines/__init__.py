"""Calling the solvers that do the arithmetic: Clarabel and Gurobi."""
