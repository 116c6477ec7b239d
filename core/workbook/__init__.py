"""Reading and writing the case workbook."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from core.atomic import replacing
from core.case import Case
from core.cells import format_cell, parse_cell
from core.check import check
from core.problems import InputError, Problem
from core.profiles import TIME, Profiles
from core.schema import PROFILES, SHEETS

Progress = Callable[[float], None] | None


@dataclass(frozen=True)
class Reading:
    case: Case
    problems: list[Problem]


def read_grids(path: Path) -> dict[str, list[list[Any]]]:
    from python_calamine import CalamineError, CalamineWorkbook

    try:
        with CalamineWorkbook.from_path(path) as book:
            return {name: book.get_sheet_by_name(name).to_python(skip_empty_area=False) for name in book.sheet_names}
    except (CalamineError, OSError) as error:
        raise InputError(f"{path} is not a workbook: {error}") from error


def read_case(path: Path, progress: Progress = None) -> Reading:
    grids = read_grids(path)
    header, *rows = grids.get(PROFILES) or [[TIME]]
    columns = {name: np.array([row[i] for row in rows], float) for i, name in enumerate(header) if i}
    case = Case(profiles=Profiles(np.array([row[0] for row in rows], "datetime64[s]"), columns))
    for sheet in SHEETS.keys() & grids.keys():
        header, *rows = list(zip(*grids[sheet], strict=True)) if sheet == "Study" else grids[sheet]
        fields = SHEETS[sheet]
        parsed = [{k: parse_cell(fields[k], v) for k, v in zip(header, r, strict=True) if k in fields} for r in rows]
        case = case.with_table(sheet, ({k: v for k, v in row.items() if v is not None} for row in parsed))
    return Reading(case, check(case))


def load_case(path: Path) -> Case:
    reading = read_case(path)
    if errors := [problem for problem in reading.problems if problem.severity == "error"]:
        raise InputError(errors)
    return reading.case


def add_case_sheets(book: Any, case: Case) -> None:
    for sheet, fields in SHEETS.items():
        rows: list[Any] = [list(fields)]
        for row in case.tables[sheet]:
            rows.append([format_cell(f, row.get(k)) if f.kind == "flag" else row.get(k) for k, f in fields.items()])
        page = book.add_worksheet(sheet)
        for index, cells in enumerate([("setting", "value"), *zip(*rows, strict=True)] if sheet == "Study" else rows):
            page.write_row(index, 0, cells)
    page = book.add_worksheet(PROFILES)
    page.write_row(0, 0, [TIME, *case.profiles.columns])
    page.write_column(1, 0, case.profiles.time.tolist(), book.add_format({"num_format": "yyyy-mm-dd hh:mm"}))
    for index, values in enumerate(case.profiles.columns.values(), 1):
        page.write_column(1, index, values.tolist())


def write_case(case: Case, path: Path, keep_from: Path | None = None, progress: Progress = None) -> None:
    import xlsxwriter

    with replacing(path) as temporary, xlsxwriter.Workbook(temporary, {"strings_to_formulas": False}) as book:
        add_case_sheets(book, case)


def write_template(path: Path) -> None:
    write_case(Case(), path)


def losses_on_save(path: Path) -> list[str]:
    return []
