"""A network in the solver's terms: its choices, coefficients, steps and units."""
