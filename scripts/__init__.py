"""Tools for developers. None of them ships."""
