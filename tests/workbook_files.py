"""Workbooks and CSV files as people keep them, written without the product's own writer."""

import csv
import datetime as dt
import shutil
import subprocess
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

import openpyxl
import pytest

from core.workbook import read_case


def clean_sheets():
    """A small case as plain grids, to be varied."""
    times = [dt.datetime(2040, 1, 13, 23) + dt.timedelta(minutes=30 * step) for step in range(4)]
    return {
        "Study": [["setting", "value"], ["format", 1], ["name", "Côte Nord"], ["discount_rate", 0.06]],
        "Buses": [["name", "latitude", "longitude"], ["Hub", -23.8, 145.35], ["Port", -23.8, 151.25]],
        "Junctions": [["name", "p_max_mpa", "price_usd_per_kg"], ["Hub", 9.5, None], ["Port", 10, 3.23]],
        "Renewables": [["name", "bus", "capacity_mw", "profile"], ["Farm", "Hub", 1500, "wind"]],
        "Electrolysers": [
            ["name", "bus", "junction", "efficiency", "compressor"],
            ["Hub", "Hub", "Hub", 0.7, "yes"],
            ["Port", "Port", "Port", 0.65, "no"],
        ],
        "Corridors": [
            ["name", "technology", "from", "to", "length_km", "max_count"],
            ["Line", "hvac", "Hub", "Port", 600.5, 2],
            ["Cable", "hvdc", "Hub", "Port", 603, None],
            ["Pipe", "pipeline", "Hub", "Port", 605, 1],
        ],
        "Pipelines": [["name", "diameter_m", "cost_musd_per_km", "efficiency"], ["0.5 m", 0.5, 1.829, 0.95]],
        "Profiles": [["time", "wind"], *map(list, zip(times, (0.125, 0.5, 0, 1), strict=True))],
    }


def save_sheets(path, sheets, finish=None):
    """`finish` may change the openpyxl workbook before it is saved."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        page = book.create_sheet(title)
        for row in rows:
            page.append(row)
    if finish:
        finish(book)
    book.save(path)
    return path


def save_csv(path, rows, encoding="utf-8", delimiter=","):
    with path.open("w", encoding=encoding, newline="") as file:
        csv.writer(file, delimiter=delimiter).writerows(rows)
    return path


def each_cell(sheets, change):
    return {title: [[change(cell) for cell in row] for row in rows] for title, rows in sheets.items()}


def parts_of(path):
    with ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def save_parts(path, parts):
    with ZipFile(path, "w") as archive:
        for name, data in parts.items():
            archive.writestr(ZipInfo(name), data, ZIP_DEFLATED)
    return path


def replace_in_part(path, part, old, new):
    parts = parts_of(path)
    assert old in parts[part]
    return save_parts(path, parts | {part: parts[part].replace(old, new)})


def messages(path, severity):
    return [str(problem) for problem in read_case(path).problems if problem.severity == severity]


def through_libreoffice(folder, suffix, *paths):
    """The files as LibreOffice saves them again, in `folder`, which is inside a test's `tmp_path`."""
    program = shutil.which("soffice")
    if not program:
        pytest.skip("LibreOffice is not installed")
    profile = f"-env:UserInstallation={(folder.parents[1] / 'libreoffice').as_uri()}"
    command = [program, profile, "--headless", "--convert-to", suffix, "--outdir", folder, *paths]
    subprocess.run(command, check=True, capture_output=True, timeout=300)
    return [folder / f"{path.stem}.{suffix}" for path in paths]
