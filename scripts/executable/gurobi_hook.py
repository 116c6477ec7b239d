"""Runs first in a build with Gurobi. gurobipy needs the built-in `help`, which a frozen Python lacks."""

import site

site.sethelper()
