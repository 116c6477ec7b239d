"""A PyPSA network saved as a folder of CSV files, which keeps its times apart from its profiles."""

from pathlib import Path

from core.cases.cells import clean_text
from core.cases.problems import InputError
from core.spreadsheet.grid import Grid
from core.spreadsheet.opening import read_grids
from core.traces.table import find_table

PROFILES_FILE = "generators-p_max_pu.csv"
SNAPSHOTS_FILE = "snapshots.csv"
_WAYS_IN = (PROFILES_FILE, SNAPSHOTS_FILE, "generators.csv", "network.csv")


def pypsa_folder(path: Path) -> Path | None:
    """The network's folder, if `path` is that or one of its main files."""
    if path.is_dir():
        return path
    return path.parent if path.name in _WAYS_IN and (path.parent / SNAPSHOTS_FILE).is_file() else None


def pypsa_grid(folder: Path) -> Grid:
    """The generators' availability, with each row's number replaced by its snapshot's time."""
    for name in (PROFILES_FILE, SNAPSHOTS_FILE):
        if not (folder / name).is_file():
            raise InputError(f"The folder '{folder.name}' has no {name}, so it is no PyPSA network with profiles.")
    grid, snapshots = (next(iter(read_grids(folder / name).values()), []) for name in (PROFILES_FILE, SNAPSHOTS_FILE))
    table = find_table("", snapshots)
    if table is None:
        raise InputError(f"{SNAPSHOTS_FILE} has no column of times.")
    time_of = dict(zip(map(clean_text, table.columns[0]), table.columns[table.time_column], strict=True))
    joined: Grid = [["time", *row[1:]] for row in grid[:1]]
    for number, row in enumerate(grid[1:], 2):
        key = clean_text(row[0]) if row else ""
        if key and key not in time_of:
            raise InputError(f"{PROFILES_FILE}, row {number}: {SNAPSHOTS_FILE} has no snapshot '{key[:40]}'.")
        joined.append([time_of.get(key), *row[1:]])
    return joined
