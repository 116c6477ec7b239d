"""voltpipe profile: show how a profile file is read."""

import argparse
from dataclasses import replace
from pathlib import Path
from typing import Any

from cli.output import print_json, warn
from core.cases.problems import InputError, Problem
from core.traces.per_unit import PerUnit, per_unit
from core.traces.read import read_trace
from core.traces.trace import MW, DateOrderError, NoNameplateError, Series, Trace, listed, warning

HELP = "Show how a file of wind or solar output is read."
_DAY_FIRST = {"day-first": True, "month-first": False}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="a CSV file, a workbook or a PyPSA folder")
    parser.add_argument("--capacity-mw", type=float, metavar="MW", help="the nameplate, for a file of power")
    parser.add_argument("--series", metavar="NAME", help="only this column")
    parser.add_argument("--sheet", metavar="NAME", help="the sheet of a workbook to read")
    parser.add_argument("--dates", choices=_DAY_FIRST, help="how to read a date such as 01/02/2040")


def run(args: argparse.Namespace) -> int:
    try:
        trace = read_trace(args.file, args.sheet, _DAY_FIRST.get(args.dates))
    except DateOrderError as error:
        raise InputError(f"{error} Say which with --dates day-first or --dates month-first.") from None
    profiles, left_out = _per_unit(trace, _chosen(trace, args.series), args.capacity_mw)
    notes = [*trace.notes, *left_out]
    if args.capacity_mw is not None and all(series.unit != MW for series in trace.series):
        notes.append(warning("--capacity-mw is not used, as the values are per unit already."))
    everything = [
        *notes,
        *(replace(note, message=f"{profile.name}: {note.message}") for profile in profiles for note in profile.notes),
    ]
    for note in everything:
        if note.severity == "warning":
            warn(note.message)
    if args.json:
        print_json(_as_json(trace, profiles, notes))
    else:
        print(_as_text(trace, profiles, [note.message for note in everything if note.severity == "note"]))
    return 0


def _chosen(trace: Trace, name: str | None) -> list[Series]:
    chosen = [series for series in trace.series if name is None or series.name.split() == name.split()]
    if not chosen:
        raise InputError(f"The file has no series '{name}'. It has {listed([s.name for s in trace.series], 8)}.")
    return chosen


def _per_unit(trace: Trace, chosen: list[Series], capacity_mw: float | None) -> tuple[list[PerUnit], list[Problem]]:
    """The series that can be made per unit, and a warning for each of the others. Raises InputError if none can."""
    profiles, errors = [], []
    for series in chosen:
        try:
            profiles.append(per_unit(trace, series, capacity_mw))
        except NoNameplateError as error:
            errors.append(f"{error} Give its capacity, such as --capacity-mw {series.peak:.6g}.")
        except InputError as error:
            errors.append(str(error))
    if not profiles:
        raise InputError(Problem("error", message) for message in dict.fromkeys(errors))
    return profiles, [warning(f"{message} It is left out.") for message in errors]


def _as_json(trace: Trace, profiles: list[PerUnit], notes: list[Problem]) -> dict[str, Any]:
    return {
        "layout": trace.layout,
        "steps": len(trace.time),
        "step_hours": trace.step_hours,
        "start": str(trace.first_stamp),
        "first_step": str(trace.time[0]),
        "utc_offset_hours": trace.clock_hours,
        "notes": [note.message for note in notes],
        "series": [
            {
                "name": profile.name,
                "mean": profile.mean,
                "max": profile.peak,
                "capacity_factor": profile.capacity_factor,
                "capacity_mw": profile.capacity_mw,
                "notes": [note.message for note in profile.notes],
            }
            for profile in profiles
        ],
    }


def _as_text(trace: Trace, profiles: list[PerUnit], notes: list[str]) -> str:
    width = max(len("Series"), *(len(profile.name) for profile in profiles))
    lines = [
        trace.summary(),
        "",
        f"{'Series':<{width}}    Mean     Max  Capacity factor",
        *(f"{p.name:<{width}}  {p.mean:6.4f}  {p.peak:6.4f}  {p.capacity_factor:15.2%}" for p in profiles),
    ]
    if notes:
        lines += ["", "What was done", *(f"- {note}" for note in notes)]
    return "\n".join(lines)
