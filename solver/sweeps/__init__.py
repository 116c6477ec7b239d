"""Solves the points of a sweep on Dask. `solver.sweeps.run` is the way in."""
