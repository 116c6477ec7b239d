"""The words and tables of the report. `gui.report` sets them on pages."""
