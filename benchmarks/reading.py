"""Reading and writing a case beside pandas, and checking one: python -m benchmarks.reading [--quick]"""

import argparse
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import numpy as np
import pandas as pd
import psutil

from core.cases.case import Case
from core.cases.schema import Row
from core.check import check
from core.series.profiles import Profiles
from core.workbook import load_case, write_case

HALF_HOURS = 17_520
PROFILE_COUNT = 40


def chain(sites: int, steps: int) -> Case:
    """Sites in a row, each with a farm and joined to the next by all three technologies."""
    random = np.random.default_rng(0)
    times = np.datetime64("2040-01-01", "s") + np.arange(steps) * np.timedelta64(30, "m")
    case = Case(profiles=Profiles(times, {f"P{n}": random.random(steps).round(4) for n in range(PROFILE_COUNT)}))
    for n in range(sites):
        name = f"S{n}"
        place: Row = {"name": name, "latitude": -20 - n / 50, "longitude": 145.0}
        case = case.with_row("Buses", place).with_row("Junctions", {**place, "price_usd_per_kg": None if n else 3.0})
        farm: Row = {"name": name, "bus": name, "capacity_mw": 500.0, "profile": f"P{n % PROFILE_COUNT}"}
        case = case.with_row("Renewables", farm).with_row(
            "Electrolysers", {"name": name, "bus": name, "junction": name}
        )
        for technology in ("hvac", "hvdc", "pipeline") if n else ():
            ends = {"from": name, "to": f"S{n - 1}"}
            case = case.with_row("Corridors", {"name": f"{name} {technology}", "technology": technology, **ends})
    return case


def peak_mb() -> float:
    if sys.platform == "win32":
        return psutil.Process().memory_info().peak_wset / 1e6
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


def measure(job: str, path: Path, steps: int) -> tuple[float, float]:
    """CPU seconds, and the MB by which the job raised the peak of its own process."""
    case = chain(PROFILE_COUNT, steps if job == "write_case" else 0)
    start_mb, start = peak_mb(), time.process_time()
    if job == "write_case":
        write_case(case, path)
    elif job == "load_case":
        load_case(path)
    else:
        pd.read_excel(path, sheet_name=None, engine="calamine" if "calamine" in job else None)
    return time.process_time() - start, peak_mb() - start_mb


def files(years: int, folder: Path) -> None:
    path, steps = folder / f"{years}.xlsx", years * HALF_HOURS
    results = {}
    for job in ("write_case", "load_case", "pandas.read_excel", "pandas.read_excel, calamine"):
        with ProcessPoolExecutor(1, get_context("spawn")) as pool:
            results[job] = pool.submit(measure, job, path, steps).result()
    print(f"{steps:,} steps x {PROFILE_COUNT} profiles, {path.stat().st_size / 1e6:.0f} MB")
    for job, (seconds, megabytes) in results.items():
        print(f"  {job:28}{seconds:7.2f} s{seconds / results['load_case'][0]:6.1f} x load_case{megabytes:7.0f} MB")


def checking() -> None:
    print("Checking a case with a year of profiles")
    for sites in (50, 500):
        case = chain(sites, HALF_HOURS)
        edits = [case.with_cells("Buses", 0, {"v_min_pu": 0.9 + n / 1000}) for n in range(20)]
        start = time.process_time()
        check(case)
        first = time.process_time()
        for edit in edits:
            check(edit)
        each = (time.process_time() - first) / len(edits)
        print(f"  {sites:3} sites: {1000 * (first - start):5.1f} ms at first, {1000 * each:5.1f} ms after an edit")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="leave out the file of ten years")
    quick = parser.parse_args().quick
    with tempfile.TemporaryDirectory() as folder:
        for years in (1,) if quick else (1, 10):
            files(years, Path(folder))
    checking()


if __name__ == "__main__":
    main()
