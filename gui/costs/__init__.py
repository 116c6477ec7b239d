"""Choosing a study's cost set, and showing where its figures came from."""
