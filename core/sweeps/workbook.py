"""A sweep as an Excel workbook: its chart in native form, every point, and the case behind it."""

from pathlib import Path
from typing import Any

import xlsxwriter

from core.files.atomic import replacing
from core.results.excel_sheet import Sheet, Styles
from core.results.figures import study_title
from core.sweeps.curves import break_even_text, break_evens, curve_colours, curves
from core.sweeps.design import fill_colour
from core.sweeps.parameter import Change
from core.sweeps.results import Results
from core.sweeps.sweep import Point
from core.sweeps.tables import curves_table, points_table, tornado_base, tornado_table
from core.version import VERSION
from core.workbook import add_case_sheets

_CELL = {"text_wrap": True, "align": "center", "valign": "vcenter", "border": 1, "border_color": "#FFFFFF"}
_GRID = {"visible": True, "line": {"color": "#DFE3E8"}}


def write_sweep(results: Results, path: Path) -> None:
    options = {"strings_to_formulas": False, "strings_to_urls": False}
    with replacing(path) as temporary, open(temporary, "wb") as file, xlsxwriter.Workbook(file, options) as book:
        styles = Styles(book)
        {"map": _write_maps, "curves": _write_curves, "tornado": _write_tornado}[results.sweep.chart](styles, results)
        _write_points(styles, results)
        _write_run(styles, results)
        add_case_sheets(book, results.sweep.case)


def _first_sheet(styles: Styles, name: str, widths: list[int], results: Results) -> Sheet:
    sheet = Sheet(styles, name, widths)
    sheet.worksheet.set_landscape()
    sheet.line(study_title(results.sweep.case), "title")
    sheet.line(f"{results.tally}. {results.basis}", "faint")
    sheet.row += 1
    return sheet


def _write_maps(styles: Styles, results: Results) -> None:
    sweep = results.sweep
    down, across = sweep.varied[:2]
    sheet = _first_sheet(styles, "Decision map", [26] + [22] * len(across.values), results)
    heading = styles.book.add_format(_CELL | {"bold": True, "bg_color": "#E8ECF0"})
    for layer in sweep.layers:
        if layer:
            sheet.line(sweep.describe(layer), "heading")
        sheet.line(f"Down: {down.title}. Across: {across.title}.")
        for column, value in enumerate(sorted(across.values), 1):
            sheet.worksheet.write_string(sheet.row, column, "\n".join(sweep.tick(across, value)), heading)
        sheet.worksheet.set_row(sheet.row, 32)
        for value in sorted(down.values):
            sheet.row += 1
            sheet.worksheet.write_string(sheet.row, 0, "\n".join(sweep.tick(down, value)), heading)
            _write_map_row(sheet, results, (*layer, down.at(value)))
        sheet.row += 2


def _write_map_row(sheet: Sheet, results: Results, changes: tuple[Change, ...]) -> None:
    across = results.sweep.varied[1]
    most_lines = 2
    for column, value in enumerate(sorted(across.values), 1):
        point = Point.at(*changes, across.at(value))
        design, lines = results.design(point), results.cell_lines(point)
        style = sheet.styles.book.add_format(_CELL | {"bg_color": fill_colour(design.technologies if design else ())})
        sheet.worksheet.write_string(sheet.row, column, "\n".join(lines), style)
        most_lines = max(most_lines, sum(1 + len(line) // 22 for line in lines))
    sheet.worksheet.set_row(sheet.row, 15 * most_lines + 10)


def _write_curves(styles: Styles, results: Results) -> None:
    table = curves_table(results)
    sheet = _first_sheet(styles, "NPV curves", [32] + [22] * (len(table.columns) - 1), results)
    if results.sweep.held:
        sheet.line(results.sweep.describe(results.sweep.held))
    for break_even in break_evens(results):
        sheet.line(f"{break_even_text(results, break_even)}.")
    sheet.row += 1
    sheet.table(table)
    chart = styles.book.add_chart({"type": "scatter", "subtype": "straight_with_markers"})
    for column, colour in enumerate(curve_colours(curves(results)), 1):
        marker = {"type": "circle", "fill": {"color": colour}, "border": {"color": colour}}
        chart.add_series(_series(sheet, len(table.rows), column) | {"line": {"color": colour}, "marker": marker})
    chart.set_x_axis({"name": table.columns[0].heading, "label_position": "low", "num_format": "General"})
    chart.set_y_axis({"name": "NPV (M$)", "major_gridlines": _GRID, "num_format": "#,##0"})
    if len(table.columns) > 1:
        _place(sheet, chart)


def _write_tornado(styles: Styles, results: Results) -> None:
    table = tornado_table(results)
    sheet = _first_sheet(styles, "Tornado", [34, 12, 12, 70], results)
    sheet.line(tornado_base(results))
    sheet.row += 1
    sheet.table(table)
    chart = styles.book.add_chart({"type": "bar"})
    for column, colour in ((1, "#56B4E9"), (2, "#E69F00")):
        chart.add_series(_series(sheet, len(table.rows), column) | {"fill": {"color": colour}, "overlap": 100})
    chart.set_x_axis({"name": table.title, "major_gridlines": _GRID, "num_format": "#,##0"})
    chart.set_y_axis({"reverse": True, "label_position": "low"})
    if table.rows:
        _place(sheet, chart)


def _series(sheet: Sheet, rows: int, column: int) -> dict[str, Any]:
    """One column of the table that was just written."""
    name, first, last = sheet.worksheet.name, sheet.row - rows, sheet.row - 1
    return {
        "name": [name, first - 1, column],
        "categories": [name, first, 0, last, 0],
        "values": [name, first, column, last, column],
    }


def _place(sheet: Sheet, chart: Any) -> None:
    chart.set_legend({"position": "bottom"})
    chart.set_size({"width": 820, "height": 460})
    sheet.worksheet.insert_chart(sheet.row + 1, 0, chart)


def _write_points(styles: Styles, results: Results) -> None:
    table = points_table(results, detailed=True)
    decimals = [column.decimals for column in table.columns]
    sheet = Sheet(styles, "Points", [14 if places is not None else 28 for places in decimals])
    sheet.worksheet.set_landscape()
    sheet.worksheet.set_row(0, 32)
    sheet.header([column.heading for column in table.columns], decimals)
    for row in table.rows:
        sheet.cells(row, decimals)
    sheet.worksheet.freeze_panes(1, 0)
    sheet.worksheet.autofilter(0, 0, len(table.rows), len(table.columns) - 1)


def _write_run(styles: Styles, results: Results) -> None:
    sheet = Sheet(styles, "Run", [44, 50])
    sheet.header(["Setting", "Value"])
    used = {name: getattr(results.settings, name) for name in ("gap", "time_limit_s", "solver", "method")}
    varied = {p.target.path: ", ".join(str(change.written) for change in p.changes) for p in results.sweep.parameters}
    for row in {"voltpipe_version": VERSION, **used, **varied}.items():
        sheet.cells(row, [None, None])
    sheet.row += 1
    sheet.line("The sheets that follow hold the case before any number was varied.", "faint")
