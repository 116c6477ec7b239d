"""Reading and writing the case workbook."""

from core.spreadsheet.opening import read_grids
from core.workbook.reading import Reading, load_case, read_case
from core.workbook.saving import prepare_save, write_case, write_template
from core.workbook.sheets import add_case_sheets

__all__ = [
    "Reading",
    "add_case_sheets",
    "load_case",
    "prepare_save",
    "read_case",
    "read_grids",
    "write_case",
    "write_template",
]
