"""What the verdict adds to a solve, in CPU time.

python -m benchmarks.verdict [CASE ...]
"""

import argparse
import time
from dataclasses import replace
from pathlib import Path

from benchmarks.cases import case_argument, case_label
from core.plans.solving import Settings
from core.results.tables import number_text
from core.workbook import load_case
from solver.run import add_verdict, solve


def measure(path: Path) -> None:
    case, settings = replace(load_case(path), plan=None), Settings(solver="free")
    started = time.process_time()
    plan = solve(case, settings)
    solved = time.process_time()
    plan = add_verdict(replace(case, plan=plan), settings)
    main_s, verdict_s = solved - started, time.process_time() - solved
    alone = "".join(f"{number_text(x.plan.npv_musd if x.plan else None):>12}" for x in plan.verdict)
    times = f"{main_s:>9.1f}{verdict_s:>12.1f}{verdict_s / main_s:>7.2f}"
    print(f"{case_label(path):<22}{times}{plan.npv_musd:>12,.1f}{alone}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "cases", nargs="*", type=case_argument, default=[*map(case_argument, ("two_node", "queensland"))]
    )
    print("case                   main (s) verdict (s)  ratio    mix (M$)        HVAC        HVDC   pipelines")
    for path in parser.parse_args().cases:
        measure(path)
    print("Target: a ratio of at most 1 on Queensland.")


if __name__ == "__main__":
    main()
