"""Remakes the names and state lines of the map: see `__main__`."""
