"""`voltpipe check`: list every problem in a case, and solve nothing."""

import argparse
from dataclasses import asdict
from pathlib import Path

from cli.output import print_json
from core.problems import InputError, Problem
from core.workbook import read_case

HELP = "List every problem in a case, with its sheet and cell. Solves nothing."
_EXIT_BAD_INPUT = 2


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("case", type=Path, help="a workbook (.xlsx, .xlsm, .xls, .ods), or a folder of CSV files")


def run(args: argparse.Namespace) -> int:
    try:
        problems = read_case(args.case).problems
    except InputError as error:
        problems = list(error.problems)
    errors, warnings = (sum(p.severity == severity for p in problems) for severity in ("error", "warning"))
    if args.json:
        listed = [asdict(problem) for problem in problems]
        print_json({"ok": not errors, "errors": errors, "warnings": warnings, "problems": listed})
    else:
        print(*map(_line, problems), f"{args.case.name}: {_verdict(errors, warnings)}", sep="\n")
    return _EXIT_BAD_INPUT if errors else 0


def _line(problem: Problem) -> str:
    return f"{problem.severity:8}{problem}"


def _verdict(errors: int, warnings: int) -> str:
    counts = [f"{n} {noun}{'s' if n > 1 else ''}" for n, noun in ((errors, "error"), (warnings, "warning")) if n]
    return ", ".join(counts if errors else ["ready to solve", *counts]) + "."
