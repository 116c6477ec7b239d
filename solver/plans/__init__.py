"""From a fixed layout to a plan: its operation, series, figures and binding limits."""
