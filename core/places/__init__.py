"""Positions, distances and routes on the Earth."""
