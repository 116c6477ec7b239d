"""The relaxed planning model in CVXPY. `problem.py` is its table of contents."""
