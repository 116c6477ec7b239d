"""Autosave, and getting the work back after a crash or a kill."""
