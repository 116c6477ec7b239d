"""Spreadsheet files as grids of cells. Nothing here knows what a case is."""
