"""Excel 97-2003 workbooks, through xlrd: unlike calamine, it tells a formula's error from an empty cell."""

import io
from typing import Any

from core.spreadsheet.grid import Book, Progress, Unusable
from core.spreadsheet.memory import LongList


def add_xls(book: Book, progress: Progress) -> None:
    import xlrd

    def value(cell: Any) -> Any:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return Unusable(xlrd.error_text_from_code.get(cell.value, "#N/A"))
        if cell.ctype == xlrd.XL_CELL_DATE:
            moment = xlrd.xldate_as_datetime(cell.value, source.datemode)
            return moment.time() if 0 <= cell.value < 1 else moment
        return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value

    source = xlrd.open_workbook(
        file_contents=book.path.read_bytes(), logfile=io.StringIO(), formatting_info=True, ragged_rows=True
    )
    for number, sheet in enumerate(source.sheets(), 1):
        if not book.admits(sheet.name, sheet.nrows * sheet.ncols, sum(map(sheet.row_len, range(sheet.nrows)))):
            continue
        rows = sheet.get_rows()
        book.grids[sheet.name] = LongList([*map(value, row), *[""] * (sheet.ncols - len(row))] for row in rows)
        spans = sheet.merged_cells
        book.merged[sheet.name] = [((top, left), (bottom - 1, right - 1)) for top, bottom, left, right in spans]
        progress(number / source.nsheets)
