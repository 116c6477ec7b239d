"""Optimisation. Importing the package loads no solver, so the window starts fast."""
