"""An .xlsx copy of a book's values, for a file that cannot be changed in place."""

import datetime as dt
import re
from pathlib import Path

from core.spreadsheet.grid import Book, merges_filled


def write_values(book: Book, path: Path) -> None:
    import xlsxwriter

    options = {"in_memory": True, "nan_inf_to_errors": True, "default_date_format": "yyyy-mm-dd hh:mm"}
    with path.open("wb") as file, xlsxwriter.Workbook(file, options) as copy:
        clock = copy.add_format({"num_format": "[h]:mm"})
        for title, grid in book.grids.items():
            name = re.sub(r"[\[\]:*?/\\]", " ", title)[:31].strip("'")
            taken = name.lower() in (page.name.lower() for page in copy.worksheets())
            page = copy.add_worksheet(None if taken else name)
            page.set_column(0, len(grid[0]) if grid else 0, 18)
            for row, cells in enumerate(merges_filled(grid, book.merged.get(title, []))):
                for column, value in enumerate(cells):
                    if not isinstance(value, str):
                        page.write(row, column, value, clock if isinstance(value, dt.time | dt.timedelta) else None)
                    elif value:
                        page.write_string(row, column, value)
